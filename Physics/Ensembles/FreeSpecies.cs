using OrleansThermostat.Physics.Systems;

namespace OrleansThermostat.Physics.Ensembles;

/// <summary>The canonical ensemble of one species of free fermions, without a magnetic field.</summary>
/// <remarks>
/// In the grand ensemble each shell holds a binomial number of fermions, whatever the others hold. The canonical one is that
/// ensemble on condition that the numbers add up to N. Convolving the shells' distributions needs positive terms only, and with
/// the chemical potential that makes N the mean, none of them overflows or vanishes.
/// </remarks>
internal sealed class FreeSpecies : IFreeSpecies
{
    // Below this temperature nothing changes in double precision.
    private const double Frozen = 2e-3;

    private readonly double[] _occupations;

    public FreeSpecies(int dimensions, int count, double temperature)
    {
        temperature = Math.Max(temperature, Frozen);
        int fermiShell = new Trap(dimensions).FermiShell(count);
        Shells = fermiShell + 3 + (int)(50 * temperature);
        int[] sizes = [.. Enumerable.Range(0, Shells).Select(shell => FreeGas.ShellSize(dimensions, shell))];
        double potential = ChemicalPotential(sizes, count, temperature);
        double[][] inShell = [.. sizes.Select((size, shell) => Binomial(size, count, (potential - shell) / temperature))];

        // below[s][k] is the chance of k fermions in the shells below s; first and second carry their quanta's moments along.
        double[][] below = new double[Shells + 1][];
        below[0] = Certain(count);
        double[] first = new double[count + 1], second = new double[count + 1];
        for (int shell = 0; shell < Shells; shell++)
        {
            double[] chance = inShell[shell], once = Times(chance, shell - fermiShell), twice = Times(once, shell - fermiShell);
            second = Sum(Convolve(second, chance), Convolve(first, once), Convolve(first, once), Convolve(below[shell], twice));
            first = Sum(Convolve(first, chance), Convolve(below[shell], once));
            below[shell + 1] = Convolve(below[shell], chance);
        }

        double total = below[Shells][count], quanta = first[count] / total;
        Energy = quanta + count * (fermiShell + 0.5 * dimensions);
        HeatCapacity = Math.Max(0, second[count] / total - quanta * quanta) / (temperature * temperature);
        _occupations = new double[Shells];
        double[] above = Certain(count);
        for (int shell = Shells - 1; shell >= 0; above = Convolve(above, inShell[shell--]))
        {
            _occupations[shell] =
                Math.Min(1, Convolve(Convolve(below[shell], above), Times(inShell[shell], 1))[count] / total / sizes[shell]);
        }
    }

    public int Shells { get; }

    public double Energy { get; }

    public double HeatCapacity { get; }

    public double Occupation(int shell) => shell < Shells ? _occupations[shell] : 0;

    private static double ChemicalPotential(int[] sizes, int count, double temperature)
    {
        double low = -60 * temperature - 1, high = sizes.Length;
        for (int round = 0; round < 60; round++)
        {
            double middle = 0.5 * (low + high);
            double mean = sizes.Select((size, shell) => size / (1 + Math.Exp((shell - middle) / temperature))).Sum();
            (low, high) = mean < count ? (middle, high) : (low, middle);
        }

        return high;
    }

    // The chances of 0 to count fermions in states whose odds of being occupied are exp(logOdds).
    private static double[] Binomial(int states, int count, double logOdds)
    {
        double[] chances = new double[count + 1];
        double log = -states * (Math.Max(logOdds, 0) + Math.Log(1 + Math.Exp(-Math.Abs(logOdds))));
        for (int k = 0; k <= Math.Min(count, states); log += logOdds + Math.Log((double)(states - k) / ++k))
        {
            chances[k] = Math.Exp(log);
        }

        return chances;
    }

    private static double[] Certain(int count) => [1, .. new double[count]];

    private static double[] Times(double[] chances, int quanta) => [.. chances.Select((chance, k) => chance * k * quanta)];

    private static double[] Sum(params double[][] terms) => [.. terms[0].Select((_, k) => terms.Sum(term => term[k]))];

    private static double[] Convolve(double[] a, double[] b)
    {
        double[] sum = new double[a.Length];
        for (int i = 0; i < a.Length; i++)
        {
            for (int j = 0; i + j < a.Length; j++)
            {
                sum[i + j] += a[i] * b[j];
            }
        }

        return sum;
    }
}
