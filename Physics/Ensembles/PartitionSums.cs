using OrleansThermostat.Physics.Systems;

namespace OrleansThermostat.Physics.Ensembles;

/// <summary>The canonical partition sums of one species of free fermions, with or without a magnetic field.</summary>
/// <remarks>In a field the levels are 1 + (1 − ν) n₊ + (1 + ν) n₋.</remarks>
internal static class PartitionSums
{
    // In T above the Fermi level: higher states hold nothing in double precision.
    private const double Reach = 45;

    /// <summary>ln Z of 0, 1, … up to the most fermions, with energies counted from the lowest level.</summary>
    public static double[] Logarithms(Trap trap, int most, double temperature)
    {
        (double slow, double fast) = (trap.SlowFrequency / temperature, trap.FastFrequency / temperature);
        double OfOne(int power) => 1 / (1 - Math.Exp(-power * slow)) * Math.Pow(1 - Math.Exp(-power * fast), 1 - trap.Dimensions);
        if (OfOne(1) > 0.25 * most * most)
        {
            return ByRecursion([.. Enumerable.Range(1, most).Select(OfOne)]);
        }

        // Groups of states are added one by one: shells, or in a field the ladders of one n₋ each.
        double[] sums = [0, .. Enumerable.Repeat(double.NegativeInfinity, most)];
        for (int group = 0; group <= (trap.HasField ? most : trap.FermiShell(most)) + Reach / fast; group++)
        {
            double[] added = new double[most + 1];
            for (int count = 1; count <= most; count++)
            {
                added[count] = added[count - 1] - group * fast + (trap.HasField
                    ? -(count - 1) * slow - Math.Log(1 - Math.Exp(-count * slow))
                    : Math.Log(Math.Max(0, trap.ShellSize(group) - count + 1.0) / count));
            }

            Convolve(sums, added);
        }

        return sums;
    }

    // Z_N = Σ (−1)^(k+1) Z₁(T/k) Z_(N−k)/N. Its terms cancel unless the gas is this dilute.
    private static double[] ByRecursion(double[] ofOne)
    {
        double[] sums = new double[ofOne.Length + 1];
        for (int count = 1; count < sums.Length; count++)
        {
            double ratio = 0;
            for (int k = count; k > 0; k--)
            {
                ratio = ofOne[k - 1] * Math.Exp(sums[count - k] - sums[count - 1]) - ratio;
            }

            sums[count] = sums[count - 1] + Math.Log(ratio / count);
        }

        return sums;
    }

    private static void Convolve(double[] sums, double[] added)
    {
        for (int count = sums.Length - 1; count > 0; count--)
        {
            double largest = double.NegativeInfinity, sum = 0;
            for (int k = 0; k <= count; k++)
            {
                largest = Math.Max(largest, sums[count - k] + added[k]);
            }

            for (int k = 0; k <= count && double.IsFinite(largest); k++)
            {
                sum += Math.Exp(sums[count - k] + added[k] - largest);
            }

            sums[count] = largest + Math.Log(sum);
        }
    }
}
