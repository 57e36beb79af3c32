using OrleansThermostat.Physics.Statistics;

namespace OrleansThermostat.Physics.Observables;

/// <summary>The means of one observable's numbers over a point's samples, counted from its first.</summary>
internal sealed class Means(Jackknife jackknife, int first)
{
    public Estimate this[int index] => Of(mean => mean(index));

    public Estimate[] Range(int start, int count) => [.. Enumerable.Range(start, count).Select(index => this[index])];

    /// <summary>A function of the means, with its error.</summary>
    public Estimate Of(Func<Func<int, double>, double> function) => jackknife.Of(mean => function(index => mean(first + index)));
}
