using System.Collections.Concurrent;
using OrleansThermostat.Physics.Ensembles.Blocks;
using OrleansThermostat.Physics.Systems;

namespace OrleansThermostat.Physics.Ensembles.FewBody;

/// <summary>Solves one number of fermions for all of its spin sectors, fields and temperatures, from one set of blocks.</summary>
/// <remarks>
/// Round after round, each point names the groups of states that leave most open for the least work, and those are refined. Its results
/// depend only on the points and the budget: not on the threads, nor on which diagonalisations were at hand.
/// </remarks>
internal sealed class Scan
{
    // A scan of the field solves the couplings at which ln Ω is a multiple of this.
    private const double CouplingStep = 0.25;

    // An energy with a larger error than this many goals may use up the whole budget.
    private const double Tolerable = 10;

    // Results with a smaller error than this many goals are left alone.
    private const double Negligible = 1e-4;

    // However precise a point is, it may ask for this share of the work for refining.
    private const double LeastShare = 0.02;

    private readonly (FermionSystem System, double Temperature, CouplingRange Solved)[] _points;
    private readonly Budget _budget;

    // What each coupling's tiers have cost, whether they were solved now or earlier: all of them, and those that only refined.
    private readonly Dictionary<SolvedCoupling, (double All, double Refining)> _spent = [];

    /// <param name="bare">Gives the forces, in the units of the trap without a field.</param>
    /// <param name="points">Each in its own units.</param>
    /// <param name="budget">Limits the work.</param>
    /// <param name="solved">Diagonalisations that are at hand. It takes the new ones.</param>
    public Scan(
        FermionSystem bare, IReadOnlyList<(FermionSystem System, double Temperature)> points, Budget budget,
        ConcurrentDictionary<string, BlockLevel[]> solved)
    {
        static double[] Around(double stiffening)
        {
            double steps = Math.Log(stiffening) / CouplingStep;
            return [.. new[] { Math.Floor(steps), Math.Ceiling(steps) }.Distinct().Select(whole => Math.Exp(CouplingStep * whole))];
        }

        // A few fields are solved one by one. Without a force every field has the same levels.
        double[] stiffenings = [.. points.Select(point => point.System.Stiffening).Distinct()];
        bool interpolates = stiffenings.SelectMany(Around).Distinct().Count() < stiffenings.Length;
        double[] EndsOf(double stiffening) => bare.Forces.Count == 0 ? [1] : interpolates ? Around(stiffening) : [stiffening];

        Dictionary<double, SolvedCoupling> couplings =
            stiffenings.SelectMany(EndsOf).Distinct().ToDictionary(end => end, end => new SolvedCoupling(bare, end, solved));
        CouplingRange RangeOf(double stiffening) => new([.. EndsOf(stiffening).Select(end => couplings[end])], stiffening);
        _points = [.. points.Select(point => (point.System, point.Temperature, RangeOf(point.System.Stiffening)))];
        int sharers = budget.IsBesideASweep ? couplings.Count : 1;
        _budget = budget with { ToRefine = budget.ToRefine / sharers, ToReach = budget.ToReach / sharers };
    }

    /// <summary>Refines until every point has reached its goal or can get no further.</summary>
    /// <param name="workload">Does the work.</param>
    /// <param name="conclude">Makes the result of a point from its final state.</param>
    public T[] Solve<T>(Workload workload, Func<FermionSystem, Assessment, CouplingRange, T> conclude)
    {
        var open = _points;
        while (open.Length > 0)
        {
            Wish[][] wishes = workload.Map(open, point => WishesOf(new Assessment(point.System, point.Temperature, point.Solved)));
            Refinement[] granted = Grant(wishes.SelectMany(ofPoint => ofPoint));
            workload.Solve(granted.SelectMany(step => step.Coupling.CostOf(step.Tier).Tasks, (step, task) => (step.Coupling, task)));
            Array.ForEach(granted, step => step.Coupling.Advance(step.Tier));
            open = [.. open.Where((_, index) => wishes[index].Length > 0)];
        }

        return workload.Map(_points, point => conclude(point.System, new(point.System, point.Temperature, point.Solved), point.Solved));
    }

    private Wish[] WishesOf(Assessment assessment)
    {
        (double ofEnergies, double ofAnything) = (assessment.Doubts.Sum(it => it.OfEnergies), assessment.Doubts.Sum(it => it.OfAnything));

        // Beyond the goal, the work that a point may ask for shrinks with its error. So small systems end far more precise.
        double toRefine = _budget.ToRefine * Math.Clamp(ofAnything / 2, LeastShare, 1);
        return
        [
            .. ofEnergies > Tolerable ? BestRemedies(assessment, doubt => doubt.OfEnergies, toRefine: null) : [],
            .. ofAnything > Negligible ? BestRemedies(assessment, doubt => doubt.OfAnything, toRefine) : [],
        ];
    }

    /// <summary>The cheapest remedies for half of what can still be gained; none if that is too little to matter.</summary>
    private Wish[] BestRemedies(Assessment assessment, Func<Doubt, double> sizeOf, double? toRefine)
    {
        double total = assessment.Doubts.Sum(sizeOf);
        Wish[] affordable =
        [
            .. from doubt in assessment.Doubts
               where sizeOf(doubt) >= 1e-3 * total
               let wish = new Wish(doubt.Group.Remedy(), sizeOf(doubt), toRefine)
               where wish.Steps.Length > 0 && IsAffordable(wish)
               orderby wish.Gain descending
               select wish,
        ];
        if (double.IsPositiveInfinity(total))
        {
            return affordable.Length == assessment.Doubts.Count(doubt => sizeOf(doubt) == total) ? affordable : [];
        }

        double possible = affordable.Sum(wish => wish.Size), taken = 0;
        return possible < total / 4 ? [] : [.. affordable.TakeWhile(wish => (taken += wish.Size) - wish.Size < possible / 2)];
    }

    /// <summary>The first wish is always affordable, so every round gets further.</summary>
    private Refinement[] Grant(IEnumerable<Wish> wishes)
    {
        List<Refinement> granted = [];
        HashSet<Refinement> known = [];
        foreach (Wish wish in wishes.OrderByDescending(wish => wish.Gain))
        {
            Wish rest = wish with { Steps = [.. wish.Steps.Where(step => !known.Contains(step))] };
            foreach (Refinement step in IsAffordable(rest) ? rest.Steps : [])
            {
                known.Add(step);
                granted.Add(step);
                (double all, double refining) = _spent.GetValueOrDefault(step.Coupling);
                _spent[step.Coupling] = (all + step.Seconds, refining + (wish.ToRefine is null ? 0 : step.Seconds));
            }
        }

        return [.. granted];
    }

    private bool IsAffordable(Wish wish) => wish.Steps.GroupBy(step => step.Coupling).All(steps =>
    {
        (double all, double refining) = _spent.GetValueOrDefault(steps.Key);
        double seconds = steps.Sum(step => step.Seconds);
        return all + seconds <= _budget.ToReach && !(refining + seconds > wish.ToRefine);
    });

    /// <summary>The steps that would lessen a doubt of this size.</summary>
    /// <param name="Steps">All are taken, or none.</param>
    /// <param name="Size">In goals.</param>
    /// <param name="ToRefine">The seconds that a coupling may spend on such wishes; null for an energy that is not yet tolerable.</param>
    private sealed record Wish(Refinement[] Steps, double Size, double? ToRefine)
    {
        public double Gain => Size / Steps.Sum(step => step.Seconds);
    }
}
