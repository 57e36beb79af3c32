using OrleansThermostat.Physics.Runs;
using OrleansThermostat.Physics.Statistics;

namespace OrleansThermostat.Physics.Observables;

/// <summary>The fermions per unit length at evenly spaced positions.</summary>
internal sealed class Density(ObservableLayout layout) : IObservable
{
    public int Size => layout.DensityPoints;

    public void Measure(Sample sample, Span<double> values) =>
        sample.Orbitals.Density(layout.Position(0), layout.Position(1) - layout.Position(0), values);

    public IEnumerable<Measurement> Report(Means means)
    {
        var positions = new Axis("position", new(Energy: 0, Length: 1), [.. Enumerable.Range(0, Size).Select(layout.Position)]);
        return [new() { Name = "density", Title = "Density", Dimension = new(0, -1), Values = means.Range(0, Size), Axes = [positions] }];
    }
}
