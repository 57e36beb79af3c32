using OrleansThermostat.Physics.Integration;
using OrleansThermostat.Physics.Problems;
using OrleansThermostat.Physics.Runs;
using OrleansThermostat.Physics.Sampling;

namespace OrleansThermostat.Physics.Methods.Samplers;

/// <summary>What gives a run its samples. The run keeps the sums, and knows nothing else of how they come about.</summary>
/// <remarks>
/// A sampler must stop promptly when asked, and go on to the same bits, whether in memory or after <see cref="Write"/> and
/// <see cref="Read"/>. A sample's numbers are those of the plan's observables in their order, and the first is the energy.
/// </remarks>
internal interface ISampler
{
    /// <summary>How often it has evaluated equations of motion. Another thread may read its counters while it advances.</summary>
    long Derivatives => 0;

    /// <summary>The steps that it has had to repeat shorter.</summary>
    long RejectedSteps => 0;

    /// <summary>Weighted positions of the sample that it has last measured, for the shots; null for a sample without any.</summary>
    Configurations? Positions => null;

    /// <summary>Takes the first state of a new run.</summary>
    /// <returns>Why it cannot, or null.</returns>
    Problem? Start();

    /// <summary>The run's length at a sample, counted from 1.</summary>
    double LengthAt(long sample) => sample;

    /// <summary>Moves on to the next sample. After <see cref="Progress.Stopped"/>, the same call continues the work.</summary>
    Progress AdvanceTo(long sample, CancellationToken stop);

    /// <summary>Finds the state at a length before the next sample, for <see cref="Snapshot"/> alone. No later sample may notice.</summary>
    Progress LookAheadTo(double length, CancellationToken stop) => Progress.Arrived;

    /// <summary>Says why it has returned <see cref="Progress.Stalled"/> in a run of this length, and what to change.</summary>
    Problem WhyStalled(double length) => new($"The run cannot go on after a length of {length:0.##}.");

    /// <summary>All numbers of the sample at which it has just arrived. They are valid until the next call.</summary>
    /// <param name="index">The samples that are in the averages before this one.</param>
    ReadOnlySpan<double> Measure(long index);

    /// <summary>At least the energies and the occupations, for the series of a state that is not averaged.</summary>
    ReadOnlySpan<double> MeasureLeading();

    /// <summary>The state to which it has last moved or looked ahead.</summary>
    Snapshot Snapshot();

    /// <summary>Stores all that decides its future.</summary>
    void Write(BinaryWriter writer);

    /// <summary>Takes what <see cref="Write"/> stored, in place of <see cref="Start"/>.</summary>
    void Read(BinaryReader reader);
}
