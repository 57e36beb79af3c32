using MathNet.Numerics;
using OrleansThermostat.Physics.Forces;

namespace OrleansThermostat.Physics.Ensembles.TwoBody;

/// <summary>The lowest states of one partial wave, expanded in as many of the oscillator's.</summary>
/// <param name="Frequency">The trap's.</param>
/// <param name="Energies">Ascending.</param>
/// <param name="Overlaps">By the level, and then by the oscillator's state, which has the sign that its ladder operators give it.</param>
internal sealed record RadialStates(double Frequency, double[] Energies, double[][] Overlaps)
{
    // The overlaps are integrals of fourth order over the mesh, and good to about 1e-6 with this.
    private const double Coarseness = 0.5;

    /// <summary>Solves several traps of nearly the frequency 1 on one mesh, so that their differences are smooth.</summary>
    /// <exception cref="ArithmeticException">The force is too strong for a mesh.</exception>
    public static RadialStates[] Solve(IReadOnlyList<IForce> forces, int dimensions, int wave, int count, double[] frequencies)
    {
        double lowestFree = wave + dimensions / 2.0;
        for (double ceiling = lowestFree + 2 * count + 4; RadialMesh.Below(forces, ceiling, Coarseness) is { } mesh; ceiling *= 1.5)
        {
            if (new PartialWave(mesh, dimensions, wave) is var equation && equation.Count >= count)
            {
                double[] distances = [.. mesh.Steps.Select(step => step.Start), mesh.Steps[^1].Start + mesh.Steps[^1].Length];
                double[] energies = new double[count];
                return Array.ConvertAll(frequencies, ω =>
                {
                    for (int n = 0; n < count; n++)
                    {
                        double guess = ω != frequencies[0] ? energies[n] : n == 0 ? lowestFree : energies[n - 1] + 2;
                        energies[n] = equation.Level(n, ω, guess);
                    }

                    Amplitude[][] oscillator = OscillatorStates(lowestFree - 1, ω, count, distances);
                    double[] Expand(Amplitude[] state)
                    {
                        double norm = Math.Sqrt(Integral(state, state, distances));
                        return Array.ConvertAll(oscillator, free => Integral(free, state, distances) / norm);
                    }

                    return new RadialStates(ω, [.. energies], [.. energies.Select(energy => Expand(equation.State(energy, ω)))]);
                });
            }
        }

        throw new ArithmeticException("The force is too strong for the two-body equation.");
    }

    /// <summary>u_n = (−1)ⁿ √(ωr n!/Γ(n + α + 1)) x^(α/2) e^(−x/2) L_n^α(x), with x = ωr²/2.</summary>
    private static Amplitude[][] OscillatorStates(double α, double ω, int count, double[] distances)
    {
        Amplitude[][] states = [.. Enumerable.Range(0, count).Select(_ => new Amplitude[distances.Length])];
        double logNorm = SpecialFunctions.GammaLn(α + 1);
        foreach ((int point, double r) in distances.Index())
        {
            double x = ω * r * r / 2, below = 0, value = Math.Sqrt(ω * r) * Math.Exp((α * Math.Log(x) - x - logNorm) / 2);
            for (int n = 0; n < count; n++)
            {
                double lowered = Math.Sqrt(n * (n + α)) * below;
                states[n][point] = new(value, ((2 * n + α + 0.5 - x) * value + 2 * lowered) / r);
                (below, value) = (value, ((x - 2 * n - α - 1) * value - lowered) / Math.Sqrt((n + 1) * (n + 1 + α)));
            }
        }

        return states;
    }

    /// <summary>The trapezoidal rule, corrected by the slopes at the ends of each step.</summary>
    private static double Integral(Amplitude[] first, Amplitude[] second, double[] distances)
    {
        // Within the first distance only the even states on a line have any weight, and they are flat there.
        double sum = distances[0] * first[0].Value * second[0].Value;
        for (int point = 0; point < distances.Length; point++)
        {
            double before = distances[point] - distances[Math.Max(0, point - 1)];
            double after = distances[Math.Min(distances.Length - 1, point + 1)] - distances[point];
            double slope = first[point].Slope * second[point].Value + first[point].Value * second[point].Slope;
            sum += (before + after) / 2 * first[point].Value * second[point].Value + (after * after - before * before) / 12 * slope;
        }

        return sum;
    }
}
