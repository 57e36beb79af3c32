using OrleansThermostat.Physics.Dynamics;

namespace OrleansThermostat.Physics.Ensembles.Diagonalisation;

/// <summary>Two fermions as an oscillator in (x₁ + x₂)/√2 and one in x = (x₁ − x₂)/√2, on which alone the force acts.</summary>
internal sealed class PairBasis
{
    // ⟨a, P − a | P − r, r⟩ by the pair's quanta P, its relative quanta r and the first fermion's level a.
    private readonly double[][][] _brackets;

    public PairBasis(PairForce force, int mostQuanta)
    {
        _brackets = new double[mostQuanta + 1][][];
        _brackets[0] = [[1]];
        for (int quanta = 1; quanta <= mostQuanta; quanta++)
        {
            _brackets[quanta] = Raise(_brackets[quanta - 1]);
        }

        Potential = force.Strength == 0 ? Rows.Zero(mostQuanta + 1, mostQuanta + 1) : Integrate(force, mostQuanta + 1);
    }

    /// <summary>⟨r|V₀ exp(−2x²/r₀²)|r′⟩.</summary>
    public double[][] Potential { get; }

    /// <summary>The amplitude of an odd number of relative quanta in the determinant of two levels.</summary>
    public double Amplitude(int lower, int upper, int relative) => Math.Sqrt(2) * _brackets[lower + upper][relative][lower];

    // P |c, r⟩ = √c C†|c − 1, r⟩ + √r R†|c, r − 1⟩, with C†, R† = (a₁† ± a₂†)/√2. Either term alone would amplify rounding.
    private static double[][] Raise(double[][] below)
    {
        int quanta = below.Length;
        double[][] raised = Rows.Zero(quanta + 1, quanta + 1);
        for (int r = 0; r < quanta; r++)
        {
            double centre = Math.Sqrt((quanta - r) / 2.0) / quanta, relative = Math.Sqrt((r + 1) / 2.0) / quanta;
            for (int a = 0; a < quanta; a++)
            {
                double first = Math.Sqrt(a + 1) * below[r][a], second = Math.Sqrt(quanta - a) * below[r][a];
                raised[r][a + 1] += centre * first;
                raised[r][a] += centre * second;
                raised[r + 1][a + 1] += relative * first;
                raised[r + 1][a] -= relative * second;
            }
        }

        return raised;
    }

    // The trapezoidal rule is exact to rounding once its grid resolves the integrand's highest wave number.
    private static double[][] Integrate(PairForce force, int levels)
    {
        double reach = Oscillator.Reach(levels), step = Math.Tau / (2 * reach + 18 / force.Range);
        double[][] potential = Rows.Zero(levels, levels);
        for (int point = -(int)(reach / step); point * step <= reach; point++)
        {
            double weight = step * force.Strength * Math.Exp(-2 * Math.Pow(point * step / force.Range, 2));
            double[] ψ = Oscillator.Eigenfunctions(point * step, levels);
            for (int r = 0; r < levels; r++)
            {
                Rows.AddScaled(potential[r], weight * ψ[r], ψ);
            }
        }

        return potential;
    }
}
