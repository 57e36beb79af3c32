using OrleansThermostat.Physics.Statistics;
using OrleansThermostat.Physics.Systems;

namespace OrleansThermostat.Physics.Observables;

/// <summary>Σ⟨r²⟩/N.</summary>
internal sealed class MeanSquaredRadius(FermionSystem system, PositionSource source)
    : PositionObservable(system, points: 1, source)
{
    public override string Name => Observable.MeanSquaredRadius;

    public override Measurement Describe(Estimate[] values) =>
        new() { Name = Name, Title = "Mean squared radius", Dimension = new(Energy: 0, Length: 2), Values = values };

    protected override void ClosedForm(Sample sample, Span<double> values) => values[0] = sample.Equations.SquaredRadii / Fermions;

    protected override int Tally(ReadOnlySpan<double> positions, double weight, Span<double> sums)
    {
        for (int i = 0; i < Fermions; i++)
        {
            sums[0] += weight * Dot(positions, i, i) / Fermions;
        }

        return 1;
    }
}
