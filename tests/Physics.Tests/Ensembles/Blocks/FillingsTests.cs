using OrleansThermostat.Physics.Ensembles.Blocks;

namespace OrleansThermostat.Physics.Tests.Ensembles.Blocks;

public sealed class FillingsTests
{
    [Theory]
    [InlineData(1, 0, 3, 2)]
    [InlineData(3, 0, 7, 0)]
    [InlineData(2, 1, 3, 2)]
    [InlineData(0, 3, 4, 3)]
    [InlineData(2, 2, 3, 2)]
    public void Of_ListsEachDeterminantOnce_AsABruteForceSearchDoes(int up, int down, int slow, int fast)
    {
        var total = new Quanta(slow, fast);
        IEnumerable<Orbital[]> all = [[]];
        for (int place = 0; place < up + down; place++)
        {
            Orbital[] orbitals = [.. total.Shares().Select(share => new Orbital(share, isDown: place >= up))];
            all = from lower in all
                  from next in orbitals
                  where lower.All(orbital => orbital.Code < next.Code)
                  select (Orbital[])[.. lower, next];
        }

        string[] expected =
        [
            .. all.Where(orbitals => orbitals.Aggregate(default(Quanta), (sum, orbital) => sum + orbital.Quanta) == total)
                .Select(orbitals => string.Join(' ', orbitals.Select(orbital => orbital.Code))).Order(),
        ];
        IEnumerable<string> listed = new Fillings().Of(up, down, total)
            .Select(determinant => string.Join(' ', Enumerable.Range(0, up + down).Select(place => determinant[place].Code)));

        Assert.Equal(expected, listed.Order());
        Assert.Equal(expected.Length, Fillings.Count(up, down, total));
    }

    // One species on a line has the partitions of its quanta above the lowest, and those into parts of 2 and more are internal.
    [Fact]
    public void Block_OfOneSpeciesOnALine_CountsPartitions()
    {
        var even = new Block(Dimensions: 1, Fermions: 4, TwiceSpin: 4, Turns: 0);

        Assert.Equal([0, 0, 0, 1, 2, 5, 9, 15], Enumerable.Range(0, 8).Select(even.Determinants));
        Assert.Equal([0, 0, 0, 1, 1, 2, 3, 4], Enumerable.Range(0, 8).Select(even.InternalStates));
        Assert.Equal((3, 5), (even.CutHolding(1), even.CutHolding(3)));
    }

    [Fact]
    public void Block_OfOneFermion_HasOneInternalState()
    {
        var block = new Block(Dimensions: 2, Fermions: 1, TwiceSpin: 1, Turns: 0);

        Assert.Equal((0, null, null), (block.CutHolding(1), block.CutHolding(2), (block with { Turns = 1 }).CutHolding(1)));
    }
}
