using MathNet.Numerics.Distributions;
using OrleansThermostat.Physics.Runs;
using OrleansThermostat.Physics.Thermostats;
using static System.FormattableString;

namespace OrleansThermostat.Physics.Statistics;

/// <summary>Judges a point's convergence by its energy, which is the slowest of the observables that replicas share.</summary>
internal sealed class Diagnostics(RunSettings settings)
{
    private const int Energy = ObservableLayout.Energy;
    private const int FewestEffectiveSamples = 100;
    private const int FewestCycles = 64;
    private const double LargestRHat = 1.05;
    private const double DriftByChance = 1e-4;

    // An energy that scatters by less than this share of itself shows the integrator's noise, not the ensemble.
    private const double Frozen = 1e-7;

    private readonly Method _method = settings.Method;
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

    private string Longer => _method.LengthUnit == LengthUnit.Samples ? "run.samples" : "run.cycles";

    public void Add(RunRecord run)
    {
        BlockSums replica = run.Sums;
        _longestRun = Math.Max(_longestRun, run.Length);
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

    public Convergence Judge(Estimate energy, int degreesOfFreedom)
    {
        if (degreesOfFreedom == 0)
        {
            return new Convergence(Samples, 0, null, null, null, $"One sample gives no error bars. Raise {Longer}.");
        }

        if (EnergyVariance is not { } variance || energy.Error is not { } error)
        {
            return new Convergence(Samples, degreesOfFreedom, null, null, null, null);
        }

        double effective = Math.Min(Samples, variance / (error * error));
        double? rHat = RHat();
        return new Convergence(
            Samples, degreesOfFreedom, Samples / effective, effective, rHat,
            Warning(effective, rHat, Drifts(error, degreesOfFreedom)));
    }

    private string? Warning(double effective, double? rHat, bool drifts)
    {
        // Without a thermostat each replica keeps its own energy: there is no common distribution to converge to.
        if (!_method.IsCanonical && !_method.HasFeedback)
        {
            return null;
        }

        if (drifts)
        {
            return $"Not converged: the energy still drifts between the halves of the runs. Raise run.burn_in and {Longer}.";
        }

        if (_method.LengthUnit == LengthUnit.Cycles && _longestRun < FewestCycles)
        {
            return $"Not converged: runs of fewer than {FewestCycles} cycles have hardly left their start. Raise {Longer}.";
        }

        // Whole replicas give sound errors however slowly each one moves; batches do not.
        if ((_method.IsCanonical || _firstHalves.Count == 1) && effective < FewestEffectiveSamples)
        {
            return Invariant($"Not converged: the runs are worth {Math.Floor(effective)} independent samples, and error bars need ")
                + $"{FewestEffectiveSamples}. Raise {Longer} or replicas.";
        }

        if (rHat is null)
        {
            return $"Convergence cannot be judged: each run has too few samples after its burn-in to compare its halves. Raise {Longer}.";
        }

        // Real-time replicas never agree, however long they run; their errors already hold that scatter.
        if (!_method.IsCanonical)
        {
            return _firstHalves.Count > 1
                ? null
                : "Convergence cannot be judged: one trajectory cannot show how far others would lie from it, so its error bars are too "
                    + "small. Raise replicas.";
        }

        if (rHat > LargestRHat)
        {
            return Invariant($"Not converged: the halves of the runs disagree (R-hat {rHat:F3}, above {LargestRHat}). Raise {Longer}.");
        }

        // Short runs cannot show a memory longer than themselves, but the free gas's is known: about 2T samples.
        double memory = Math.Max(Samples / effective, 2 * settings.Temperature), burnIn = settings.BurnIn ?? _method.DefaultBurnIn;
        return burnIn < memory
            ? Invariant($"Not converged: the runs remember their start for about {memory:F0} samples, and the burn-in is {burnIn}. ")
                + Invariant($"Raise run.burn_in to {Math.Ceiling(3 * memory)} or more.")
            : null;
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
