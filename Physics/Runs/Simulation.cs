using OrleansThermostat.Physics.Dynamics;
using OrleansThermostat.Physics.Integration;
using OrleansThermostat.Physics.Methods;
using OrleansThermostat.Physics.Packets;
using OrleansThermostat.Physics.Plans;
using OrleansThermostat.Physics.Thermostats;
using OrleansThermostat.Physics.Vectors;

namespace OrleansThermostat.Physics.Runs;

/// <summary>One run: its packets, its integrator and its running sums.</summary>
/// <remarks>
/// However it is stopped, saved, restored or lengthened, it ends with the same bits as a run that went straight through.
/// One thread at a time may use it, except that <see cref="Length"/> and the counters can be read while it advances.
/// </remarks>
public sealed class Simulation
{
    private readonly RunSettings _settings;
    private readonly ObservableLayout _layout;
    private readonly EquationsOfMotion _equations;
    private readonly Integrator _integrator;
    private readonly IThermostat _thermostat;
    private readonly Observer _observer;
    private readonly RunSums _sums;
    private (Integrator Integrator, double Time)? _scout;

    /// <summary>Starts a run.</summary>
    /// <exception cref="ArgumentException">A setting is outside its range.</exception>
    /// <exception cref="RunFailedException">The given start is no Slater determinant.</exception>
    public Simulation(RunSettings settings)
        : this(RunPlan.Of(settings.Validated(), Defaults.Current))
    {
    }

    internal Simulation(RunPlan plan)
        : this(plan, restored: null)
    {
        StartingPackets.Write(plan.Settings, _equations, _integrator.State);
        if (!_thermostat.TryStart())
        {
            throw new RunFailedException(
                "The fermions' start packets are linearly dependent, or too nearly so. Move them further apart in position or momentum.");
        }

        double[] numbers = [.. _observer.MeasureState()];
        _sums = new RunSums(plan, numbers, TakeSnapshot(_integrator));
    }

    private Simulation(RunPlan plan, RunSums? restored)
    {
        _settings = plan.Settings;
        _equations = new EquationsOfMotion(plan.Dynamics);
        _integrator = new Integrator(_equations, _settings.Numerics!.Tolerance);
        _thermostat = _settings.Method.CreateThermostat(plan, _equations, _integrator);
        _observer = new Observer(plan, _equations);
        _layout = _observer.Layout;
        _sums = restored!;
    }

    /// <summary>The cycles or samples done, burn-in included.</summary>
    public double Length => _sums.Length;

    /// <summary>The periods of the trap done in real time; 0 for a method that counts samples.</summary>
    public double Cycles => _settings.Method.Length.InCycles(Length) ?? 0;

    /// <summary>How often the equations of motion have been evaluated for the samples, walks apart.</summary>
    public long Derivatives => _integrator.Derivatives;

    /// <summary>The steps that the integrator has had to repeat shorter.</summary>
    public long RejectedSteps => _integrator.RejectedSteps;

    /// <summary>
    /// The fermions' mean energy so far, in ħω and without a walk's correction; null until there is a sample after the burn-in.
    /// </summary>
    public double? MeanEnergy => _sums.MeanEnergy;

    /// <summary>All of this machine that decides the run's last bits; see <see cref="Processor.Description"/>.</summary>
    public string Machine { get; } = Processor.Description;

    /// <summary>Continues a run from what <see cref="Save"/> returned. The settings must be those that it was started with.</summary>
    /// <remarks>What the settings leave open stays as it was when the run began, whatever the defaults are now.</remarks>
    /// <exception cref="InvalidDataException">The bytes are damaged, or belong to a run whose other setting the message names.</exception>
    /// <exception cref="NotSupportedException">A newer version wrote the checkpoint.</exception>
    public static Simulation Restore(RunSettings settings, byte[] checkpoint)
    {
        (RunSums sums, byte[] samplerState) = Checkpoint.Read(settings.Validated(), checkpoint);
        return Checkpoint.ReadWhole(samplerState, reader =>
        {
            var simulation = new Simulation(sums.Plan, sums);
            simulation._integrator.Read(reader);
            simulation._thermostat.Read(reader);
            return simulation;
        });
    }

    /// <summary>Runs up to a total length in cycles or samples.</summary>
    /// <returns>True once the length is reached; false when stopped before. No work is lost by stopping.</returns>
    /// <exception cref="RunFailedException">The run cannot go on.</exception>
    public bool AdvanceTo(double length, CancellationToken stop = default)
    {
        if (!double.IsFinite(length))
        {
            throw new ArgumentOutOfRangeException(nameof(length), length, "A run's length must be a finite number.");
        }

        if (Length >= length)
        {
            return true;
        }

        while (_thermostat.LengthAt(_sums.Samples + 1) <= length)
        {
            Progress progress = _thermostat.AdvanceTo(_sums.Samples + 1, stop);
            if (progress != Progress.Arrived)
            {
                return Leave(progress, _integrator);
            }

            TakeSample();
        }

        double time = _thermostat.TimeAt(length);
        Integrator scout = ScoutTo(time);
        if (!Leave(scout.AdvanceTo(time, stop), scout))
        {
            return false;
        }

        _sums.Length = length;
        return true;
    }

    /// <summary>What the run has measured so far.</summary>
    public RunRecord Record() => _sums.ToRecord();

    /// <summary>
    /// All that decides the run's future, for <see cref="Restore"/>. Its size does not grow beyond the first 512 samples.
    /// </summary>
    public byte[] Save()
    {
        using var stream = new MemoryStream();
        using var writer = new BinaryWriter(stream);
        _integrator.Write(writer);
        _thermostat.Write(writer);
        return new Checkpoint(_sums, stream.ToArray()).ToBytes();
    }

    private void TakeSample()
    {
        double length = _thermostat.LengthAt(_sums.Samples + 1);
        bool isAveraged = length > _settings.BurnIn;
        _thermostat.Describe(_observer.Sample);
        _sums.Add(length, isAveraged ? _observer.Measure(_sums.Averaged) : _observer.MeasureState(), isAveraged);
    }

    // A step that ends at this time must leave no trace in the trajectory, or a lengthened run would differ from a longer one.
    private Integrator ScoutTo(double time)
    {
        if (time <= _integrator.Time)
        {
            return _integrator;
        }

        if (_scout?.Time != time)
        {
            _scout = (_integrator.Fork(), time);
        }

        return _scout.Value.Integrator;
    }

    private Snapshot TakeSnapshot(Integrator integrator)
    {
        integrator.Evaluate();
        ReadOnlySpan<double> sample = _observer.MeasureState();
        (Packet[] fermions, Packet[] thermometer) = _equations.Read(integrator.State);
        double[] occupations = sample.Slice(ObservableLayout.FirstOccupation, _layout.Levels).ToArray();
        return new Snapshot(fermions, thermometer, occupations, sample[ObservableLayout.Energy]);
    }

    private bool Leave(Progress progress, Integrator integrator)
    {
        _sums.Latest = TakeSnapshot(integrator);
        return progress == Progress.Stalled
            ? throw new RunFailedException(StallDiagnosis.Explain(_settings, Length, _equations))
            : progress == Progress.Arrived;
    }
}
