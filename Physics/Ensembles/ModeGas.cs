using OrleansThermostat.Physics.Systems;

namespace OrleansThermostat.Physics.Ensembles;

/// <summary>A function f(n) of the quanta of one mode.</summary>
/// <param name="At">f(n).</param>
/// <param name="Generating">Σ tⁿ f(n) as a function of t.</param>
internal sealed record ModeFunction(Func<int, double> At, Func<double, double> Generating)
{
    public static ModeFunction One { get; } = new(_ => 1, t => 1 / (1 - t));

    public static ModeFunction Quanta { get; } = new(n => n, t => t / ((1 - t) * (1 - t)));

    /// <summary>Σ tʲ f(first + j).</summary>
    public double From(int first, double t)
    {
        if (first == 0 || ReferenceEquals(this, One))
        {
            return Generating(t);
        }

        double sum = 0;
        for (double weight = 1; weight > 1e-16; weight *= t)
        {
            sum += weight * At(first++);
        }

        return sum;
    }
}

/// <summary>The canonical ensemble of one species of free fermions in independent oscillators of any frequencies, the modes.</summary>
/// <remarks>
/// It is a grand ensemble on condition that the number is N. The low levels are added one by one, with positive terms only. All others
/// hold so little that their sum over exchange cycles does not cancel, and they form a few geometric series, the tails. So neither a cold
/// nor a hot gas needs more than some thousand terms. Energies count from the lowest level.
/// </remarks>
internal sealed class ModeGas
{
    // A gas with this many thermal states for each fermion has no low levels. In any other they reach this many T above the Fermi level.
    private const double StatesPerFermion = 4;
    private const double LowReach = 4;

    private readonly double[] _frequencies;
    private readonly int _count;
    private readonly double _temperature;
    private readonly double _potential;
    private readonly List<OneBodyLevel> _low = [];

    // A tail has its first level, and any more quanta in the modes up to its last free one.
    private readonly List<(OneBodyLevel First, int LastFree)> _tails = [];

    // Entry i has the weights of 0 to N fermions in the tails and in the low levels before level i.
    private readonly List<double[]> _before;
    private readonly Lazy<double[]> _lowOccupations;

    public ModeGas(double[] frequencies, int count, double temperature)
    {
        (_frequencies, _count, _temperature) = (frequencies, count, temperature);
        double states = frequencies.Aggregate(1.0, (product, frequency) => product / (1 - Math.Exp(-frequency / temperature)));
        bool isDilute = states > StatesPerFermion * count;
        _potential = isDilute ? temperature * Math.Log(count / states) : OneBodyLevel.Of(frequencies).ElementAt(count - 1).Excitation;
        Divide(new(0, new int[frequencies.Length]), frequencies.Length - 1, edge: isDilute ? 0 : _potential + LowReach * temperature);
        _low.Sort((first, second) => first.Excitation.CompareTo(second.Excitation));

        _before = [WeightsOfTails()];
        _low.ForEach(level => _before.Add(WithLevel(_before[^1], level)));
        _lowOccupations = new(LowOccupations);
    }

    /// <summary>ln Z.</summary>
    public double LogSum =>
        Math.Log(_before[^1][_count]) - _count * _potential / _temperature + _low.Sum(level => LogOfOnePlusExp(LogOdds(level)));

    /// <summary>The occupation of each level by rising energy, without end.</summary>
    public IEnumerable<double> Occupations() => OneBodyLevel.Of(_frequencies).Select((level, index) => index < _low.Count
        ? _lowOccupations.Value[index]
        : Cycles().Sum(cycle => cycle.Weight * Math.Exp(cycle.Length * LogOdds(level))));

    /// <summary>The mean of the sum over all fermions of a product that has a factor for each mode.</summary>
    public double Mean(ModeFunction[] factors)
    {
        double OfLevel(OneBodyLevel level) => factors.Select((factor, mode) => factor.At(level.Quanta[mode])).Aggregate((a, b) => a * b);
        return _low.Zip(_lowOccupations.Value, (level, occupation) => occupation * OfLevel(level)).Sum()
            + Cycles().Sum(cycle => cycle.Weight * OverTails(factors, cycle.Length));
    }

    private static double LogOfOnePlusExp(double x) => Math.Max(x, 0) + Math.Log(1 + Math.Exp(-Math.Abs(x)));

    private double LogOdds(OneBodyLevel level) => (_potential - level.Excitation) / _temperature;

    /// <summary>Sorts the levels that have these quanta in the later modes into low ones and tails.</summary>
    private void Divide(OneBodyLevel level, int mode, double edge)
    {
        for (; level.Excitation < edge; level = new(level.Excitation + _frequencies[mode], Raised(level.Quanta)))
        {
            if (mode == 0)
            {
                _low.Add(level);
            }
            else
            {
                Divide(level, mode - 1, edge);
            }
        }

        _tails.Add((level, mode));
        int[] Raised(int[] quanta) => [.. quanta.Select((n, index) => index == mode ? n + 1 : n)];
    }

    /// <summary>The sum over the tails' levels of a product of factors, times this power of the level's odds.</summary>
    private double OverTails(ModeFunction[] factors, int power)
    {
        double[] ratios = Array.ConvertAll(_frequencies, frequency => Math.Exp(-power * frequency / _temperature));
        double sum = 0;
        foreach ((OneBodyLevel first, int lastFree) in _tails)
        {
            double term = Math.Exp(power * LogOdds(first));
            for (int mode = 0; mode < factors.Length && term != 0; mode++)
            {
                term *= mode <= lastFree ? factors[mode].From(first.Quanta[mode], ratios[mode]) : factors[mode].At(first.Quanta[mode]);
            }

            sum += term;
        }

        return sum;
    }

    // Z_n = Σ (−1)^(k+1) Z₁(T/k) Z_(n−k)/n.
    private double[] WeightsOfTails()
    {
        ModeFunction[] ones = [.. _frequencies.Select(_ => ModeFunction.One)];
        double[] ofCycles = [.. Enumerable.Range(1, _count).Select(length => (length % 2 == 1 ? 1 : -1) * OverTails(ones, length))];
        double[] weights = [1, .. new double[_count]];
        for (int n = 1; n <= _count; n++)
        {
            weights[n] = Enumerable.Range(1, n).Sum(length => ofCycles[length - 1] * weights[n - length]) / n;
        }

        return weights;
    }

    private double[] WithLevel(double[] weights, OneBodyLevel level)
    {
        (double full, double empty) = (1 / (1 + Math.Exp(-LogOdds(level))), 1 / (1 + Math.Exp(LogOdds(level))));
        return [.. weights.Select((weight, n) => empty * weight + (n > 0 ? full * weights[n - 1] : 0))];
    }

    /// <summary>A level of a tail with the odds x holds Σ (−1)^(k+1) xᵏ Z_(N−k)/Z_N, over the cycles of k fermions.</summary>
    private IEnumerable<(int Length, double Weight)> Cycles() => Enumerable.Range(1, _count)
        .Select(length => (length, (length % 2 == 1 ? 1 : -1) * _before[^1][_count - length] / _before[^1][_count]));

    private double[] LowOccupations()
    {
        double[] occupations = new double[_low.Count], after = [1, .. new double[_count]];
        for (int index = _low.Count - 1; index >= 0; after = WithLevel(after, _low[index--]))
        {
            double others = Enumerable.Range(0, _count).Sum(n => _before[index][n] * after[_count - 1 - n]);
            occupations[index] = Math.Min(1, others / (1 + Math.Exp(-LogOdds(_low[index]))) / _before[^1][_count]);
        }

        return occupations;
    }
}
