using CsCheck;
using OrleansThermostat.Grains.Sweeps;

namespace OrleansThermostat.Grains.Tests.Sweeps;

public sealed class ReplicaLedgerTests
{
    [Fact]
    public void Ledger_AnyUpdates_ReadsLikeAnArrayAndStaysMerged() =>
        Gen.Select(Gen.Int[0, 11], Gen.Int[0, 2], Gen.Int[0, 1]).Array[0, 60].Holds(updates =>
        {
            var ledger = new ReplicaLedger([]);
            var array = new ReplicaMark[13];
            foreach ((int replica, int length, int failed) in updates)
            {
                ledger[replica] = array[replica] = new ReplicaMark(length, failed);
            }

            var restored = new ReplicaLedger(ledger.ToArray());
            Assert.Equal(array, Enumerable.Range(0, array.Length).Select(replica => restored[replica]));
            Assert.Equal(array[..7], restored.Stretches(7).SelectMany(stretch => Enumerable.Repeat(stretch.Mark, stretch.Count)));
            Assert.Equal(1 + array.Zip(array[1..]).Count(pair => pair.First != pair.Second), ledger.ToArray().Length);
        }, cases: 500);

    [Fact]
    public void Ledger_ManyRunsEndingOutOfOrder_StaysAsSmallAsTheWindow()
    {
        var ledger = new ReplicaLedger([]);
        int[] order = [3, 0, 6, 1, 7, 4, 2, 5];
        int largest = 0;
        for (int i = 0; i < 100_000; i++)
        {
            ledger[i / 8 * 8 + order[i % 8]] = new ReplicaMark(400, 0);
            largest = Math.Max(largest, ledger.ToArray().Length);
        }

        Assert.InRange(largest, 2, 8);
        Assert.Equal(2, ledger.ToArray().Length);
    }
}
