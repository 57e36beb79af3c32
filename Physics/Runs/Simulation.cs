using OrleansThermostat.Physics.Dynamics;
using OrleansThermostat.Physics.Integration;
using OrleansThermostat.Physics.Methods;
using OrleansThermostat.Physics.Packets;
using OrleansThermostat.Physics.Plans;
using OrleansThermostat.Physics.Statistics;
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
    private readonly RunPlan _plan;
    private readonly RunSettings _settings;
    private readonly ObservableLayout _layout;
    private readonly EquationsOfMotion _equations;
    private readonly Integrator _integrator;
    private readonly IThermostat _thermostat;
    private readonly Observer _observer;
    private readonly BlockAccumulator _sums;
    private readonly TimeSeries _series = new();
    private Snapshot _initial = null!;
    private Snapshot _latest = null!;
    private (Integrator Integrator, double Time)? _scout;
    private long _samples;
    private double _length;

    /// <summary>Starts a run.</summary>
    /// <exception cref="ArgumentException">A setting is outside its range.</exception>
    /// <exception cref="RunFailedException">The given start is no Slater determinant.</exception>
    public Simulation(RunSettings settings)
        : this(RunPlan.Of(settings.Validated(), Defaults.Current))
    {
    }

    internal Simulation(RunPlan plan)
        : this(plan, slots: null)
    {
        StartingPackets.Write(plan.Settings, _equations, _integrator.State);
        if (!_thermostat.TryStart())
        {
            throw new RunFailedException(
                "The fermions' start packets are linearly dependent, or too nearly so. Move them further apart in position or momentum.");
        }

        _series.Add(0, 0, _observer.MeasureState(), _layout.Levels);
        _initial = _latest = TakeSnapshot(_integrator);
    }

    private Simulation(RunPlan plan, int? slots)
    {
        (_plan, _settings) = (plan, plan.Settings);
        _equations = new EquationsOfMotion(plan.Dynamics);
        _integrator = new Integrator(_equations, _settings.Numerics!.Tolerance);
        _thermostat = _settings.Method.CreateThermostat(plan, _equations, _integrator);
        _observer = new Observer(plan, _equations);
        _layout = _observer.Layout;
        _sums = new BlockAccumulator(_layout.Width, slots ?? BlockAccumulator.SlotsFor(_layout.Width));
    }

    /// <summary>The cycles or samples done, burn-in included.</summary>
    public double Length => Volatile.Read(ref _length);

    /// <summary>The periods of the trap done in real time; 0 for a method that counts samples.</summary>
    public double Cycles => _settings.Method.Length.InCycles(Length) ?? 0;

    /// <summary>How often the equations of motion have been evaluated for the samples, walks apart.</summary>
    public long Derivatives => _integrator.Derivatives;

    /// <summary>The steps that the integrator has had to repeat shorter.</summary>
    public long RejectedSteps => _integrator.RejectedSteps;

    /// <summary>
    /// The fermions' mean energy so far, in ħω and without a walk's correction; null until there is a sample after the burn-in.
    /// </summary>
    public double? MeanEnergy => _sums.Count > 0 ? _sums.Mean(ObservableLayout.Energy) : null;

    /// <summary>All of this machine that decides the run's last bits; see <see cref="Processor.Description"/>.</summary>
    public string Machine { get; } = Processor.Description;

    /// <summary>Continues a run from what <see cref="Save"/> returned. The settings must be those that it was started with.</summary>
    /// <remarks>What the settings leave open stays as it was when the run began, whatever the defaults are now.</remarks>
    /// <exception cref="InvalidDataException">The bytes are damaged, or belong to a run whose other setting the message names.</exception>
    /// <exception cref="NotSupportedException">A newer version wrote the checkpoint.</exception>
    public static Simulation Restore(RunSettings settings, byte[] checkpoint)
    {
        settings.Validated();
        using var reader = new BinaryReader(new MemoryStream(checkpoint));
        try
        {
            var header = CheckpointHeader.Read(reader, settings);
            var simulation = new Simulation(header.Plan, header.Slots);
            simulation.Read(reader, header.Format);
            header.CheckGrid(settings, simulation._initial);
            return reader.BaseStream.Position == checkpoint.Length ? simulation : throw new EndOfStreamException();
        }
        catch (Exception error) when (error is EndOfStreamException or OverflowException or ArgumentException or OutOfMemoryException)
        {
            throw new InvalidDataException("The checkpoint is damaged, or belongs to a run with other settings.", error);
        }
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

        while (_thermostat.LengthAt(_samples + 1) <= length)
        {
            Progress progress = _thermostat.AdvanceTo(_samples + 1, stop);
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

        Volatile.Write(ref _length, length);
        return true;
    }

    /// <summary>What the run has measured so far.</summary>
    public RunRecord Record() =>
        new(Length, _layout, _sums.ToSums(), new RunTrace(_initial, _latest, _series.ToArray())) { Plan = _plan };

    /// <summary>
    /// All that decides the run's future, for <see cref="Restore"/>. Its size does not grow beyond the first 512 samples.
    /// </summary>
    public byte[] Save()
    {
        using var stream = new MemoryStream();
        using var writer = new BinaryWriter(stream);
        CheckpointHeader.Write(writer, _plan, _sums.Slots);
        writer.Write(_samples);
        writer.Write(_length);
        _integrator.Write(writer);
        writer.Write(_initial, _settings.System.Dimensions);
        writer.Write(_latest, _settings.System.Dimensions);
        _series.Write(writer);
        _sums.Write(writer);
        _thermostat.Write(writer);
        return stream.ToArray();
    }

    private void Read(BinaryReader reader, int format)
    {
        _samples = reader.ReadInt64();
        _length = reader.ReadDouble();
        _integrator.Read(reader, withIntegrals: format > 1);
        _initial = reader.ReadSnapshot(_settings.System.Dimensions);
        _latest = reader.ReadSnapshot(_settings.System.Dimensions);
        _series.Read(reader);
        _sums.Read(reader);
        if (format > 1)
        {
            _thermostat.Read(reader);
        }
    }

    private void TakeSample()
    {
        double length = _thermostat.LengthAt(++_samples);
        bool averaged = length > _settings.BurnIn;
        _thermostat.Describe(_observer.Sample);
        ReadOnlySpan<double> sample = averaged ? _observer.Measure(_sums.Count) : _observer.MeasureState();
        _series.Add(_samples, length, sample, _layout.Levels);
        if (averaged)
        {
            _sums.Add(sample);
        }

        Volatile.Write(ref _length, length);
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
        _latest = TakeSnapshot(integrator);
        return progress == Progress.Stalled
            ? throw new RunFailedException(StallDiagnosis.Explain(_settings, Length, _equations))
            : progress == Progress.Arrived;
    }
}
