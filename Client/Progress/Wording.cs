using OrleansThermostat.Grains.Interfaces.Studies;
using OrleansThermostat.Grains.Interfaces.Sweeps;
using OrleansThermostat.Reports.Results;

namespace OrleansThermostat.Client.Progress;

/// <summary>The words in which every view speaks of a sweep.</summary>
internal static class Wording
{
    /// <summary>Such as "paper: running, 41%, 26 of 64 runs done, 2 running".</summary>
    public static string Headline(SweepStatus status) =>
        $"{status.Study.Name}: {State(status)}, {Percent(status.Progress)}, {Counts(status.Runs)}";

    public static string HeadlineAndProblem(SweepStatus status) =>
        $"{Headline(status)}{(status.SecondsLeft is null ? "" : $", {TimeLeft(status)}")}\n{status.Problem}".TrimEnd();

    public static string State(SweepStatus status) => status switch
    {
        { Interrupted: true } => "interrupted",
        { State: SweepState.Paused, MissingRuns: > 0 } => "incomplete",
        _ => Notation.Name(status.State),
    };

    public static string Counts(RunCounts runs) => $"{runs.Completed} of {runs.Total} runs done"
        + (runs.Running > 0 ? $", {runs.Running} running" : "") + (runs.Failed > 0 ? $", {runs.Failed} failed" : "");

    /// <summary>Rounded down, so that 100% means finished.</summary>
    public static string Percent(double share) => $"{Math.Floor(100 * share + 1e-9):0}%";

    /// <summary>A point by its temperature and by those other keys that the study sweeps, tightly enough for a narrow screen.</summary>
    public static string Label(SweepPoint point, Study study) => string.Join(
        ' ',
        from key in SweptKeys.All
        where key == SweptKeys.Temperature || key.IsSweptIn(study)
        let label = key.LabelAt(study, point)
        where label is not null
        select label.Replace(" = ", "="));

    public static string Label(RunStatus run, Study study) => $"{Label(run.Point, study)}, run {run.Replica}";

    public static string Duration(double seconds) => seconds switch
    {
        < 90 => $"{Math.Ceiling(seconds):0} s",
        < 90 * 60 => $"{seconds / 60:0} min",
        < 48 * 3600 => $"{seconds / 3600:0.#} h",
        < 730 * 86400 => $"{seconds / 86400:0.#} days",
        _ => $"{seconds / (365 * 86400):0} years",
    };

    public static string TimeLeft(SweepStatus running) =>
        running.SecondsLeft is { } left ? $"about {Duration(left)} left" : "estimating the time left";
}
