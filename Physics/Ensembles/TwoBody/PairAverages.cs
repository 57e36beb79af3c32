namespace OrleansThermostat.Physics.Ensembles.TwoBody;

/// <summary>Canonical averages of two fermions: their relative motion, and the centre of mass in closed form.</summary>
/// <param name="Energy">Ground state included.</param>
/// <param name="HeatCapacity">In k_B.</param>
/// <param name="MeanSquaredRadius">Of one fermion.</param>
internal sealed record PairAverages(double Energy, double HeatCapacity, double MeanSquaredRadius)
{
    // In T above the ceiling: further waves have no weight.
    private const double Reach = 40;

    private static readonly IdealGas OneOscillator = new(1);

    public static PairAverages Of(RelativeSpectrum spectrum, double temperature)
    {
        Part[] parts = [.. Parts(spectrum, temperature)];
        double sum = parts.Sum(part => part.Weight);
        double Mean(Func<Part, double> value) => parts.Sum(part => part.Weight * value(part)) / sum;
        double excitation = Mean(part => part.Excitation);
        double variance = Mean(part => Math.Pow(part.Excitation - excitation, 2) + part.Variance);

        // r₁² + r₂² = 2R² + r²/2, and 2⟨R²⟩ is the energy of the centre of mass.
        int dimensions = spectrum.System.Dimensions;
        double centre = dimensions * OneOscillator.Energy(temperature);
        return new PairAverages(
            spectrum.Ladders[0].Levels[0].Energy + excitation + centre,
            variance / (temperature * temperature) + dimensions * OneOscillator.HeatCapacity(temperature),
            (centre + Mean(part => part.SquaredDistance) / 2) / 2);
    }

    /// <summary>Above the ceiling, where the force matters least, the levels go on with the oscillator's spacings.</summary>
    private static IEnumerable<Part> Parts(RelativeSpectrum spectrum, double temperature)
    {
        double ground = spectrum.Ladders[0].Levels[0].Energy;
        double Boltzmann(double energy) => Math.Exp((ground - energy) / temperature);

        // An endless ladder of spacing 2 is one oscillator. Each unit of energy adds 2 to ⟨r²⟩.
        double rungs = OneOscillator.Excitation(temperature / 2);
        Part Endless(int degeneracy, RelativeLevel below, double spacing)
        {
            double first = Math.Max(below.Energy + spacing, spectrum.Ceiling), mean = first + 2 * rungs;
            return new(
                degeneracy * Boltzmann(first) * (1 + rungs), mean - ground, 4 * rungs * (1 + rungs),
                below.SquaredDistance + 2 * (mean - below.Energy));
        }

        foreach (Ladder ladder in spectrum.Ladders)
        {
            foreach (RelativeLevel level in ladder.Levels)
            {
                yield return new(ladder.Degeneracy * Boltzmann(level.Energy), level.Energy - ground, 0, level.SquaredDistance);
            }

            yield return Endless(ladder.Degeneracy, ladder.Levels[^1], spacing: 2);
        }

        Ladder last = spectrum.Ladders[^1];
        double lowest = Math.Max(spectrum.Stride, spectrum.Ceiling - last.Levels[0].Energy);
        for (int beyond = 0; beyond < Reach * temperature; beyond += spectrum.Stride)
        {
            int degeneracy = RelativeSpectrum.Degeneracy(spectrum.System.Dimensions, last.AngularMomentum + spectrum.Stride + beyond);
            yield return Endless(degeneracy, last.Levels[0], lowest + beyond);
        }
    }

    private readonly record struct Part(double Weight, double Excitation, double Variance, double SquaredDistance);
}
