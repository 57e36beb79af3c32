using OrleansThermostat.Physics.Runs;
using OrleansThermostat.Physics.Statistics;
using OrleansThermostat.Physics.Tests.Ensembles;

namespace OrleansThermostat.Validation;

/// <summary>A point with the processor time that it took, summed over the cores.</summary>
internal sealed record Timed(Averages Averages, double Seconds)
{
    /// <summary>Four replicas that average this many samples in all.</summary>
    public static Timed Run(RunSettings settings, double samples)
    {
        const int Replicas = 4;
        TimeSpan before = Environment.CpuUsage.TotalTime;
        Averages averages =
            Sampled.Run(settings, Replicas, settings.WithDefaults().BurnIn!.Value + Math.Ceiling(samples / Replicas)).Averages;
        return new(averages, (Environment.CpuUsage.TotalTime - before).TotalSeconds);
    }
}
