using System.Diagnostics;
using OrleansThermostat.Grains.Interfaces.Studies;
using OrleansThermostat.Physics.Runs;

namespace OrleansThermostat.Client.Progress;

/// <summary>How long a sweep will take, told before it starts.</summary>
internal static class Forecast
{
    /// <summary>A sweep that looks shorter than this is not kept waiting for a trial.</summary>
    private const double LongSweepSeconds = 60;
    private const int MostTrials = 6;
    private const int MostSampled = 600;

    private static readonly TimeSpan WarmUp = TimeSpan.FromSeconds(0.5);
    private static readonly TimeSpan AllTrials = TimeSpan.FromSeconds(1);

    /// <summary>A sentence with the time that trials of a few points suggest; null for a short sweep.</summary>
    /// <param name="study">The sweep to come.</param>
    /// <param name="threads">Null on a cluster, whose size may change.</param>
    /// <param name="stop">Ends the trials.</param>
    public static string? Of(Study study, int? threads, CancellationToken stop)
    {
        IReadOnlyList<SweepPoint> all = study.Points();
        (SweepPoint Point, double Seconds)[] points = [.. Sample(all).Select(point => (point, RoughSeconds(study, point)))];
        int runs = all.Count * study.Replicas;
        double runsOfEach = (double)runs / points.Length;
        int busy = Math.Min(runs, Math.Min(threads ?? 1, Environment.ProcessorCount));
        if (points.Sum(point => point.Seconds) * runsOfEach / busy < LongSweepSeconds)
        {
            return null;
        }

        foreach ((SweepPoint point, double rough) in points.DistinctBy(point => point.Point.Method))
        {
            Try(study, point, rough, WarmUp / study.Methods.Length, stop);
        }

        // Neighbours in the list are alike, so the middle point of each stretch corrects the rough figure for all of it.
        (SweepPoint Point, double Seconds)[][] stretches = [.. points.Chunk((points.Length + MostTrials - 1) / MostTrials)];
        (double seconds, double untimed) = (0, 0);
        foreach ((SweepPoint Point, double Seconds)[] stretch in stretches)
        {
            (SweepPoint middle, double rough) = stretch[stretch.Length / 2];
            Trial trial = Try(study, middle, rough, AllTrials / stretches.Length, stop);
            double share = runsOfEach * trial.Seconds / rough * stretch.Sum(point => point.Seconds);
            (seconds, untimed) = (seconds + share, untimed + (trial.IsTimed ? 0 : share));
        }

        bool isGuess = untimed > seconds / 2;
        return $"Estimated time: {(isGuess ? "very roughly" : "about")} {Wording.Duration(seconds / busy)} "
            + $"for {runs} runs on {busy} thread{(busy > 1 ? "s" : "")}"
            + (threads is null ? " of this machine; the cluster's threads share that." : ".")
            + (isGuess ? " A single sample takes too long to time it beforehand." : "")
            + (study.HasTarget() ? " The target error may end it much sooner." : "");
    }

    /// <summary>One point from each stretch of a large sweep. Its place there varies, or all might have one temperature.</summary>
    private static IEnumerable<SweepPoint> Sample(IReadOnlyList<SweepPoint> points) => points.Count <= MostSampled
        ? points
        : Enumerable.Range(0, MostSampled).Select(stretch => points[(int)((stretch + stretch * 0.618 % 1) * points.Count / MostSampled)]);

    private static double RoughSeconds(Study study, SweepPoint point) =>
        point.SamplingMethod.CostOf(study.SettingsOf(point, replica: 0)).Seconds * study.LengthOf(point);

    /// <summary>Times a throwaway copy of a run's start.</summary>
    private static Trial Try(Study study, SweepPoint point, double rough, TimeSpan time, CancellationToken stop)
    {
        stop.ThrowIfCancellationRequested();
        RunSettings settings = study.SettingsOf(point, replica: 0);
        try
        {
            // Walks and measurements, which may be most of the work, begin after the burn-in.
            var simulation = new Simulation(settings with { BurnIn = 0 });
            using var timeUp = new CancellationTokenSource(time);
            var clock = Stopwatch.StartNew();
            bool arrived = simulation.AdvanceTo(study.LengthOf(point), timeUp.Token);
            double elapsed = clock.Elapsed.TotalSeconds;

            // On average, half a sample is under way when the time is up.
            double done = simulation.Length + (arrived ? 0 : settings.Method.Length.Resolution / 2);
            return arrived || (simulation.Length > 0 && simulation.Length >= settings.Method.CostOf(settings).Round)
                ? new Trial(elapsed * study.LengthOf(point) / done, IsTimed: true)
                : new Trial(Math.Max(rough, elapsed * study.LengthOf(point) / (simulation.Length + 1)), IsTimed: false);
        }
        catch (Exception)
        {
            // The run itself will report it, and the other points must still start.
            return new Trial(rough, IsTimed: true);
        }
    }

    /// <param name="Seconds">Of a whole run.</param>
    /// <param name="IsTimed">False if the trial did not get through one of each kind of its work, so that the figure is a guess.</param>
    private readonly record struct Trial(double Seconds, bool IsTimed);
}
