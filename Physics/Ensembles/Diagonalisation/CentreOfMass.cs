namespace OrleansThermostat.Physics.Ensembles.Diagonalisation;

/// <summary>
/// Heats the centre of mass from its ground state to a temperature. A thermal oscillator is its ground state displaced at random in
/// phase space, so all the fermions are displaced together, by a Gaussian amount that is worth ν = n̄/N quanta to each.
/// </summary>
internal sealed class CentreOfMass(int fermions, double temperature)
{
    private static readonly IdealGas OneOscillator = new(1);

    private readonly double _ν = OneOscillator.Excitation(temperature) / fermions;

    public double Excitation => OneOscillator.Excitation(temperature);

    public double HeatCapacity => OneOscillator.HeatCapacity(temperature);

    public double SquaredPositions(OneBodyMatrix cold) => cold.SquaredPositions(_ν);

    // The displacement is a loss that keeps each quantum with probability η = 1/(1 + ν), followed by a gain of 1/η. Both act on
    // the generating function Σ p_n zⁿ by substitution, which Horner's rule carries out with positive weights.
    public double[] Occupations(OneBodyMatrix cold, int levels)
    {
        double η = 1 / (1 + _ν);
        double[] lost = new double[cold.Orbitals];
        for (int m = cold.Orbitals - 1; m >= 0; m--)
        {
            // Times 1 − η + ηz, plus p_m.
            for (int k = lost.Length - 1; k >= 0; k--)
            {
                lost[k] = (1 - η) * lost[k] + (k > 0 ? η * lost[k - 1] : cold.Row(m)[^1]);
            }
        }

        double[] gained = new double[levels];
        for (int k = lost.Length - 1; k >= 0; k--)
        {
            // Times z, plus the k-th coefficient, times η/(1 − (1 − η)z).
            double shifted = lost[k], below = 0;
            for (int n = 0; n < levels; n++)
            {
                below = η * shifted + (1 - η) * below;
                (shifted, gained[n]) = (gained[n], below);
            }
        }

        return gained;
    }

    // The even density is smeared with a Gaussian of variance ν. That is done on its cosine series, which also holds as ν → 0.
    public double[] Density(OneBodyMatrix cold, IReadOnlyList<double> positions)
    {
        double reach = Oscillator.Reach(cold.Orbitals), highestWaveNumber = 2 * reach, step = Math.PI / highestWaveNumber;
        double halfPeriod = reach + 9 * Math.Sqrt(_ν), waveStep = Math.PI / halfPeriod;
        double[] samples = [.. Enumerable.Range(0, (int)(reach / step) + 1).Select(point => step * cold.Density(point * step))];
        double[] series =
        [
            .. Enumerable.Range(0, (int)(highestWaveNumber / waveStep) + 1).Select(term => term * waveStep)
                .Select(k => CosineSum(samples, k * step) * Math.Exp(-0.5 * _ν * k * k) / (2 * halfPeriod)),
        ];
        return [.. positions.Select(x => Math.Abs(x) < halfPeriod ? CosineSum(series, x * waveStep) : 0)];
    }

    /// <summary>Σ c_|j| cos jθ over positive and negative j.</summary>
    private static double CosineSum(double[] coefficients, double angle) =>
        2 * coefficients.Select((coefficient, j) => coefficient * Math.Cos(j * angle)).Sum() - coefficients[0];
}
