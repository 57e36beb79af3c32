using OrleansThermostat.Physics.Methods;
using OrleansThermostat.Physics.Problems;
using OrleansThermostat.Physics.Sampling;
using OrleansThermostat.Physics.Statistics;
using OrleansThermostat.Physics.Systems;

namespace OrleansThermostat.Physics.Runs;

/// <summary>All that a run has measured: its block sums, its thinned series, its shots, and its first and latest state.</summary>
/// <remarks>It knows nothing of what gave the samples, so a reduction reads it from a checkpoint without building a sampler.</remarks>
internal sealed class RunSums
{
    private readonly ObservableLayout _layout;
    private readonly BlockAccumulator _blocks;
    private readonly TimeSeries _series;
    private readonly ShotReservoir? _shots;
    private double _length;

    /// <summary>The sums of a run that is at its start.</summary>
    /// <param name="plan">The run's.</param>
    /// <param name="numbers">The leading numbers of a sample, for the first state.</param>
    /// <param name="start">That state.</param>
    public RunSums(RunPlan plan, ReadOnlySpan<double> numbers, Snapshot start)
        : this(plan, slots: null, start) => _series.Add(0, 0, numbers);

    private RunSums(RunPlan plan, int? slots, Snapshot start)
    {
        (Plan, Initial, Latest) = (plan, start, start);
        _layout = ObservableLayout.Of(plan);
        _blocks = new BlockAccumulator(_layout.Width, slots ?? BlockAccumulator.SlotsFor(_layout.Width));
        _series = new TimeSeries(_layout);
        _shots = plan.Settings.Shots > 0 ? new ShotReservoir(plan.Settings) : null;
    }

    public RunPlan Plan { get; }

    /// <summary>The samples taken, burn-in included.</summary>
    public long Samples { get; private set; }

    /// <summary>The samples after the burn-in.</summary>
    public long Averaged => _blocks.Count;

    /// <summary>The cycles or samples done. Another thread may read it while the run advances.</summary>
    public double Length
    {
        get => Volatile.Read(ref _length);
        set => Volatile.Write(ref _length, value);
    }

    public double? MeanEnergy => Averaged > 0 ? _blocks.Mean(ObservableLayout.Energy) : null;

    public Snapshot Initial { get; }

    public Snapshot Latest { get; set; }

    /// <summary>Reads what <see cref="Write"/> stored of a run with this plan.</summary>
    public static RunSums Read(BinaryReader reader, RunPlan plan)
    {
        Trap trap = plan.Settings.System.Trap;
        (int slots, long samples, double length) = (reader.ReadInt32(), reader.ReadInt64(), reader.ReadDouble());
        (Snapshot initial, Snapshot latest) = (reader.ReadSnapshot(trap), reader.ReadSnapshot(trap));

        // A damaged plan could ask for any amount of memory, but whole sums hold at least one row of its width.
        if (ObservableLayout.Of(plan).Width > reader.BaseStream.Length / sizeof(double))
        {
            throw new EndOfStreamException();
        }

        var sums = new RunSums(plan, slots, initial) { Samples = samples, Length = length, Latest = latest };
        sums._series.Read(reader);
        sums._blocks.Read(reader);
        sums._shots?.Read(reader);
        return sums;
    }

    public void Write(BinaryWriter writer)
    {
        writer.Write(_blocks.Slots);
        writer.Write(Samples);
        writer.Write(Length);
        writer.Write(Initial, Plan.Settings.System.Trap);
        writer.Write(Latest, Plan.Settings.System.Trap);
        _series.Write(writer);
        _blocks.Write(writer);
        _shots?.Write(writer);
    }

    /// <summary>Takes the next sample. One of the burn-in needs only its leading numbers, and enters only the series.</summary>
    public void Add(double length, ReadOnlySpan<double> numbers, bool isAveraged, Configurations? positions)
    {
        _series.Add(++Samples, length, numbers);
        if (isAveraged)
        {
            if (positions is not null)
            {
                _shots?.Offer(positions, sample: Averaged);
            }

            _blocks.Add(numbers);
        }

        Length = length;
    }

    /// <exception cref="RunFailedException">A sample has spoilt the sums, which no later one can mend.</exception>
    public void RequireFinite()
    {
        if (!_blocks.IsFinite)
        {
            ProblemText orStep = Plan.Walk is null ? (ProblemText)$"" : $", or {SettingName.WalkStep}";
            throw new RunFailedException(new Problem(
                $"The measured values are no longer finite after {Length:0.##} {Plan.Settings.Method.Length.Name}. "
                + $"Lower the strength of the forces{orStep}."));
        }
    }

    public RunRecord ToRecord() =>
        new(Length, _layout, _blocks.ToSums(), new RunTrace(Initial, Latest, _series.ToArray())) { Plan = Plan, Shots = _shots?.Copy() };
}
