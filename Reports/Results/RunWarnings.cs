using OrleansThermostat.Grains.Interfaces.Sweeps;
using OrleansThermostat.Physics.Judging;

namespace OrleansThermostat.Reports.Results;

/// <summary>Says which of a point's runs are not in its averages.</summary>
internal static class RunWarnings
{
    public static IEnumerable<Warning> Of(PointResult result)
    {
        RunStatus[] failed = [.. result.Runs.Select(run => run.Status).Where(run => run.State == RunState.Failed)];
        if (failed.Length > 0)
        {
            yield return new(WarningKind.FailedRuns,
                $"{failed.Length} of {result.Runs.Length} runs failed and are left out of the averages, which may bias them. "
                + $"Replica {failed[0].Replica}: {failed[0].Failure}");
        }

        if (result.Runs.Count(run => run.IsMissing) is > 0 and var missing)
        {
            yield return new(WarningKind.MissingRuns,
                $"The checkpoints of {missing} of {result.Runs.Length} runs are missing or damaged, so the averages lack their work.");
        }

        if (result.Averages is null && result.Runs.Any(run => run.Status.State == RunState.Completed && !run.IsMissing))
        {
            string key = result.Point.SamplingMethod.Length.Key;
            yield return new(WarningKind.NoSamples,
                $"No sample was taken, so every average is empty: the runs ended before their first one after run.burn_in. Raise {key}.");
        }
    }
}
