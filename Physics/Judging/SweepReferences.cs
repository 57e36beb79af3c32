using System.Collections.Concurrent;
using OrleansThermostat.Physics.Ensembles;
using OrleansThermostat.Physics.Ensembles.FewBody;
using OrleansThermostat.Physics.Systems;

namespace OrleansThermostat.Physics.Judging;

/// <summary>Finds the references of all points of a sweep, which share their solvers and the time that those may take.</summary>
/// <param name="Effort">Null takes only the references that have a closed form.</param>
/// <param name="Threads">The most that may work on them; null for all cores.</param>
/// <param name="Kept">Exact solutions from before, to which the new ones are added.</param>
/// <param name="Stop">Ends the work.</param>
internal sealed record SweepReferences(Effort? Effort, int? Threads = null, KeptReferences? Kept = null, CancellationToken Stop = default)
{
    // Each takes a few seconds to diagonalise. A count, unlike a time limit, gives the same results on every machine.
    public const int MostQuickSystems = 12;

    // Bounds the memory that the dense matrices take.
    private const int MostSystemsAtOnce = 4;

    // Beside a simulation the blocks may take this share of its own estimated seconds, within these limits.
    private const double ShareOfTheRuns = 0.05;
    private const double LeastSeconds = 0.5;
    private const double MostSeconds = 60;

    /// <summary>Is called once all are found, while the analysis that uses them is still to come.</summary>
    public Action? Solved { get; init; }

    private int Workers => Threads ?? Environment.ProcessorCount;

    /// <summary>By each point's system and temperature.</summary>
    public Dictionary<(FermionSystem, double), Reference> Of(IReadOnlyList<AnalysedPoint> points)
    {
        Dictionary<(FermionSystem, double), Reference> references = SystemBySystem(points);
        Reference Known(AnalysedPoint point) => references[(point.Settings.System, point.Settings.Temperature)];

        IGrouping<FermionSystem, AnalysedPoint>[] families =
            [.. points.Where(point => NeedsBlocks(Known(point))).GroupBy(point => FewFermions.FamilyOf(point.Settings.System))];
        var solver = new FewFermions(Workers, Kept?.Blocks, Stop);
        foreach (IGrouping<FermionSystem, AnalysedPoint> family in families)
        {
            double seconds = Math.Max(LeastSeconds / families.Length, ShareOfTheRuns * family.Sum(SecondsOfRuns));
            bool isThorough = Effort == Ensembles.Effort.Thorough || family.Key.Forces.Count == 0;
            Reference[] open = [.. family.Select(Known).Distinct()];
            FewAnswer[] answers = solver.Solve(
                [.. open.Select(reference => (reference.System, reference.SolvedTemperature))],
                isThorough ? Budget.Thorough : Budget.Quick(Math.Min(seconds, MostSeconds)));
            foreach ((Reference reference, FewAnswer answer) in open.Zip(answers))
            {
                references[(reference.System, reference.Temperature)] = reference.With(answer);
            }
        }

        return references;
    }

    private static double SecondsOfRuns(AnalysedPoint point) => point.Averages is { } averages
        ? averages.Convergence.Samples * point.Settings.Method.CostOf(point.Settings.WithDefaults()).Seconds
        : 0;

    /// <summary>The paper's weak force is mostly run far too hot for the blocks, and all its points are to have one reference.</summary>
    private bool NeedsBlocks(Reference known) =>
        known is { Diagonalised: null, TwoBody: null } && FewFermions.Takes(known.System)
        && (known.System.IsFree || known.System.Fermions > 2) && Effort switch
        {
            null => false,
            Ensembles.Effort.Quick => known is not { System.IsPapers: true, Kind: ReferenceKind.NearlyIdealGas },
            _ => true,
        };

    /// <summary>Each system is solved once, for all of its temperatures.</summary>
    private Dictionary<(FermionSystem, double), Reference> SystemBySystem(IReadOnlyList<AnalysedPoint> points)
    {
        IGrouping<FermionSystem, double>[] systems =
            [.. points.GroupBy(point => point.Settings.System, point => point.Settings.Temperature)];
        bool tooMany = Effort == Ensembles.Effort.Quick && systems.Count(system => ReferenceSolver.IsCostly(system.Key)) > MostQuickSystems;
        return Partitioner.Create(systems, loadBalance: true).AsParallel()
            .WithDegreeOfParallelism(Math.Min(Workers, MostSystemsAtOnce))
            .WithCancellation(Stop)
            .SelectMany(system =>
            {
                var solver = new ReferenceSolver(system.Key, tooMany && ReferenceSolver.IsCostly(system.Key) ? null : Effort, Kept);
                return system.Distinct().Select(temperature =>
                    ((system.Key, temperature), Effort is null ? solver.Postponed(temperature) : solver.At(temperature)));
            })
            .ToDictionary();
    }
}
