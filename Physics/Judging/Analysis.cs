using System.Collections.Concurrent;
using OrleansThermostat.Physics.Ensembles;
using OrleansThermostat.Physics.Runs;
using OrleansThermostat.Physics.Statistics;
using OrleansThermostat.Physics.Systems;

namespace OrleansThermostat.Physics.Judging;

/// <summary>One point of a sweep, as the analysis takes it.</summary>
/// <param name="Settings">Those of any of its replicas.</param>
/// <param name="Averages">Null gives its references alone.</param>
/// <param name="Curve">Equal for the points that differ only in temperature, which come from cold to hot.</param>
internal sealed record AnalysedPoint(RunSettings Settings, Averages? Averages, object Curve);

/// <summary>
/// The one stage between a sweep's averages and its outputs: references, distances, warnings, and all that combines points.
/// </summary>
internal static class Analysis
{
    // Each takes a few seconds to diagonalise. A count, unlike a time limit, gives the same results on every machine.
    public const int MostQuickSystems = 12;

    // Bounds the memory that the diagonalisations' matrices take.
    private const int MostSystemsAtOnce = 4;

    /// <param name="points">All of a sweep.</param>
    /// <param name="effort">For the references; null takes only those that have a closed form.</param>
    /// <param name="threads">The most that may work on them; null for all cores.</param>
    /// <returns>A verdict for each point, in their order.</returns>
    public static Verdict[] Of(IReadOnlyList<AnalysedPoint> points, Effort? effort, int? threads = null)
    {
        Dictionary<(FermionSystem, double), Reference> references = Solve(points, effort, threads ?? Environment.ProcessorCount);
        Verdict[] verdicts = [.. points.Select(point => Assess(point, references[(point.Settings.System, point.Settings.Temperature)]))];
        CaloricSlope.AddTo(verdicts, points);
        return verdicts;
    }

    /// <summary>Each system is solved once, for all of its temperatures.</summary>
    private static Dictionary<(FermionSystem, double), Reference> Solve(IReadOnlyList<AnalysedPoint> points, Effort? effort, int threads)
    {
        IGrouping<FermionSystem, double>[] systems =
            [.. points.GroupBy(point => point.Settings.System, point => point.Settings.Temperature)];
        bool tooMany = effort == Effort.Quick && systems.Count(system => ReferenceSolver.IsCostly(system.Key)) > MostQuickSystems;
        return Partitioner.Create(systems, loadBalance: true).AsParallel()
            .WithDegreeOfParallelism(Math.Min(threads, MostSystemsAtOnce))
            .SelectMany(system =>
            {
                var solver = new ReferenceSolver(system.Key, tooMany && ReferenceSolver.IsCostly(system.Key) ? null : effort);
                return system.Distinct().Select(temperature =>
                    ((system.Key, temperature), effort is null ? solver.Postponed(temperature) : solver.At(temperature)));
            })
            .ToDictionary();
    }

    private static Verdict Assess(AnalysedPoint point, Reference reference)
    {
        Verdict verdict = new ReferenceComparer(point.Settings, point.Averages, reference).Compare();
        return point.Averages is { } averages
            ? verdict with { Warnings = [.. new WarningFinder(point.Settings, averages, verdict).All()] }
            : verdict;
    }
}
