using System.Reflection;
using OrleansThermostat.Grains.Interfaces.Studies;
using OrleansThermostat.Grains.Interfaces.Sweeps;
using OrleansThermostat.Physics.Ensembles;
using OrleansThermostat.Physics.Judging;
using OrleansThermostat.Physics.Runs;

namespace OrleansThermostat.Reports.Results;

/// <summary>A sweep's results beside their references. Every output is a view of this.</summary>
internal sealed class SweepResults
{
    private SweepResults(Study study, SweepStatus? status, IReadOnlyList<PointResult> results, StudyQuoter quote, SweepReferences solver)
    {
        (HasReferences, Threads) = (solver.Effort is not null, solver.Threads ?? 1);
        // A sweep that gained its temperatures one by one equals the sweep that had them from the start.
        Study = study with { Temperatures = [.. study.Temperatures.Order()] };
        Status = status;
        Dictionary<SweepPoint, PointResult> stored = results.ToDictionary(result => Study.AsGiven(result.Point));
        PointResult[] ordered =
            [.. Study.Points().Select(point => stored.GetValueOrDefault(Study.AsGiven(point)) ?? new() { Point = point, Runs = [] })];
        AnalysedPoint[] analysed = Array.ConvertAll(ordered, ToAnalyse);
        (Verdict[] verdicts, SpinTotal[] totals) = Analysis.Of(analysed, solver, new Spool().Keep);
        Points = [.. ordered.Select((result, at) => new PointOutcome(result, analysed[at].Settings, verdicts[at], Study))];
        Curves = [.. Points.GroupBy(point => CurveOf(point.Point)).Select(curve => new Curve(Study, [.. curve], SweptKeys.Temperature))];
        Dictionary<Verdict, PointOutcome> outcomes = verdicts.Zip(Points).ToDictionary();
        Totals = [.. totals.Select(total => new Total(total, verdict => outcomes[verdict]))];
        Axis = AxisOf(Study);
        Scans = Axis == SweptKeys.Temperature || Totals.Count > 0 ? Curves : Curve.Of(Study, Points, Axis);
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

    /// <summary>Along the temperature.</summary>
    public IReadOnlyList<Curve> Curves { get; }

    /// <summary>What the sweep is mainly over: the key with the most values, and the temperature unless another has more.</summary>
    public SweptKey Axis { get; }

    /// <summary>The curves along that key. Spin sectors, which only their totals join, stay along the temperature.</summary>
    public IReadOnlyList<Curve> Scans { get; }

    /// <summary>The sums over spin sectors, by the number of particles and then like the points; mostly none.</summary>
    public IReadOnlyList<Total> Totals { get; }

    /// <summary>The simulated points, or one for each system and temperature where there are only references.</summary>
    public IEnumerable<PointOutcome> DistinctPoints => Distinct(Curves).SelectMany(curve => curve.Points);

    public bool SweepsTemperature => SweptKeys.Temperature.IsSweptIn(Study);

    public IEnumerable<RunResult> Runs => Points.SelectMany(point => point.Runs);

    /// <summary>Each build, kind of processor, operating system and C library that computed a part of the sweep.</summary>
    public IEnumerable<string> Machines => Runs.SelectMany(run => run.Machines).Distinct().Order(StringComparer.Ordinal);

    public static SweepResults Of(
        SweepStatus status, IReadOnlyList<PointResult> points, StudyQuoter quote, int threads = 1, KeptReferences? kept = null,
        Action? solved = null, CancellationToken stop = default) =>
        new(status.Study, status, points, quote, new(Effort.Quick, threads, kept, stop) { Solved = solved });

    /// <summary>What was measured, at once.</summary>
    public static SweepResults WithoutReferences(SweepStatus status, IReadOnlyList<PointResult> points, StudyQuoter quote) =>
        new(status.Study, status, points, quote, new(Effort: null, Threads: 1));

    /// <summary>The references alone, with diagonalisation wherever it can be done.</summary>
    public static SweepResults References(
        Study study, StudyQuoter quote, int threads = 1, KeptReferences? kept = null, CancellationToken stop = default) =>
        new(study, null, [], quote, new(Effort.Thorough, threads, kept, stop));

    /// <summary>All the curves; but one for each system where there are only references, which no method changes.</summary>
    public IEnumerable<Curve> Distinct(IEnumerable<Curve> curves) =>
        IsSimulated ? curves : curves.DistinctBy(curve => (curve.SystemLabel, curve.Points[0].Temperature));

    // Results of different dimensions have different units.
    private static SweptKey AxisOf(Study study) => SweptKeys.All.Except([SweptKeys.Method]).Where(key => key.Name != "system.dimensions")
        .OrderBy(key => key != SweptKeys.Temperature).MaxBy(key => ((Array)key.Row.ValueIn(study)!).Length)!;

    private AnalysedPoint ToAnalyse(PointResult result)
    {
        RunSettings settings = (result.Plan ?? new(result.Point)).SettingsOf(Study, replica: 0);
        return new(settings, result.Averages, CurveOf(result.Point))
        {
            RunWarnings = [.. RunWarnings.Of(result)],
            Families = Total.FamiliesOf(Study, result.Point),
        };
    }

    private SweepPoint CurveOf(SweepPoint point) => Study.AsGiven(point).Without(SweptKeys.Temperature);
}
