using OrleansThermostat.Physics.Statistics;

namespace OrleansThermostat.Physics.Observables;

/// <summary>A few numbers of each sample, and what their means say. Storage, reduction and the outputs carry it unseen.</summary>
internal interface IObservable
{
    /// <summary>What a stored plan calls it, so it must never change.</summary>
    string Name { get; }

    /// <summary>The numbers that it records of a sample.</summary>
    int Size { get; }

    /// <summary>Whether it amends the results of others, and must therefore report after them wherever a plan has placed it.</summary>
    bool Amends => false;

    /// <summary>Turns the means of its numbers into results. One with the name of an earlier result takes its place.</summary>
    IEnumerable<Measurement> Report(Means means);

    /// <summary>Adds what its numbers say about how far the results can be trusted.</summary>
    Convergence Judge(Means means, Convergence convergence) => convergence;
}

/// <summary>An observable that is measured of packets.</summary>
internal interface IPacketObservable : IObservable
{
    /// <summary>Writes its numbers, which are all 0 before.</summary>
    void Measure(Sample sample, Span<double> values);
}

/// <summary>An observable, and where its numbers begin in a sample.</summary>
internal readonly record struct PlacedObservable(IObservable Observable, int First)
{
    public int End => First + Observable.Size;
}
