using MathNet.Numerics.Distributions;
using OrleansThermostat.Physics.Runs;

namespace OrleansThermostat.Physics.Statistics;

/// <summary>A point's samples, cut into the batches whose scatter gives the error bars.</summary>
/// <param name="Batches">Every sample is in exactly one.</param>
/// <param name="VarianceFactor">At least 1: makes up for the correlation that is left between neighbouring batches.</param>
internal sealed record Batching(IReadOnlyList<Batch> Batches, double VarianceFactor = 1)
{
    /// <summary>Below this effective number of replicas, one holds so many of the samples that their scatter says little.</summary>
    public const double FewestToCompare = 1.5;

    private const int Energy = ObservableLayout.Energy;
    private const int AutocorrelationTimesInBatch = 5;
    private const int FewestBatches = 8;
    private const double DisagreementByChance = 1e-3;

    public int DegreesOfFreedom => Batches.Count < 2 ? 0 : Math.Max(1, (int)Math.Round(Batch.EffectiveNumber(Batches)) - 1);

    /// <summary>
    /// As many batches as the energy's autocorrelation allows. Replicas that disagree by more than their batches explain stay whole.
    /// </summary>
    /// <param name="replicas">Each with at least one sample.</param>
    /// <param name="energyVariance">The variance of a single sample's energy; null if it is constant.</param>
    public static Batching Finest(IReadOnlyList<BlockSums> replicas, double? energyVariance)
    {
        var whole = new Batching([.. replicas.SelectMany(replica => Batch.Cut(replica, 1))]);
        long samples = replicas.Sum(replica => replica.Count);
        double longest = Math.Max(1.0, (double)samples / FewestBatches);
        for (double length = 1; ;)
        {
            Batch[] batches = [.. replicas.SelectMany(replica => Batch.Cut(replica, Parts(replica, length)))];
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
            if (actual >= AutocorrelationTimesInBatch * time || length >= longest)
            {
                // Only neighbours within a replica are correlated.
                double missed = time > seen ? (time / seen - 1) * (1 - (double)replicas.Count / batches.Length) : 0;
                return Disagree(whole.Batches, batches, 1 + missed) ? whole : new Batching(batches, 1 + missed);
            }

            length = Math.Min(Math.Max(AutocorrelationTimesInBatch * time, 1.25 * length), longest);
        }
    }

    private static int Parts(BlockSums replica, double length) => Math.Max(1, (int)Math.Min(replica.Count / length, replica.Blocks.Count));

    // Batches of length L see only t = τ − (τ² − 1)/2L of the time τ of an exponential decay. This solves for τ, up to 2t.
    private static double AutocorrelationTime(double seen, double length) =>
        seen <= 1 ? seen : seen >= length / 2 ? 2 * seen : length - Math.Sqrt(length * (length - 2 * seen) + 1);

    // Fisher's test of the scatter between the replicas against that of the batches within them.
    private static bool Disagree(IReadOnlyList<Batch> replicas, Batch[] batches, double varianceFactor)
    {
        if (Batch.EffectiveNumber(replicas) < FewestToCompare)
        {
            return false;
        }

        int betweenFreedom = replicas.Count - 1, withinFreedom = batches.Length - replicas.Count;
        double between = Batch.SquaresBetween(replicas, Energy);
        double within = varianceFactor * (Batch.SquaresBetween(batches, Energy) - between);
        return within <= 0 || FisherSnedecor.CDF(betweenFreedom, withinFreedom, between / betweenFreedom / (within / withinFreedom))
            > 1 - DisagreementByChance;
    }
}
