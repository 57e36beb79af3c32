namespace OrleansThermostat.Physics.Statistics;

/// <summary>Consecutive samples of one replica.</summary>
/// <param name="Count">The number of samples.</param>
/// <param name="Sums">Their sum of every component.</param>
internal sealed record Batch(long Count, double[] Sums)
{
    /// <summary>The component that holds the energy, by which batches are sized and convergence is judged.</summary>
    public const int Energy = 0;

    /// <summary>
    /// Cuts a replica between its blocks into nearly equal batches; the last takes the samples after the last block.
    /// </summary>
    public static Batch[] Cut(BlockSums replica, int parts)
    {
        int blocks = replica.Blocks.Count;
        var batches = new Batch[parts];
        for (int part = 0; part < parts; part++)
        {
            int from = part * blocks / parts, to = (part + 1) * blocks / parts;
            bool last = part == parts - 1;
            double[] sums = last ? [.. replica.Remainder] : new double[replica.Remainder.Length];
            for (int block = from; block < to; block++)
            {
                double[] addend = replica.Blocks[block];
                for (int component = 0; component < sums.Length; component++)
                {
                    sums[component] += addend[component];
                }
            }

            batches[part] = new Batch((last ? replica.Count : to * replica.BlockLength) - from * replica.BlockLength, sums);
        }

        return batches;
    }

    /// <summary>The mean of a component over several batches.</summary>
    public static double Mean(IEnumerable<Batch> batches, int component) =>
        batches.Sum(batch => batch.Sums[component]) / batches.Sum(batch => batch.Count);

    /// <summary>The part of a component's Σ (x − mean)² that lies between the batches and not within them.</summary>
    public static double SquaresBetween(IReadOnlyList<Batch> batches, int component)
    {
        double mean = Mean(batches, component);
        return batches.Sum(batch => batch.Count * Math.Pow(batch.Sums[component] / batch.Count - mean, 2));
    }

    /// <summary>The number of equally long batches that these are worth, (Σn)²/Σn².</summary>
    public static double EffectiveNumber(IReadOnlyList<Batch> batches) =>
        Math.Pow(batches.Sum(batch => batch.Count), 2) / batches.Sum(batch => Math.Pow(batch.Count, 2));
}
