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
    private SweepResults(Study study, SweepStatus? status, IReadOnlyList<PointResult> results, Effort effort, Func<Study, StudyText> quote)
    {
        // A sweep that gained its temperatures one by one equals the sweep that had them from the start.
        Study = study with { Temperatures = [.. study.Temperatures.Order()] };
        StudyText = quote(Study);
        Status = status;
        Dictionary<SweepPoint, PointResult> resultOf = results.ToDictionary(result => result.Point);
        (PointResult Result, RunSettings Settings)[][] curves =
        [
            .. from point in Study.Points()
               let result = resultOf.GetValueOrDefault(point) ?? new PointResult { Point = point, Runs = [] }
               group (result, Study.SettingsOf(point, 0)) by point.Without(SweptKeys.Temperature) into curve
               select curve.ToArray(),
        ];
        IReadOnlyList<IReadOnlyList<Verdict>> verdicts =
            Judge.Curves([.. curves.Select(curve => Array.ConvertAll(curve, point => (point.Settings, point.Result.Averages)))], effort);
        Curves =
        [
            .. curves.Zip(verdicts, (curve, judged) => new Curve(
                Study, [.. curve.Zip(judged, (point, verdict) => new PointOutcome(Study, point.Result, point.Settings, verdict))])),
        ];
        Points = [.. Curves.SelectMany(curve => curve.Points)];
    }

    /// <summary>The version of the build that writes the outputs.</summary>
    public static string Version { get; } =
        typeof(SweepResults).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()!.InformationalVersion;

    public Study Study { get; }

    public StudyText StudyText { get; }

    /// <summary>Null where only the references were asked for.</summary>
    public SweepStatus? Status { get; }

    public bool IsSimulated => Status is not null;

    /// <summary>Ordered by the swept keys as the study lists them, and last by temperature.</summary>
    public IReadOnlyList<PointOutcome> Points { get; }

    public IReadOnlyList<Curve> Curves { get; }

    /// <summary>The simulated curves, or one for each system where there are only references, which no method changes.</summary>
    public IEnumerable<Curve> DistinctCurves => IsSimulated ? Curves : Curves.DistinctBy(curve => curve.SystemLabel);

    public IEnumerable<RunResult> Runs => Points.SelectMany(point => point.Runs);

    /// <summary>Each build, kind of processor, operating system and C library that computed a part of the sweep.</summary>
    public IEnumerable<string> Machines => Runs.SelectMany(run => run.Machines).Distinct().Order(StringComparer.Ordinal);

    public static SweepResults Of(SweepStatus status, IReadOnlyList<PointResult> points, Func<Study, StudyText> quote) =>
        new(status.Study, status, points, Effort.Quick, quote);

    /// <summary>The references alone, with diagonalisation wherever it can be done.</summary>
    public static SweepResults References(Study study, Func<Study, StudyText> quote) => new(study, null, [], Effort.Thorough, quote);
}
