using System.Diagnostics;
using OrleansThermostat.Grains.Interfaces.Studies;
using OrleansThermostat.Physics.Runs;
using OrleansThermostat.Physics.Thermostats;

namespace OrleansThermostat.Client.Progress;

/// <summary>How long a sweep will take, told before it starts.</summary>
internal static class Forecast
{
    /// <summary>A sweep that looks shorter than this is not kept waiting for a trial.</summary>
    private const double LongSweepSeconds = 60;
    private const int MostTrials = 6;

    private static readonly TimeSpan WarmUp = TimeSpan.FromSeconds(0.5);
    private static readonly TimeSpan AllTrials = TimeSpan.FromSeconds(1);

    /// <summary>One run's seconds, to an order of magnitude: enough to weigh points and to spot a long sweep.</summary>
    public static double RoughSeconds(Study study, SweepPoint point)
    {
        double derivative = 1e-6 * (0.3 + 0.7 * Math.Pow(point.Fermions / 4.0, 3));
        double derivatives = Method.Named(point.Method).LengthUnit == LengthUnit.Cycles
            ? 250 * point.Fermions
            : 50 + 25 * point.Fermions * study.Trap.Energy / point.Temperature;
        return derivative * derivatives * study.LengthOf(point);
    }

    /// <summary>A sentence with the time that trials of a few points suggest; null for a short sweep.</summary>
    /// <param name="study">The sweep to come.</param>
    /// <param name="threads">Null on a cluster, whose size may change.</param>
    /// <param name="stop">Ends the trials.</param>
    public static string? Of(Study study, int? threads, CancellationToken stop)
    {
        IReadOnlyList<SweepPoint> points = study.Points();
        int runs = points.Count * study.Replicas;
        int busy = Math.Min(runs, Math.Min(threads ?? 1, Environment.ProcessorCount));
        if (points.Sum(point => RoughSeconds(study, point)) * study.Replicas / busy < LongSweepSeconds)
        {
            return null;
        }

        // Neighbours in the list are alike, so the middle point of each stretch corrects the rough figure for all of it.
        SweepPoint[][] stretches = [.. points.Chunk((points.Count + MostTrials - 1) / MostTrials)];
        foreach (SweepPoint point in points.DistinctBy(point => point.Method))
        {
            TrialSeconds(study, point, WarmUp / study.Methods.Length, stop);
        }

        double seconds = study.Replicas * stretches.Sum(stretch =>
        {
            SweepPoint middle = stretch[stretch.Length / 2];
            double correction = TrialSeconds(study, middle, AllTrials / stretches.Length, stop) / RoughSeconds(study, middle) ?? 1;
            return correction * stretch.Sum(point => RoughSeconds(study, point));
        });
        return $"Estimated time: about {Wording.Duration(seconds / busy)} for {runs} runs on {busy} thread{(busy > 1 ? "s" : "")}"
            + (threads is null ? " of this machine; the cluster's threads share that." : ".")
            + (study.HasTarget() ? " The target error may end it much sooner." : "");
    }

    /// <summary>A whole run's seconds, from a throwaway copy of its start; null if that gets nowhere in the time.</summary>
    private static double? TrialSeconds(Study study, SweepPoint point, TimeSpan time, CancellationToken stop)
    {
        stop.ThrowIfCancellationRequested();
        try
        {
            var simulation = new Simulation(study.SettingsOf(point, replica: 0));
            using var timeUp = new CancellationTokenSource(time);
            var clock = Stopwatch.StartNew();
            simulation.AdvanceTo(study.LengthOf(point), timeUp.Token);
            return simulation.Length > 0 ? clock.Elapsed.TotalSeconds * study.LengthOf(point) / simulation.Length : null;
        }
        catch (RunFailedException)
        {
            // The run itself will report it.
            return null;
        }
    }
}
