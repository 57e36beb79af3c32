using System.Diagnostics;
using System.Reflection;
using OrleansThermostat.Grains.Storage;
using OrleansThermostat.Physics.Methods;
using OrleansThermostat.Physics.Runs;
using OrleansThermostat.Physics.Vectors;

namespace OrleansThermostat.Grains.Runs;

/// <summary>
/// Carries out an order slice by slice, from a checkpoint. It knows nothing of grains, so it can run on a compute thread.
/// </summary>
internal sealed class RunComputation(RunOrder order, RunCheckpoint start, string silo, Telemetry telemetry)
{
    private static readonly string? Build =
        typeof(Simulation).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()?.InformationalVersion;

    private RunCheckpoint _last = start;
    private Simulation? _simulation;
    private RunFailure? _failure;

    public double Length { get; private set; } = start.Length;

    public double? MeanEnergy { get; private set; } = start.MeanEnergy;

    /// <summary>The time computed since the last checkpoint.</summary>
    public TimeSpan Unsaved { get; private set; }

    /// <summary>Set if this version cannot read the checkpoint, which must then stay as it is.</summary>
    public NewerFormatException? NewerFormat { get; private set; }

    public bool HasEnded => _failure is not null || NewerFormat is not null || Length >= order.Length;

    public void Advance(TimeSpan slice, CancellationToken stop)
    {
        long started = Stopwatch.GetTimestamp();
        try
        {
            Simulation simulation = _simulation ??= Load();
            (double cycles, long derivatives, long rejected) = (simulation.Cycles, simulation.Derivatives, simulation.RejectedSteps);
            using var end = CancellationTokenSource.CreateLinkedTokenSource(stop);
            end.CancelAfter(slice);

            // Only the simulation's own word counts as arrival, however its length is rounded.
            bool arrived = simulation.AdvanceTo(order.Length, end.Token);
            Length = arrived ? order.Length : Math.Min(simulation.Length, Math.BitDecrement(order.Length));
            MeanEnergy = simulation.MeanEnergy;
            telemetry.Computed(simulation.Cycles - cycles, simulation.Derivatives - derivatives, simulation.RejectedSteps - rejected);
        }
        catch (NewerFormatException error)
        {
            NewerFormat = error;
        }
        catch (Exception error)
        {
            _failure = new RunFailure(RunFailure.Describe(error), order.Attempt, _simulation?.Length ?? Length);
        }

        Unsaved += Stopwatch.GetElapsedTime(started) + TimeSpan.FromTicks(1);
    }

    public RunCheckpoint Checkpoint()
    {
        _last = _last with
        {
            ComputeSeconds = _last.ComputeSeconds + Unsaved.TotalSeconds,
            Silo = silo,
            Machines = [.. _last.Machines.Union([$"{Build}, {_simulation?.Machine ?? Processor.Description}"])],
            Failure = _failure,
        };
        if (_failure is null && _simulation is not null)
        {
            _last = _last with
            {
                Simulation = _simulation.Save(),
                Length = Length,
                MeanEnergy = MeanEnergy,
                Derivatives = _simulation.Derivatives,
            };
        }

        Unsaved = TimeSpan.Zero;
        return _last;
    }

    private Simulation Load()
    {
        RunPlan plan = order.PlanOfRun();
        try
        {
            return _last.Restore(plan.Settings) ?? new Simulation(plan);
        }
        catch (InvalidDataException) when (order.Attempt > 1)
        {
            // Unreadable bytes are given up only once the user has asked for a retry.
            _last = new RunCheckpoint();
            return new Simulation(plan);
        }
    }
}
