namespace OrleansThermostat.Grains.Dispatch;

/// <summary>How many more runs of one sweep a silo wants, in three degrees of urgency. Each includes the one before.</summary>
/// <param name="Idle">For threads that have nothing to do.</param>
/// <param name="Fair">For the sweep's fair share of the threads. Negative if the silo holds more than that.</param>
/// <param name="Ahead">So that each thread of that share has its next run at hand.</param>
/// <param name="Crowded">Whether the silo holds more runs, of all sweeps, than it has threads.</param>
[GenerateSerializer, Immutable, Alias("Demand")]
internal readonly record struct RunDemand(
    [property: Id(0)] int Idle, [property: Id(1)] int Fair, [property: Id(2)] int Ahead, [property: Id(3)] bool Crowded)
{
    /// <param name="threads">The silo's.</param>
    /// <param name="held">The runs it holds of this sweep.</param>
    /// <param name="heldOfOthers">The runs it holds of each other sweep.</param>
    public static RunDemand Of(int threads, int held, int[] heldOfOthers)
    {
        int others = heldOfOthers.Sum();
        int sweeps = 1 + heldOfOthers.Count(runs => runs > 0);
        int share = Math.Max((threads + sweeps - 1) / sweeps, threads - others);
        return new RunDemand(Math.Max(0, threads - others - held), share - held, 2 * share - held, held + others > threads);
    }

    /// <summary>How many of the available runs to give the silo. Other silos' more urgent wishes come first.</summary>
    public int Grant(int available, int idleElsewhere, int fairElsewhere) => Math.Max(
        Math.Min(Idle, available),
        Math.Max(Math.Min(Fair, available - idleElsewhere), Math.Min(Ahead, available - fairElsewhere)));

    /// <summary>Whether a run that waits here is needed more urgently elsewhere.</summary>
    public bool ShouldGiveBack(int available, int idleElsewhere, int fairElsewhere) =>
        Crowded && (available < idleElsewhere || (Fair < 0 && available < fairElsewhere));

    /// <summary>The demand that is left once the silo has these runs as well.</summary>
    public RunDemand After(int granted) => this with { Idle = Math.Max(0, Idle - granted), Fair = Fair - granted, Ahead = Ahead - granted };
}
