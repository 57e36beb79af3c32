using OrleansThermostat.Physics.Statistics;

namespace OrleansThermostat.Physics.Observables;

/// <summary>The means of one observable's numbers over a point's samples, counted from its first.</summary>
internal sealed class Means(Jackknife jackknife, int first)
{
    /// <summary>The results of the observables before it, by name.</summary>
    public IReadOnlyDictionary<string, Measurement> Results { private get; init; } = new Dictionary<string, Measurement>();

    /// <summary>Whether enough samples have reached a component of the whole sample for its scatter to give an error.</summary>
    public Func<int, bool> IsReached { private get; init; } = _ => true;

    public Estimate this[int index] => Of(mean => mean(index));

    /// <summary>The first numbers, as the points of a profile.</summary>
    public Estimate[] Profile(int count) => [.. Enumerable.Range(0, count).Select(index => WhereReached(index, this[index]))];

    /// <summary>The means of a part whose numbers begin further on.</summary>
    public Means From(int index) => new(jackknife, first + index) { Results = Results, IsReached = IsReached };

    public Measurement Earlier(string name) => Results[name];

    /// <summary>The estimate, without its error if few samples make up this number. A rare value's error would be far too small.</summary>
    public Estimate WhereReached(int index, Estimate estimate) => IsReached(first + index) ? estimate : estimate with { Error = null };

    /// <summary>A function of the means, with its error.</summary>
    public Estimate Of(Func<Func<int, double>, double> function) => jackknife.Of(mean => function(index => mean(first + index)));
}
