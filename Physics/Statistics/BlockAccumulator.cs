using System.Numerics;
using System.Runtime.InteropServices;

namespace OrleansThermostat.Physics.Statistics;

/// <summary>
/// Sums a series of vector samples in bounded memory. Whenever all slots are full, neighbours merge into blocks of twice the length,
/// so the blocks depend on the samples so far and never on how long the run is going to be.
/// </summary>
internal sealed class BlockAccumulator
{
    public const int UsualSlots = 64;

    // A checkpoint stays below a megabyte.
    private const int MostStoredNumbers = 98_000;

    private readonly int _width;

    // Every row is padded to whole vectors. The slot after the full blocks is being filled, and the later ones are zero.
    private readonly double[][] _blocks;
    private readonly double[] _padded;
    private readonly double[] _means;
    private readonly double[] _squaredDeviations;

    public BlockAccumulator(int width, int slots = UsualSlots)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(width);
        ArgumentOutOfRangeException.ThrowIfLessThan(slots, 2);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(slots, UsualSlots);
        Slots = slots;
        _width = width;
        int length = Vectors.Lanes.VectorsFor(width) * Vector<double>.Count;
        _blocks = [.. Enumerable.Range(0, Slots).Select(_ => new double[length])];
        _padded = new double[length];
        _means = new double[length];
        _squaredDeviations = new double[length];
    }

    /// <summary>A power of two.</summary>
    public int Slots { get; }

    public long Count { get; private set; }

    /// <summary>False from the first sample that is not finite, or whose square overflows. Either shows in the deviations.</summary>
    public bool IsFinite
    {
        get
        {
            foreach (Vector<double> squares in Lanes(_squaredDeviations))
            {
                if (!Vector.AllWhereAllBitsSet(Vector.IsFinite(squares)))
                {
                    return false;
                }
            }

            return true;
        }
    }

    private int Doublings => BitOperations.Log2((ulong)(Count / (Slots / 2)));

    private int FullBlocks => (int)(Count >> Doublings);

    /// <summary>Fewer than usual for the very wide samples of a very hot gas.</summary>
    public static int SlotsFor(int width) => Math.Clamp(1 << BitOperations.Log2((uint)(MostStoredNumbers / width - 2)), 4, UsualSlots);

    /// <summary>The mean of a component over all samples; 0 before the first.</summary>
    public double Mean(int component) => _means[component];

    public void Add(ReadOnlySpan<double> sample)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(sample.Length, _width);
        sample.CopyTo(_padded);
        int doublings = Doublings;
        Span<Vector<double>> x = Lanes(_padded), sum = Lanes(_blocks[FullBlocks]);
        Span<Vector<double>> mean = Lanes(_means), squares = Lanes(_squaredDeviations);
        double weight = 1.0 / ++Count;

        // Welford's update, which leaves exactly 0 for a constant. Lanes never mix, so their number does not change the bits.
        for (int i = 0; i < x.Length; i++)
        {
            Vector<double> deviation = x[i] - mean[i];
            mean[i] += deviation * weight;
            squares[i] += deviation * (x[i] - mean[i]);
            sum[i] += x[i];
        }

        if (Doublings > doublings)
        {
            MergeNeighbours();
        }
    }

    public BlockSums ToSums() => new(
        Count, 1L << Doublings, [.. _blocks.Take(FullBlocks).Select(block => block[.._width])], _blocks[FullBlocks][.._width],
        _squaredDeviations[.._width]);

    /// <summary>
    /// A stored format: the count as an Int64, then rows of <c>width</c> doubles: the means, the squared deviations and the first
    /// min(count, Slots) slots.
    /// </summary>
    public void Write(BinaryWriter writer)
    {
        writer.Write(Count);
        foreach (double[] row in StoredRows())
        {
            writer.Write(MemoryMarshal.AsBytes(row.AsSpan(0, _width)));
        }
    }

    /// <summary>Replaces the contents by what <see cref="Write"/> stored.</summary>
    public void Read(BinaryReader reader)
    {
        long count = reader.ReadInt64();
        Count = count >= 0 ? count : throw new InvalidDataException($"The stored number of samples, {count}, is negative.");
        Array.ForEach(_blocks, Array.Clear);
        foreach (double[] row in StoredRows())
        {
            reader.ReadExactly(MemoryMarshal.AsBytes(row.AsSpan(0, _width)));
        }
    }

    private static Span<Vector<double>> Lanes(double[] row) => MemoryMarshal.Cast<double, Vector<double>>(row.AsSpan());

    private IEnumerable<double[]> StoredRows() => [_means, _squaredDeviations, .. _blocks.Take((int)Math.Min(Count, Slots))];

    private void MergeNeighbours()
    {
        for (int block = 0; block < Slots / 2; block++)
        {
            Span<Vector<double>> merged = Lanes(_blocks[block]);
            Span<Vector<double>> first = Lanes(_blocks[2 * block]), second = Lanes(_blocks[2 * block + 1]);
            for (int i = 0; i < merged.Length; i++)
            {
                merged[i] = first[i] + second[i];
            }
        }

        for (int block = Slots / 2; block < Slots; block++)
        {
            Array.Clear(_blocks[block]);
        }
    }
}
