using System.Reflection;
using OrleansThermostat.Grains.Interfaces.Studies;
using OrleansThermostat.Grains.Interfaces.Sweeps;
using OrleansThermostat.Physics.Ensembles;
using OrleansThermostat.Physics.Judging;

namespace OrleansThermostat.Reports.Results;

/// <summary>A sweep's results beside their references. Every output is a view of this.</summary>
internal sealed class SweepResults
{
    private SweepResults(
        Study study, SweepStatus? status, IReadOnlyList<PointResult> results, Effort? effort, StudyQuoter quote, int threads)
    {
        (HasReferences, Threads) = (effort is not null, threads);
        // A sweep that gained its temperatures one by one equals the sweep that had them from the start.
        Study = study with { Temperatures = [.. study.Temperatures.Order()] };
        Status = status;
        Dictionary<SweepPoint, PointResult> stored = results.ToDictionary(result => Study.AsGiven(result.Point));
        PointResult[] ordered =
            [.. Study.Points().Select(point => stored.GetValueOrDefault(Study.AsGiven(point)) ?? new() { Point = point, Runs = [] })];
        AnalysedPoint[] analysed = Array.ConvertAll(ordered, result => new AnalysedPoint(
            (result.Plan ?? new(result.Point)).SettingsOf(Study, replica: 0), result.Averages, CurveOf(result.Point)));
        Verdict[] verdicts = Analysis.Of(analysed, effort, threads);
        Points =
            [.. ordered.Select((result, at) => new PointOutcome(result, analysed[at].Settings, verdicts[at], Study.TrapAt(result.Point)))];
        Curves = [.. Points.GroupBy(point => CurveOf(point.Point)).Select(curve => new Curve(Study, [.. curve]))];
        Totals = Total.Of(Study, Points.Zip(verdicts));
        Temperatures = [.. Points.Select(point => point.Temperature).Distinct().Order()];
        StudyText = quote(Study, [.. Points.Select(point => point.Settings)]);
    }

    /// <summary>The version of the build that writes the outputs.</summary>
    public static string Version { get; } =
        typeof(SweepResults).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()!.InformationalVersion;

    public Study Study { get; }

    public StudyText StudyText { get; }

    /// <summary>Null where only the references were asked for.</summary>
    public SweepStatus? Status { get; }

    public bool IsSimulated => Status is not null;

    /// <summary>False while those that take time to solve are left out.</summary>
    public bool HasReferences { get; }

    /// <summary>The most that may work on its outputs.</summary>
    public int Threads { get; }

    /// <summary>Ordered by the swept keys as the study lists them, and last by temperature.</summary>
    public IReadOnlyList<PointOutcome> Points { get; }

    public IReadOnlyList<Curve> Curves { get; }

    /// <summary>The sums over spin sectors, by the number of particles and then like the points; mostly none.</summary>
    public IReadOnlyList<Total> Totals { get; }

    /// <summary>Those of all points, from cold to hot, in the study's unit.</summary>
    public double[] Temperatures { get; }

    /// <summary>The simulated curves, or one for each system where there are only references, which no method changes.</summary>
    public IEnumerable<Curve> DistinctCurves => IsSimulated ? Curves : Curves.DistinctBy(curve => curve.SystemLabel);

    public IEnumerable<RunResult> Runs => Points.SelectMany(point => point.Runs);

    /// <summary>Each build, kind of processor, operating system and C library that computed a part of the sweep.</summary>
    public IEnumerable<string> Machines => Runs.SelectMany(run => run.Machines).Distinct().Order(StringComparer.Ordinal);

    public static SweepResults Of(SweepStatus status, IReadOnlyList<PointResult> points, StudyQuoter quote, int threads = 1) =>
        new(status.Study, status, points, Effort.Quick, quote, threads);

    /// <summary>What was measured, at once.</summary>
    public static SweepResults WithoutReferences(SweepStatus status, IReadOnlyList<PointResult> points, StudyQuoter quote) =>
        new(status.Study, status, points, effort: null, quote, threads: 1);

    /// <summary>The references alone, with diagonalisation wherever it can be done.</summary>
    public static SweepResults References(Study study, StudyQuoter quote, int threads = 1) =>
        new(study, null, [], Effort.Thorough, quote, threads);

    private SweepPoint CurveOf(SweepPoint point) => Study.AsGiven(point).Without(SweptKeys.Temperature);
}
