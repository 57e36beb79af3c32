using OrleansThermostat.Physics.Statistics;
using OrleansThermostat.Reports.Results;

namespace OrleansThermostat.Outputs.Tests;

public sealed class SpoolTests
{
    [Fact]
    public void Lists_MoreThanStayLoaded_ReadBackInAnyOrder_AndAreMappedWhenRead()
    {
        var random = new Random(1);
        Estimate Any() => new(random.NextDouble(), random.Next(3) == 0 ? null : random.NextDouble());
        Estimate[][] lists = [.. Enumerable.Range(0, 400).Select(length => Enumerable.Range(0, length).Select(_ => Any()).ToArray())];
        var spool = new Spool(bytesInMemory: 10_000);

        IReadOnlyList<Estimate>[] kept = Array.ConvertAll(lists, spool.Keep);
        IReadOnlyList<double>[] doubled = Array.ConvertAll(kept, list => Spool.Map(list, value => 2 * value.Mean));

        Assert.Same(lists[20], kept[20]);
        Assert.IsNotType<Estimate[]>(kept[^1]);
        Parallel.ForEach(random.GetItems([.. Enumerable.Range(0, lists.Length)], 2000), at =>
        {
            Assert.Equal(lists[at], kept[at]);
            Assert.Equal(lists[at].Select(value => 2 * value.Mean), doubled[at]);
        });
    }
}
