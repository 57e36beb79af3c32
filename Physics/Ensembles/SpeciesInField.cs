using OrleansThermostat.Physics.Systems;

namespace OrleansThermostat.Physics.Ensembles;

/// <summary>One species of free fermions in a magnetic field, summed over the states with n₊ slow and n₋ fast quanta.</summary>
/// <remarks>
/// A state of weight x is occupied with n(N) = x (Z_(N−1)/Z_N) (1 − n(N − 1)). That recursion is stable upwards for high states, and
/// downwards, from many more fermions, for deep ones.
/// </remarks>
internal sealed class SpeciesInField : ISpeciesInField
{
    // Below this temperature the recursion's exponents lose their digits.
    private const double Frozen = 1e-4;

    // In T above the Fermi level: higher states hold less than 1e-13 each.
    private const double Reach = 30;

    private const int MoreFermions = 48;

    private readonly Trap _trap;
    private readonly int _count;
    private readonly double _temperature;

    // By n₋, then by n₊.
    private readonly double[][] _occupations;
    private readonly double[] _inShell;

    public SpeciesInField(Trap trap, int count, double temperature)
    {
        (_trap, _count, _temperature) = (trap, count, Math.Max(temperature, Frozen));
        double[] sums = PartitionSums.Logarithms(trap, count + MoreFermions, _temperature);
        double top = trap.LevelsInField(count)[^1] - 1 + Reach * _temperature, slow = trap.SlowFrequency, fast = 2 - slow;
        _occupations = new double[1 + (int)(top / fast)][];
        _inShell = new double[2 + (int)(top / slow)];
        double[] steps = [.. sums.Skip(1).Select((sum, fewer) => sums[fewer] - sum)];
        for (int minus = 0; minus < _occupations.Length; minus++)
        {
            _occupations[minus] = new double[1 + (int)((top - minus * fast) / slow + 1e-9)];
            for (int plus = 0; plus < _occupations[minus].Length; plus++)
            {
                double level = plus * slow + minus * fast, occupation = _occupations[minus][plus] = Occupied(steps, level / _temperature);
                _inShell[plus + minus] += occupation;
                Energy += occupation * (1 + level);
                AngularMomentum += occupation * Math.Sign(trap.Rotation) * (plus - minus);
            }
        }
    }

    public int Shells => _inShell.Length;

    public double Energy { get; }

    public double AngularMomentum { get; }

    public double HeatCapacity
    {
        get
        {
            double step = 1e-3 * _temperature;
            double At(double shift) => new SpeciesInField(_trap, _count, _temperature + shift).Energy;
            return Math.Max(0, (At(step) - At(-step)) / (2 * step));
        }
    }

    public double Occupation(int shell) => shell < Shells ? _inShell[shell] / (shell + 1) : 0;

    /// <summary>A state's radial part is a Laguerre function of degree min(n₊, n₋) and order |n₊ − n₋|.</summary>
    public double Density(double radius)
    {
        double Held(int plus, int minus) =>
            minus < _occupations.Length && plus < _occupations[minus].Length ? _occupations[minus][plus] : 0;
        double x = radius * radius, lowest = Math.Exp(-x / 2), sum = 0;
        for (int m = 0; m < Shells; lowest *= radius / Math.Sqrt(++m))
        {
            (double previous, double current) = (0, lowest);
            for (int n = 0; Held(n + m, n) + (m > 0 ? Held(n, n + m) : 0) is > 0 and var held; n++)
            {
                sum += held * current * current;
                (previous, current) =
                    (current, ((2 * n + m + 1 - x) * current - Math.Sqrt(n * (n + m + 0.0)) * previous) / Math.Sqrt(
                        (n + 1.0) * (n + m + 1)));
            }
        }

        return sum / Math.PI;
    }

    private double Occupied(double[] steps, double exponent)
    {
        double occupation = 0, growth = 1;
        for (int fewer = 0; fewer < _count; fewer++)
        {
            double ratio = Math.Exp(steps[fewer] - exponent);
            (occupation, growth) = (ratio * (1 - occupation), Math.Max(1, growth) * ratio);
        }

        if (growth < 1e4)
        {
            return Math.Clamp(occupation, 0, 1);
        }

        occupation = 1;
        for (int fewer = steps.Length - 1; fewer >= _count; fewer--)
        {
            occupation = 1 - occupation * Math.Exp(exponent - steps[fewer]);
        }

        return occupation;
    }
}
