namespace OrleansThermostat.Physics.Ensembles.FewBody;

/// <summary>The canonical averages over some of the states, in oscillator units. No exponential overflows however cold they are.</summary>
/// <param name="Temperature">T, above 0.</param>
/// <param name="FreeEnergy">−T ln Z of these states; infinite for none.</param>
/// <param name="Energy">The mean.</param>
/// <param name="Variance">Of the energy.</param>
/// <param name="Turns">⟨L_z⟩.</param>
/// <param name="SquaredRadii">Σ⟨r²⟩.</param>
internal readonly record struct PartialEnsemble(
    double Temperature, double FreeEnergy, double Energy, double Variance, double Turns, double SquaredRadii)
{
    public static PartialEnsemble None { get; } = new() { FreeEnergy = double.PositiveInfinity };

    public bool IsEmpty => double.IsPositiveInfinity(FreeEnergy);

    /// <summary>The states of both.</summary>
    public static PartialEnsemble operator +(PartialEnsemble first, PartialEnsemble second)
    {
        (PartialEnsemble major, PartialEnsemble minor) = first.FreeEnergy <= second.FreeEnergy ? (first, second) : (second, first);
        double ratio = minor.IsEmpty ? 0 : Math.Exp((major.FreeEnergy - minor.FreeEnergy) / major.Temperature);
        if (ratio == 0)
        {
            return major;
        }

        double share = ratio / (1 + ratio), gap = minor.Energy - major.Energy;
        return new(
            major.Temperature,
            major.FreeEnergy - major.Temperature * Math.Log(1 + ratio),
            major.Energy + share * gap,
            double.Lerp(major.Variance, minor.Variance, share) + share * (1 - share) * gap * gap,
            double.Lerp(major.Turns, minor.Turns, share),
            double.Lerp(major.SquaredRadii, minor.SquaredRadii, share));
    }

    public static PartialEnsemble Sum(IEnumerable<PartialEnsemble> parts) => parts.Aggregate(None, (sum, part) => sum + part);

    /// <summary>These states, each with any number of quanta more in a mode of this frequency and this angular momentum.</summary>
    public PartialEnsemble WithOscillator(double frequency, double turns)
    {
        double boltzmann = Math.Exp(-frequency / Temperature), quanta = boltzmann / (1 - boltzmann);
        return new(
            Temperature, FreeEnergy + Temperature * Math.Log(1 - boltzmann), Energy + frequency * quanta,
            Variance + frequency * frequency * quanta * (1 + quanta), Turns + turns * quanta, SquaredRadii + quanta);
    }

    /// <summary>These states with as much more energy and angular momentum.</summary>
    public PartialEnsemble Raised(double energy, double turns) => this with
    {
        FreeEnergy = FreeEnergy + energy,
        Energy = Energy + energy,
        Turns = Turns + turns,
        SquaredRadii = SquaredRadii + turns,
    };
}
