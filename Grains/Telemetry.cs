using System.Collections.Concurrent;
using System.Diagnostics;
using System.Diagnostics.Metrics;
using OrleansThermostat.Grains.Compute;
using OrleansThermostat.Grains.Interfaces.Sweeps;

namespace OrleansThermostat.Grains;

/// <summary>A silo's metrics and spans. They cost next to nothing until an exporter listens.</summary>
internal sealed class Telemetry
{
    /// <summary>The name of the meter and of the activity source.</summary>
    public const string Name = "OrleansThermostat";

    private readonly Counter<double> _cycles;
    private readonly Counter<long> _derivatives;
    private readonly Counter<long> _rejectedSteps;
    private readonly Histogram<double> _checkpointSeconds;
    private readonly Histogram<long> _checkpointBytes;

    public Telemetry(IMeterFactory meters, ComputeThreads threads)
    {
        Meter meter = meters.Create(Name);
        _cycles = meter.CreateCounter<double>("thermostat.cycles", "{cycle}", "Periods of the trap integrated.");
        _derivatives = meter.CreateCounter<long>("thermostat.derivatives", "{derivative}", "Evaluations of the equations of motion.");
        _rejectedSteps = meter.CreateCounter<long>("thermostat.steps.rejected", "{step}", "Steps that the integrator took back.");
        _checkpointSeconds = meter.CreateHistogram<double>(
            "thermostat.checkpoint.duration", "s", "Time to store a checkpoint.", tags: null,
            new() { HistogramBucketBoundaries = [0.001, 0.003, 0.01, 0.03, 0.1, 0.3, 1, 3, 10, 30] });
        _checkpointBytes = meter.CreateHistogram<long>(
            "thermostat.checkpoint.size", "By", "Size of a checkpoint.", tags: null,
            new() { HistogramBucketBoundaries = [10_000, 30_000, 100_000, 300_000, 1_000_000] });
        meter.CreateObservableGauge("thermostat.threads", () => threads.Count, "{thread}", "Compute threads.");
        meter.CreateObservableGauge("thermostat.threads.busy", () => threads.Busy, "{thread}", "Compute threads that a run holds.");
        meter.CreateObservableGauge("thermostat.runs", RunsByState, "{run}", "Runs by sweep and state.");
    }

    public static ActivitySource Source { get; } = new(Name);

    /// <summary>The counts of the sweeps that this silo coordinates, by name.</summary>
    public ConcurrentDictionary<string, RunCounts> Sweeps { get; } = new();

    public void Computed(double cycles, long derivatives, long rejectedSteps)
    {
        _cycles.Add(cycles);
        _derivatives.Add(derivatives);
        _rejectedSteps.Add(rejectedSteps);
    }

    public void Checkpointed(TimeSpan duration, int bytes)
    {
        _checkpointSeconds.Record(duration.TotalSeconds);
        _checkpointBytes.Record(bytes);
    }

    private IEnumerable<Measurement<int>> RunsByState()
    {
        foreach ((string sweep, RunCounts runs) in Sweeps)
        {
            yield return new(runs.Waiting, new("sweep", sweep), new("state", "waiting"));
            yield return new(runs.Running, new("sweep", sweep), new("state", "running"));
            yield return new(runs.Completed, new("sweep", sweep), new("state", "completed"));
            yield return new(runs.Failed, new("sweep", sweep), new("state", "failed"));
        }
    }
}
