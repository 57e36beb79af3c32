namespace OrleansThermostat.Physics.Ensembles.TwoBody;

/// <summary>Canonical averages of two fermions: their relative motion, and the centre of mass in closed form.</summary>
/// <param name="Energy">Ground state included.</param>
/// <param name="HeatCapacity">In k_B.</param>
/// <param name="MeanSquaredRadius">Of one fermion.</param>
/// <param name="FreeEnergy">−T ln Z.</param>
/// <param name="AngularMomentum">⟨L_z⟩; 0 without a magnetic field.</param>
internal sealed record PairAverages(double Energy, double HeatCapacity, double MeanSquaredRadius, double FreeEnergy, double AngularMomentum)
{
    // In T above the ceiling: further waves have no weight.
    private const double Reach = 40;

    private static readonly IdealGas OneOscillator = new(1);

    public static PairAverages Of(RelativeSpectrum spectrum, double temperature)
    {
        double ground =
            spectrum.Ladders.Min(ladder => ladder.Levels[0].Energy - Math.Abs(spectrum.System.Rotation) * ladder.AngularMomentum);
        Part[] parts = [.. Parts(spectrum, ground, temperature)];
        double sum = parts.Sum(part => part.Weight);
        double Mean(Func<Part, double> value) => parts.Sum(part => part.Weight * value(part)) / sum;
        double excitation = Mean(part => part.Excitation);
        double variance = Mean(part => Math.Pow(part.Excitation - excitation, 2) + part.Variance);

        // The centre of mass is one free fermion, with 2⟨R²⟩ for its ⟨r²⟩, and r₁² + r₂² = 2R² + r²/2.
        var centre = new FreeGas(spectrum.System with { Species = [1] });
        return new PairAverages(
            ground + excitation + centre.Energy(temperature),
            variance / (temperature * temperature) + centre.HeatCapacity(temperature),
            (centre.MeanSquaredRadius(temperature) + Mean(part => part.SquaredDistance) / 2) / 2,
            ground - temperature * Math.Log(sum) + centre.FreeEnergy(temperature),
            Mean(part => part.Turns) + centre.AngularMomentum(temperature));
    }

    /// <summary>Above the ceiling, where the force matters least, the levels go on with the oscillator's spacings.</summary>
    private static IEnumerable<Part> Parts(RelativeSpectrum spectrum, double ground, double temperature)
    {
        double rotation = spectrum.System.Rotation;
        IEnumerable<Part> States(int l, double energy, double rungs, double squaredDistance) =>
            from states in spectrum.StatesOf(l)
            let lowest = energy - rotation * states.Turns - ground
            select new Part(
                states.Count * Math.Exp(-lowest / temperature) * (1 + rungs), lowest + 2 * rungs, 4 * rungs * (1 + rungs), squaredDistance,
                states.Turns);

        // An endless ladder of spacing 2 is one oscillator. Each unit of energy adds 2 to ⟨r²⟩.
        double climbed = OneOscillator.Excitation(temperature / 2);
        IEnumerable<Part> Endless(int l, RelativeLevel below, double spacing)
        {
            double first = Math.Max(below.Energy + spacing, spectrum.Ceiling);
            return States(l, first, climbed, below.SquaredDistance + 2 * (first + 2 * climbed - below.Energy));
        }

        IEnumerable<Part> Solved(Ladder ladder) => ladder.Levels
            .SelectMany(level => States(ladder.AngularMomentum, level.Energy, rungs: 0, level.SquaredDistance))
            .Concat(Endless(ladder.AngularMomentum, ladder.Levels[^1], spacing: 2));

        Ladder last = spectrum.Ladders[^1];
        double gap = Math.Max(spectrum.Stride, spectrum.Ceiling - last.Levels[0].Energy);
        IEnumerable<int> further = Enumerable.Range(0, (int)Math.Ceiling(Reach * temperature / (1 - Math.Abs(rotation)) / spectrum.Stride));
        return spectrum.Ladders.SelectMany(Solved).Concat(further.SelectMany(wave =>
            Endless(last.AngularMomentum + spectrum.Stride * (wave + 1), last.Levels[0], gap + spectrum.Stride * wave)));
    }

    private readonly record struct Part(double Weight, double Excitation, double Variance, double SquaredDistance, int Turns);
}
