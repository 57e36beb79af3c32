using OrleansThermostat.Physics.Integration;
using OrleansThermostat.Physics.Methods;
using OrleansThermostat.Physics.Methods.Samplers;
using OrleansThermostat.Physics.Plans;
using OrleansThermostat.Physics.Vectors;

namespace OrleansThermostat.Physics.Runs;

/// <summary>One run: its method's sampler, and the sums of what that has measured.</summary>
/// <remarks>
/// However it is stopped, saved, restored or lengthened, it ends with the same bits as a run that went straight through.
/// One thread at a time may use it, except that <see cref="Length"/> and the counters can be read while it advances.
/// </remarks>
public sealed class Simulation
{
    private readonly RunSettings _settings;
    private readonly ISampler _sampler;
    private readonly RunSums _sums;

    /// <summary>Starts a run.</summary>
    /// <exception cref="ArgumentException">A setting is outside its range.</exception>
    /// <exception cref="RunFailedException">The given start is no Slater determinant.</exception>
    public Simulation(RunSettings settings)
        : this(RunPlan.Of(settings.Validated(), Defaults.Current))
    {
    }

    internal Simulation(RunPlan plan)
    {
        _settings = plan.Settings;
        _sampler = _settings.Method.CreateSampler(plan);
        if (_sampler.Start() is { } problem)
        {
            throw new RunFailedException(problem);
        }

        double[] numbers = [.. _sampler.MeasureLeading()];
        _sums = new RunSums(plan, numbers, _sampler.Snapshot());
    }

    private Simulation(RunSums sums, BinaryReader samplerState)
    {
        (_settings, _sums) = (sums.Plan.Settings, sums);
        _sampler = _settings.Method.CreateSampler(sums.Plan);
        _sampler.Read(samplerState);
    }

    /// <summary>The cycles or samples done, burn-in included.</summary>
    public double Length => _sums.Length;

    /// <summary>The periods of the trap done in real time; 0 for a method that counts samples.</summary>
    public double Cycles => _settings.Method.Length.InCycles(Length) ?? 0;

    /// <summary>How often the equations of motion have been evaluated for the samples, walks apart.</summary>
    public long Derivatives => _sampler.Derivatives;

    /// <summary>The steps that the integrator has had to repeat shorter.</summary>
    public long RejectedSteps => _sampler.RejectedSteps;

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
        return Checkpoint.ReadWhole(samplerState, reader => new Simulation(sums, reader));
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

        _sums.RequireFinite();
        if (Length >= length)
        {
            return true;
        }

        Progress progress = Progress.Arrived;
        while (progress == Progress.Arrived && _sampler.LengthAt(_sums.Samples + 1) <= length)
        {
            progress = TakeNextSample(stop);
        }

        // In real time a length may lie between two samples.
        progress = progress == Progress.Arrived ? _sampler.LookAheadTo(length, stop) : progress;
        _sums.Latest = _sampler.Snapshot();
        if (progress == Progress.Arrived)
        {
            _sums.Length = length;
        }

        return progress == Progress.Stalled ? throw new RunFailedException(_sampler.WhyStalled(Length)) : progress == Progress.Arrived;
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
        _sampler.Write(writer);
        return new Checkpoint(_sums, stream.ToArray()).ToBytes();
    }

    private Progress TakeNextSample(CancellationToken stop)
    {
        long sample = _sums.Samples + 1;
        Progress progress = _sampler.AdvanceTo(sample, stop);
        if (progress == Progress.Arrived)
        {
            double length = _sampler.LengthAt(sample);
            bool isAveraged = length > _settings.BurnIn;
            ReadOnlySpan<double> numbers = isAveraged ? _sampler.Measure(_sums.Averaged) : _sampler.MeasureLeading();
            _sums.Add(length, numbers, isAveraged, _sampler.Positions);
            _sums.RequireFinite();
        }

        return progress;
    }
}
