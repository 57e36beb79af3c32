using OrleansThermostat.Physics.Statistics;

namespace OrleansThermostat.Physics.Observables;

/// <summary>An observable that stays at its mean-field value in a run that corrects others. Its results say so.</summary>
internal sealed class Uncorrected(IPacketObservable observable) : IPacketObservable
{
    public string Name => observable.Name;

    public int Size => observable.Size;

    public void Measure(Sample sample, Span<double> values) => observable.Measure(sample, values);

    public IEnumerable<Measurement> Report(Means means) => observable.Report(means).Select(result => result with { IsMeanField = true });

    public Convergence Judge(Means means, Convergence convergence) => observable.Judge(means, convergence);
}
