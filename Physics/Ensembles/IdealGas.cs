using MathNet.Numerics;
using MathNet.Numerics.RootFinding;

namespace OrleansThermostat.Physics.Ensembles;

/// <summary>The canonical ensemble of free fermions in the trap, in closed form and in oscillator units.</summary>
/// <remarks>With q = e^(−1/T), Z = q^(N²/2) / ∏ (1 − q^k): the excitations are those of oscillators of frequency k = 1…N.</remarks>
public sealed class IdealGas
{
    private readonly int _fermions;

    /// <summary>The gas of this many fermions, at least one.</summary>
    public IdealGas(int fermions)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(fermions, 1);
        _fermions = fermions;
    }

    /// <summary>N²/2.</summary>
    public double GroundEnergy => 0.5 * _fermions * _fermions;

    /// <summary>The mean energy, ground state included.</summary>
    public double Energy(double temperature) => GroundEnergy + Excitation(temperature);

    /// <summary>The mean energy above the ground state.</summary>
    public double Excitation(double temperature) => SumOverModes(temperature, (k, quanta) => k * quanta);

    /// <summary>dE/dT, in k_B.</summary>
    public double HeatCapacity(double temperature) =>
        SumOverModes(temperature, (k, quanta) => quanta > 0 ? Math.Pow(k / temperature, 2) * quanta * (1 + quanta) : 0);

    /// <summary>The temperature at which the gas has this <see cref="Excitation"/>; 0 for none or less.</summary>
    public double Temperature(double excitation)
    {
        if (!double.IsFinite(excitation))
        {
            throw new ArgumentOutOfRangeException(nameof(excitation), excitation, "The excitation must be finite.");
        }

        if (excitation < 1e-300)
        {
            return 0;
        }

        // The lowest mode holds between 1/N and all of the excitation, which brackets the root.
        double scale = 1 / SpecialFunctions.Log1p(1 / excitation);
        return scale * Brent.FindRoot(ratio => Excitation(scale * ratio) / excitation - 1, 0.99 / _fermions, 1.01, 1e-12, 400);
    }

    /// <summary>p_n of the lowest <paramref name="levels"/> levels.</summary>
    public double[] Occupations(double temperature, int levels)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(levels);
        return [.. AllOccupations(temperature).Take(levels)];
    }

    /// <summary>The fewest levels, from 0, that hold all but at most <paramref name="rest"/> of the N fermions.</summary>
    public int LevelsHolding(double temperature, double rest)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(rest);

        // Above the Fermi level p_n falls off like qⁿ. Summing the tail from its far end keeps a tiny rest accurate.
        double negligible = 1e-9 * rest * Gap(1, temperature);
        double[] occupations = [.. AllOccupations(temperature).TakeWhile((p, level) => level < _fermions || p > negligible)];
        int levels = occupations.Length;
        for (double tail = 0; levels > 0 && tail + occupations[levels - 1] <= rest; levels--)
        {
            tail += occupations[levels - 1];
        }

        return levels;
    }

    /// <summary>Fermions per oscillator length at each position.</summary>
    public double[] Density(double temperature, IReadOnlyList<double> positions)
    {
        double[] occupations = Occupations(temperature, LevelsHolding(temperature, 1e-13));
        double At(double x) => Oscillator.Eigenfunctions(x, occupations.Length).Zip(occupations, (ψ, p) => p * ψ * ψ).Sum();
        return [.. positions.Select(At)];
    }

    /// <summary>1 − q^k, without cancellation in a hot gas. MathNet's Expm1 keeps only eight digits there.</summary>
    private static double Gap(int k, double temperature) => 2 / (1 + 1 / Math.Tanh(0.5 * k / temperature));

    private static void Check(double temperature)
    {
        if (!double.IsFinite(temperature) || double.IsNegative(temperature))
        {
            throw new ArgumentOutOfRangeException(
                nameof(temperature), temperature, "The temperature must be finite and not negative.");
        }
    }

    private double SumOverModes(double temperature, Func<int, double, double> ofFrequencyAndQuanta)
    {
        Check(temperature);
        double sum = 0;
        for (int k = _fermions; k >= 1; k--)
        {
            sum += ofFrequencyAndQuanta(k, Math.Exp(-k / temperature) / Gap(k, temperature));
        }

        return sum;
    }

    // Level n is occupied with j fermions below it. Summing over the places of the others gives positive terms only:
    //   p_n = (1 − q^N) Σ_j q^((n−j)(N−j)) ∏_{i=1…j} (1 − q^(n+1−i)) (1 − q^(N−i)) / (1 − q^i).
    // The textbook recursion over N alternates in sign and loses every digit in a cold gas.
    private IEnumerable<double> AllOccupations(double temperature)
    {
        Check(temperature);
        double q = Math.Exp(-1 / temperature);
        for (int n = 0; ; n++)
        {
            double product = Gap(_fermions, temperature);
            double sum = product * Math.Pow(q, (double)n * _fermions);
            for (int j = 1; j <= Math.Min(n, _fermions - 1); j++)
            {
                product *= Gap(n + 1 - j, temperature) * Gap(_fermions - j, temperature) / Gap(j, temperature);
                sum += product * Math.Pow(q, (double)(n - j) * (_fermions - j));
            }

            yield return Math.Min(sum, 1);
        }
    }
}
