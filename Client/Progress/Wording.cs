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

    public static string State(SweepStatus status) => status.Interrupted ? "interrupted" : Notation.Name(status.State);

    public static string Counts(RunCounts runs) => $"{runs.Completed} of {runs.Total} runs done"
        + (runs.Running > 0 ? $", {runs.Running} running" : "") + (runs.Failed > 0 ? $", {runs.Failed} failed" : "");

    /// <summary>Rounded down, so that 100% means finished.</summary>
    public static string Percent(double share) => $"{Math.Floor(100 * share + 1e-9):0}%";

    /// <summary>A point by its temperature and by those other keys that the study sweeps.</summary>
    public static string Label(SweepPoint point, Study study) => string.Concat(
        study.Methods.Length > 1 ? $"{point.Method} " : "",
        study.Fermions.Length > 1 ? $"N={point.Fermions} " : "",
        study.Strengths.Length > 1 ? $"V0={point.Strength:G5} " : "",
        study.Couplings.Length > 1 && point.Coupling is { } coupling ? $"W0={coupling:G4} " : "",
        study.Gains.Length > 1 && point.Gain is { } gain ? $"gain={gain:G4} " : "",
        $"T={point.Temperature:G5} {Notation.EnergyUnit(study)}");

    public static string Duration(double seconds) => seconds switch
    {
        < 90 => $"{Math.Ceiling(seconds):0} s",
        < 90 * 60 => $"{seconds / 60:0} min",
        < 48 * 3600 => $"{seconds / 3600:0.#} h",
        < 730 * 86400 => $"{seconds / 86400:0.#} days",
        _ => $"{seconds / (365 * 86400):0} years",
    };

    public static string TimeLeft(double? seconds) =>
        seconds is { } left ? $"about {Duration(left)} left" : "estimating the time left";
}
