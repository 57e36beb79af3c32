using OrleansThermostat.Physics.Sampling;

namespace OrleansThermostat.Physics.Walks;

/// <summary>The pairs of walkers of one walk. Both of a pair start at one position, so the product of their weights estimates f².</summary>
internal interface IPopulation
{
    /// <summary>ln R so far: the sum over the steps of ln of the mean weight.</summary>
    double LogWeight { get; }

    /// <summary>What the floor under the residual has taken from ln R, where that is counted.</summary>
    double Clipped => 0;

    /// <summary>Starts from positions that were drawn from the guide's determinants, which must still be in their place.</summary>
    /// <param name="drawn">From |Φ|².</param>
    /// <param name="random">For the whole walk.</param>
    /// <param name="steps">That the walk is going to take.</param>
    void Start(Configurations drawn, RandomStream random, int steps);

    /// <summary>Does the next part of a start that takes too long to do without a pause.</summary>
    /// <returns>False once there is none left.</returns>
    bool ContinueStart() => false;

    /// <summary>Takes every walker one step back, under the guide as it now is.</summary>
    /// <param name="stepsLeft">This one included.</param>
    /// <param name="guideIsNew">False if the guide is that of the step before.</param>
    void Step(int stepsLeft, bool guideIsNew);

    /// <summary>What a finished walk says of the state at its start.</summary>
    WalkedState Finish(Configurations drawn);
}

/// <summary>The correlated state at a sample's own time, as one walk has seen it. Valid until the next walk.</summary>
/// <param name="Positions">The walkers' starts, with their descendants' weights, whose mean is R.</param>
/// <param name="LogCorrelation">ln R.</param>
internal readonly record struct WalkedState(Configurations Positions, double LogCorrelation)
{
    /// <summary>By species and shell, the fermions in the lowest shells; null with the plain guide, and without occupations.</summary>
    public double[]? Shells { get; init; }

    /// <summary>The determinants' own estimate of the same on the same positions, where those are as they were drawn.</summary>
    public double[]? UncorrectedShells { get; init; }
}
