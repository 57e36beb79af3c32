using MathNet.Numerics.Distributions;

namespace OrleansThermostat.Physics.Statistics;

/// <summary>Judges a point's convergence by its energy, which is the slowest of the observables that replicas share.</summary>
internal sealed class Diagnostics
{
    private const int Energy = Batch.Energy;
    private const double DriftByChance = 1e-4;

    // An energy that scatters by less than this share of itself shows the integrator's noise, not the ensemble.
    private const double Frozen = 1e-7;

    private readonly List<Batch> _firstHalves = [];
    private readonly List<Batch> _secondHalves = [];
    private double _squaresWithinHalves;
    private double _longestRun;

    /// <summary>The variance of a single sample's energy; null where the energy is frozen.</summary>
    public double? EnergyVariance
    {
        get
        {
            Batch[] halves = Halves;
            double variance = (_squaresWithinHalves + Batch.SquaresBetween(halves, Energy)) / Math.Max(1, Samples - 1);
            return Math.Sqrt(variance) > Frozen * Math.Abs(Batch.Mean(halves, Energy)) ? variance : null;
        }
    }

    private long Samples { get; set; }

    private Batch[] Halves => [.. _firstHalves, .. _secondHalves];

    public void Add(BlockSums replica, double length)
    {
        _longestRun = Math.Max(_longestRun, length);
        Batch[] halves =
        [
            .. Batch.Cut(replica, Math.Clamp(replica.Blocks.Count, 1, 2))
                .Select(half => half with { Sums = half.Sums[..(Energy + 1)] }),
        ];
        _firstHalves.Add(halves[0]);
        _secondHalves.AddRange(halves[1..]);
        _squaresWithinHalves += Math.Max(0, replica.SquaredDeviations[Energy] - Batch.SquaresBetween(halves, Energy));
        Samples += replica.Count;
    }

    /// <param name="energy">The point's mean, with the error of its batches.</param>
    /// <param name="degreesOfFreedom">Of that error.</param>
    /// <param name="lengthKey">What warnings call the length of the runs.</param>
    /// <param name="whyNotConverged">The method's own tests.</param>
    public Convergence Judge(Estimate energy, int degreesOfFreedom, string lengthKey, Func<Mixing, string?> whyNotConverged)
    {
        if (degreesOfFreedom == 0)
        {
            return new Convergence(Samples, 0, null, null, null, $"One sample gives no error bars. Raise {lengthKey}.");
        }

        if (EnergyVariance is not { } variance || energy.Error is not { } error)
        {
            return new Convergence(Samples, degreesOfFreedom, null, null, null, null);
        }

        double effective = Math.Min(Samples, variance / (error * error));
        var mixing =
            new Mixing(_firstHalves.Count, _longestRun, Samples / effective, effective, RHat(), Drifts(error, degreesOfFreedom), lengthKey);
        return new Convergence(Samples, degreesOfFreedom, mixing.AutocorrelationTime, effective, mixing.RHat, whyNotConverged(mixing));
    }

    // Split R-hat (Gelman and Rubin): R² = 1 − 1/n + B/nW for halves of length n, with mean squares B between, W within.
    private double? RHat()
    {
        Batch[] halves = Halves;
        double length = (double)Samples / halves.Length;
        double within = _squaresWithinHalves / (Samples - halves.Length);
        double between = Batch.SquaresBetween(halves, Energy) / (halves.Length - 1);
        double rHat = Math.Sqrt(1 - 1 / length + between / (length * within));
        return length >= 2 && double.IsFinite(rHat) ? rHat : null;
    }

    // Replicas that relax from like starts agree with each other while they are all wrong, so R-hat can miss a drift.
    private bool Drifts(double error, int degreesOfFreedom)
    {
        if (_secondHalves.Count == 0)
        {
            return false;
        }

        double share = (double)_secondHalves.Sum(half => half.Count) / Samples;
        double drift = Batch.Mean(_secondHalves, Energy) - Batch.Mean(_firstHalves, Energy);
        return 2 * StudentT.CDF(0, 1, degreesOfFreedom, -Math.Abs(drift) * Math.Sqrt(share * (1 - share)) / error) < DriftByChance;
    }
}
