using OrleansThermostat.Physics.Statistics;

namespace OrleansThermostat.Physics.Observables;

/// <summary>The share of a chain's proposals that pass the Metropolis test.</summary>
internal sealed class Acceptance(bool isTested) : IPacketObservable
{
    public const string Id = "acceptance";

    public string Name => Id;

    public int Size => 1;

    public void Measure(Sample sample, Span<double> values) => values[0] = sample.Accepted ? 1 : 0;

    public IEnumerable<Measurement> Report(Means means) => [];

    public Convergence Judge(Means means, Convergence convergence) =>
        isTested ? convergence with { Acceptance = means[0].Mean } : convergence;
}
