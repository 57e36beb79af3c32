using CsCheck;
using OrleansThermostat.Physics.Statistics;

namespace OrleansThermostat.Physics.Tests.Statistics;

public sealed class BlockAccumulatorTests
{
    [Fact]
    public void ToSums_OfAnySeries_MatchesDirectSums() => Gen.Select(Gen.Int[1, 11], Gen.Int[1, 700]).Holds(
        given =>
        {
            var (width, count) = given;
            BlockAccumulator accumulator = Filled(new BlockAccumulator(width), width, 0, count);
            BlockSums sums = accumulator.ToSums();

            Assert.Equal(count, sums.Count);
            Assert.InRange(sums.Blocks.Count, Math.Min(count, 32), 63);
            for (int component = 0; component < width; component++)
            {
                double[] series = [.. Enumerable.Range(0, count).Select(index => Value(index, component))];
                double mean = series.Average();
                Assert.Equal(series.Chunk((int)sums.BlockLength).Take(sums.Blocks.Count).Select(block => block.Sum()),
                    sums.Blocks.Select(block => block[component]));
                Assert.Equal(series.TakeLast((int)(count % sums.BlockLength)).Sum(), sums.Remainder[component]);
                Assert.Equal(mean, accumulator.Mean(component), 1e-9);
                Assert.Equal(series.Sum(x => (x - mean) * (x - mean)), sums.SquaredDeviations[component], 1e-6);
            }
        },
        cases: 60);

    [Fact]
    public void Read_AtAnyCount_ContinuesWithTheSameBits() => Gen.Select(Gen.Int[0, 300], Gen.Int[0, 300]).Holds(
        given =>
        {
            var (before, after) = given;
            BlockAccumulator restored = Filled(new BlockAccumulator(5), 5, 1000, 1100);
            restored.Read(new BinaryReader(new MemoryStream(Stored(5, before))));

            Assert.Equal(Stored(5, before + after), Bytes(Filled(restored, 5, before, before + after)));
        },
        cases: 200);

    [Fact]
    public void Write_KeepsItsLayout()
    {
        var accumulator = new BlockAccumulator(1);
        accumulator.Add([1]);
        accumulator.Add([3]);

        double[] meanSquaresAndBlocks = [2, 2, 1, 3];
        Assert.Equal([.. BitConverter.GetBytes(2L), .. meanSquaresAndBlocks.SelectMany(BitConverter.GetBytes)], Bytes(accumulator));
    }

    [Fact]
    public void Write_From64SamplesOn_HasOneSize()
    {
        Assert.True(Stored(3, 63).Length < Stored(3, 64).Length);
        Assert.All([65, 127, 128, 100_000], count => Assert.Equal(Stored(3, 64).Length, Stored(3, count).Length));
    }

    [Fact]
    public void Read_TruncatedBytes_Throws() =>
        Assert.Throws<EndOfStreamException>(
            () => new BlockAccumulator(3).Read(new BinaryReader(new MemoryStream(Stored(3, 70)[..^1]))));

    [Fact]
    public void Add_ConstantSeries_LeavesNoDeviationAndAllocatesNothing()
    {
        var accumulator = new BlockAccumulator(2);
        double[] sample = [0.1, 1e9 / 7];
        accumulator.Add(sample);

        long before = GC.GetAllocatedBytesForCurrentThread();
        for (int count = 0; count < 1000; count++)
        {
            accumulator.Add(sample);
        }

        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
        Assert.Equal([0, 0], accumulator.ToSums().SquaredDeviations);
    }

    // Whole numbers, whose sums are exact in any order.
    private static double Value(int index, int component) => (index * index + 7 * component) % 23;

    private static BlockAccumulator Filled(BlockAccumulator accumulator, int width, int from, int to)
    {
        for (int index = from; index < to; index++)
        {
            accumulator.Add([.. Enumerable.Range(0, width).Select(component => Value(index, component))]);
        }

        return accumulator;
    }

    private static byte[] Stored(int width, int count) => Bytes(Filled(new BlockAccumulator(width), width, 0, count));

    private static byte[] Bytes(BlockAccumulator accumulator)
    {
        using var stream = new MemoryStream();
        accumulator.Write(new BinaryWriter(stream));
        return stream.ToArray();
    }
}
