using System.Collections.Concurrent;
using System.Globalization;
using OrleansThermostat.Physics.Ensembles.Blocks;
using OrleansThermostat.Physics.Ensembles.FewBody;
using OrleansThermostat.Physics.Forces;
using OrleansThermostat.Physics.Systems;
using static System.FormattableString;

namespace OrleansThermostat.Physics.Ensembles;

/// <summary>The ensemble of one point, if there is one, and in sentences why it or some of its results are missing.</summary>
internal sealed record FewAnswer(FewEnsemble? Ensemble, string? WhyNot);

/// <summary>Diagonalises up to six fermions of one or two species, on a line or in a round dot, with any central force and field.</summary>
/// <param name="threads">The most that work at once.</param>
/// <param name="solved">Diagonalisations that are at hand, by all that they were solved from. It takes the new ones.</param>
/// <param name="stop">Ends the work within a fraction of a second.</param>
internal sealed class FewFermions(int threads, ConcurrentDictionary<string, BlockLevel[]>? solved = null, CancellationToken stop = default)
{
    public const int MostFermions = 6;

    /// <summary>In ħω. Below this only the ground states count, and the entropy (E − F)/T would lose its digits.</summary>
    public const double Frozen = 1e-6;

    private const string NamesExact = "The diagonalisation would take too long beside this sweep; `thermostat exact` tries it.";

    private readonly ConcurrentDictionary<string, BlockLevel[]> _solved = solved ?? new();
    private readonly Workload _workload = new(threads, stop);

    public static bool Takes(FermionSystem system) =>
        system is { Dimensions: 1 or 2, Trap.IsRound: true, Species.Count: 1 or 2, Fermions: <= MostFermions };

    /// <summary>Equal for the systems that share their blocks: they differ only in their spin sector and their field.</summary>
    /// <remarks>Taking the field out of a force leaves rounding, which must not tell such systems apart.</remarks>
    public static FermionSystem FamilyOf(FermionSystem system)
    {
        static double Rounded(double value) => double.Parse(Invariant($"{value:G11}"), CultureInfo.InvariantCulture);
        IEnumerable<IForce> forces =
            from force in system.IsFree ? [] : system.Bare.ActiveForces
            let stored = StoredForce.Of(force)
            select (stored with { Parameters = Array.ConvertAll(stored.Parameters, Rounded) }).ToForce();
        return new() { Dimensions = system.Dimensions, Species = [system.Fermions], Forces = [.. forces] };
    }

    /// <summary>Answers points of one family, in their order. A temperature may be 0. Without a force only the spectrum is given.</summary>
    public FewAnswer[] Solve(IReadOnlyList<(FermionSystem System, double Temperature)> points, Budget budget)
    {
        FermionSystem family = FamilyOf(points[0].System);
        bool isFree = family.Forces.Count == 0;
        (FermionSystem System, double Temperature) Needed((FermionSystem System, double Temperature) point) =>
            isFree ? (point.System, 0) : point;

        (FermionSystem, double)[] within = [.. points.Select(Needed).Distinct().Where(point => !IsTooHot(point, budget))];
        var scan = new Scan(family, within, budget, _solved);
        FewAnswer[] answers = scan.Solve(_workload, (system, assessment, range) =>
            WhyNot(system, assessment, range) is { } reason
                ? new FewAnswer(null, budget.IsBesideASweep ? NamesExact : reason)
                : AnswerOf(system, assessment, range));
        Dictionary<(FermionSystem, double), FewAnswer> known = within.Zip(answers).ToDictionary();
        FewAnswer TooHot((FermionSystem, double) point) => new(null, IsTooHot(point, Budget.Thorough)
            ? "The gas is too hot for diagonalisation: far more levels count than can be solved."
            : NamesExact);
        return [.. points.Select(Needed).Select(point => known.GetValueOrDefault(point) ?? TooHot(point))];
    }

    /// <summary>Spares the wait for a refusal. About exp S levels count, where S is the ideal gas's entropy of internal motion.</summary>
    /// <remarks>The seconds are a quarter of the fewest that systems of three to six fermions took to be acceptable.</remarks>
    private static bool IsTooHot((FermionSystem System, double Temperature) point, Budget budget)
    {
        (FermionSystem system, double temperature) = point;
        double EntropyOf(FreeGas gas) => (gas.Energy(temperature) - gas.FreeEnergy(temperature)) / temperature;
        double entropy = temperature > 0 ? EntropyOf(new(system)) - EntropyOf(new(system with { Species = [1] })) : 0;
        return 5e-4 * Math.Pow(4, system.Fermions - 3) * Math.Exp(1.5 * entropy) > budget.ToReach;
    }

    private static string? WhyNot(FermionSystem system, Assessment assessment, CouplingRange range)
    {
        double error = Math.Max(assessment.Values[Average.Energy].Error, assessment.Values[Average.FreeEnergy].Error) * system.Stiffening;
        if (error <= Truncated.Acceptable)
        {
            return null;
        }

        Shortfall worst = assessment.Doubts.GroupBy(doubt => doubt.Group.Shortfall).MaxBy(kind => kind.Sum(doubt => doubt.OfEnergies))!.Key;
        string orTooHot = assessment.Temperature > 0 ? ", or the gas too hot," : "";
        string cause = worst switch
        {
            Shortfall.Blocks when system.Trap.HasField => $"The field is too strong{orTooHot}",
            Shortfall.Levels when assessment.Temperature > 0 => "The gas is too hot",
            _ => $"The force is too strong{orTooHot}",
        };
        string left = double.IsFinite(error) ? Invariant($"the energy is uncertain by {error:G2} ħω") : "too many levels stay unsolved";
        return range.Failure ?? $"{cause} for diagonalisation: within its limits on time and memory, {left}.";
    }

    private static FewAnswer AnswerOf(FermionSystem system, Assessment assessment, CouplingRange range)
    {
        Level[] spectrum = [.. assessment.Spectrum.TakeWhile(level => system.Stiffening * level.Truncation <= Truncated.Acceptable)];
        if (system.IsFree)
        {
            var levelsAlone = new FewEnsemble(new Dictionary<Average, Truncated>(), spectrum, range.MostQuanta);
            return new(levelsAlone, "Without a force the ideal values are exact.");
        }

        string?[] gaps =
        [
            "The diagonalisation gives no occupations and no density.",
            Truncated.WhyLeftOut(assessment.Values.Where(result => !result.Value.IsAcceptable).Select(result => result.Key.InOutputs())),
            spectrum.Length < Level.Reported ? $"The spectrum ends after {spectrum.Length} levels, as the next is too uncertain." : null,
        ];
        return new(new(assessment.Values, spectrum, range.MostQuanta), string.Join(' ', gaps.OfType<string>()));
    }
}
