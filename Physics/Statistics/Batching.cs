using MathNet.Numerics.Distributions;

namespace OrleansThermostat.Physics.Statistics;

/// <summary>A point's samples, cut into the batches whose scatter gives the error bars.</summary>
/// <param name="Batches">Every sample is in exactly one.</param>
/// <param name="VarianceFactor">At least 1: makes up for the correlation that is left between neighbouring batches.</param>
internal sealed record Batching(IReadOnlyList<Batch> Batches, double VarianceFactor = 1)
{
    /// <summary>Below this effective number of replicas, one holds so many of the samples that their scatter says little.</summary>
    public const double FewestToCompare = 1.5;

    private const int Energy = Batch.Energy;
    private const int AutocorrelationTimesInBatch = 3;
    private const int FewestBatches = 8;
    private const int Coarser = 4;
    private const double SlowerModeByChance = 0.1;
    private const double DisagreementByChance = 1e-3;

    public int DegreesOfFreedom => Batches.Count < 2 ? 0 : Math.Max(1, (int)Math.Round(Batch.EffectiveNumber(Batches)) - 1);

    /// <summary>
    /// As many batches as the energy's autocorrelation allows: they span a few autocorrelation times, and longer ones reveal no
    /// slower mode. Replicas that disagree by more than their batches explain stay whole.
    /// </summary>
    /// <param name="replicas">Each with at least one sample.</param>
    /// <param name="energyVariance">The variance of a single sample's energy; null if it is constant.</param>
    public static Batching Finest(IReadOnlyList<BlockSums> replicas, double? energyVariance)
    {
        var whole = new Batching(Cut(replicas, double.PositiveInfinity));
        long samples = replicas.Sum(replica => replica.Count);
        double longest = Math.Max(1.0, (double)samples / FewestBatches);
        for (double length = 1; ;)
        {
            Batch[] batches = Cut(replicas, length);
            if (batches.Length == replicas.Count)
            {
                return whole;
            }

            if (energyVariance is not { } variance)
            {
                return new Batching(batches);
            }

            double actual = (double)samples / batches.Length;
            double seen = Batch.SquaresBetween(batches, Energy) / (batches.Length - 1) / variance;
            double time = AutocorrelationTime(seen, actual);
            if (length >= longest
                || (actual >= AutocorrelationTimesInBatch * time
                    && !ScatterMore(Cut(replicas, Coarser * actual), time * variance, SlowerModeByChance)))
            {
                // Only neighbours within a replica are correlated.
                double missed = time > seen ? (time / seen - 1) * (1 - (double)replicas.Count / batches.Length) : 0;
                return ScatterMore(whole.Batches, time * variance, DisagreementByChance) ? whole : new Batching(batches, 1 + missed);
            }

            length = Math.Min(Math.Max(AutocorrelationTimesInBatch * time, 1.25 * Math.Max(length, actual)), longest);
        }
    }

    private static Batch[] Cut(IReadOnlyList<BlockSums> replicas, double length) =>
        [.. replicas.SelectMany(
            replica => Batch.Cut(replica, Math.Max(1, (int)Math.Min(replica.Count / length, replica.Blocks.Count))))];

    // Batches of length L see only t = τ − (τ² − 1)/2L of the time τ of an exponential decay. This solves for τ, up to 2t.
    private static double AutocorrelationTime(double seen, double length) =>
        seen <= 1 ? seen : seen >= length / 2 ? 2 * seen : length - Math.Sqrt(length * (length - 2 * seen) + 1);

    // The χ² test of longer batches against the σ²τ that shorter ones have shown.
    private static bool ScatterMore(IReadOnlyList<Batch> longer, double expected, double byChance) =>
        Batch.EffectiveNumber(longer) >= FewestToCompare
        && Batch.SquaresBetween(longer, Energy) is > 0 and var squares
        && (expected == 0 || ChiSquared.CDF(longer.Count - 1, squares / expected) > 1 - byChance);
}
