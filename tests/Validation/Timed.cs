using OrleansThermostat.Physics.Runs;
using OrleansThermostat.Physics.Statistics;
using OrleansThermostat.Physics.Tests.Ensembles;

namespace OrleansThermostat.Validation;

/// <summary>A point with the processor time that it took, summed over the cores.</summary>
internal sealed record Timed(Averages Averages, double Seconds)
{
    private const int Replicas = 4;

    /// <summary>Four replicas that grow by a fifth at a time, as a sweep with a target does, until they are precise enough.</summary>
    /// <param name="settings">Of each.</param>
    /// <param name="isPrecise">Sees the errors alone.</param>
    /// <param name="mostSamples">Of all four.</param>
    /// <param name="seed">Gives the seeds of all four.</param>
    public static Timed Until(RunSettings settings, Func<Averages, bool> isPrecise, double mostSamples, int seed = 1)
    {
        TimeSpan before = Environment.CpuUsage.TotalTime;
        Simulation[] runs = Sampled.Start(settings, Replicas, mostSamples, seed);
        for (double each = 256; ; each = Math.Ceiling(1.2 * each))
        {
            Averages averages = Sampled.Advance(settings, runs, settings.WithDefaults().BurnIn!.Value + each);
            if ((averages.Convergence.Warning is null && isPrecise(averages)) || Replicas * each >= mostSamples)
            {
                return new(averages, (Environment.CpuUsage.TotalTime - before).TotalSeconds);
            }
        }
    }

    /// <summary>Four replicas that average this many samples in all.</summary>
    public static Timed Run(RunSettings settings, double samples)
    {
        TimeSpan before = Environment.CpuUsage.TotalTime;
        Averages averages =
            Sampled.Run(settings, Replicas, settings.WithDefaults().BurnIn!.Value + Math.Ceiling(samples / Replicas)).Averages;
        return new(averages, (Environment.CpuUsage.TotalTime - before).TotalSeconds);
    }
}
