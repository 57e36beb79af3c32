namespace OrleansThermostat.Physics.Statistics;

/// <summary>A series of vector samples, summed over consecutive blocks of equal length.</summary>
/// <param name="Count">The number of samples, those after the last full block included.</param>
/// <param name="BlockLength">The samples in a block: a power of two.</param>
/// <param name="Blocks">Each full block's sum of every component: 32 to 63 blocks, or fewer for very wide samples.</param>
/// <param name="Remainder">The sums over the samples after the last full block.</param>
/// <param name="SquaredDeviations">Σ (x − mean)² of every component over all samples; exactly 0 for a constant one.</param>
public sealed record BlockSums(
    long Count, long BlockLength, IReadOnlyList<double[]> Blocks, double[] Remainder, double[] SquaredDeviations);
