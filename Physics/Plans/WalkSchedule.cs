namespace OrleansThermostat.Physics.Plans;

/// <summary>When a run's samples get walks, and the equal steps into which those cut the cooling time 1/2T.</summary>
/// <param name="Steps">In the cooling time.</param>
/// <param name="Shift">The colder walk has this many steps more, and the hotter one as many fewer.</param>
/// <param name="Step">h, in imaginary time.</param>
/// <param name="Pairs">Of walkers; a multiple of <see cref="PairsInAVector"/>.</param>
/// <param name="Every">The samples from one walk to the next.</param>
/// <param name="PositionsEvery">
/// The walks from one that also starts from the sample's own time, for all but the energy, to the next.
/// </param>
internal sealed record WalkSchedule(int Steps, int Shift, double Step, int Pairs, int Every, int PositionsEvery)
{
    public const int PairsInAVector = 8;

    /// <summary>Null with the plain guide.</summary>
    public SoftWalk? Soft { get; init; }

    public double LongestTime => (Steps + Shift) * Step;

    public static int InWholeVectors(double pairs) => PairsInAVector * (int)Math.Ceiling(pairs / PairsInAVector);
}
