using System.Text.Json.Nodes;
using OrleansThermostat.Grains.Interfaces.Studies;
using OrleansThermostat.Grains.Interfaces.Sweeps;
using OrleansThermostat.Physics.Observables;
using OrleansThermostat.Reports.Results;

namespace OrleansThermostat.Client.Progress;

/// <summary>A sweep's status for scripts.</summary>
internal static class StatusDocument
{
    public static JsonObject Of(SweepStatus status) => new()
    {
        ["name"] = status.Study.Name,
        ["state"] = Notation.Name(status.State),
        ["interrupted"] = status.Interrupted,
        ["progress"] = status.Progress,
        ["seconds_left"] = status.State == SweepState.Completed ? 0 : status.SecondsLeft,
        ["problem"] = status.Problem,
        ["threads"] = status.Threads,
        ["coordinator"] = status.Coordinator,
        ["unhealthy_silos"] = new JsonArray([.. status.UnhealthySilos.Select(silo => (JsonNode)silo)]),
        ["runs_waiting"] = status.Runs.Waiting,
        ["runs_running"] = status.Runs.Running,
        ["runs_completed"] = status.Runs.Completed,
        ["runs_failed"] = status.Runs.Failed,
        ["runs_missing"] = status.MissingRuns,
        ["created"] = Notation.Time(status.Created),
        ["ended"] = Notation.Time(status.Ended),
    };

    public static JsonObject Of(SweepStatus status, IEnumerable<RunStatus> runs)
    {
        JsonObject document = Of(status);
        document["energy_unit"] = status.Study.Trap.EnergyUnit;
        document["runs"] = new JsonArray([.. runs.Select(run => Of(run, status.Study))]);
        return document;
    }

    /// <summary>A run that its point's target error has stopped early is complete all the same.</summary>
    public static double ProgressOf(RunStatus run, Study study) =>
        run.State == RunState.Completed ? 1 : run.Length / study.LengthOf(run.Point);

    /// <summary>Whether the run's mean energy is less than its method gives: the correction comes only from a point's reduction.</summary>
    public static bool LacksCorrection(RunStatus run, Study study) => study.GivenSettings(run.Point).Gives(Observable.MeanFieldEnergy);

    private static JsonObject Of(RunStatus run, Study study)
    {
        double? energy = run.MeanEnergy is { } mean && double.IsFinite(mean) ? mean * study.TrapAt(run.Point).Energy : null;
        bool lacksCorrection = LacksCorrection(run, study);
        return new()
        {
            ["method"] = run.Point.Method,
            ["fermions"] = run.Point.Fermions,
            ["strength"] = run.Point.Strength,
            ["coupling"] = run.Point.Coupling,
            ["gain"] = run.Point.Gain,
            ["temperature"] = run.Point.Temperature,
            ["parameters"] = run.Point.Parameters(),
            ["replica"] = run.Replica,
            ["state"] = Notation.Name(run.State),
            ["length"] = run.Length,
            ["progress"] = ProgressOf(run, study),
            ["silo"] = run.Silo,
            ["energy"] = lacksCorrection ? null : energy,
            ["mean_field_energy"] = lacksCorrection ? energy : null,
            ["failure"] = run.Failure,
        };
    }
}
