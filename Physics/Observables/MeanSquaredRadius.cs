using System.Numerics;
using OrleansThermostat.Physics.Packets;
using OrleansThermostat.Physics.Statistics;
using OrleansThermostat.Physics.Systems;
using OrleansThermostat.Physics.Vectors;

namespace OrleansThermostat.Physics.Observables;

/// <summary>Σ⟨r²⟩/N.</summary>
internal sealed class MeanSquaredRadius(FermionSystem system, PositionSource source)
    : PositionObservable(system, points: 1, source)
{
    public override string Name => Observable.MeanSquaredRadius;

    protected override Measurement Describe(Estimate[] values) =>
        new() { Name = Name, Title = "Mean squared radius", Dimension = new(Energy: 0, Length: 2), Values = values };

    protected override unsafe void ClosedForm(Sample sample, Span<double> values)
    {
        Vector<double> sum = default;
        foreach (Species species in sample.Equations.Species)
        {
            Product* product = species.Fermions.Products;
            for (int k = 0; k < species.Family.Count; k++)
            {
                for (int v = 0; v < species.Family.Vectors; v++, product++)
                {
                    sum += ComplexVector.Dot(species.Fermions.InverseOverlap[k, v], product->SquaredRadius * product->Overlap);
                }
            }
        }

        values[0] = Vector.Sum(sum) / Fermions;
    }

    protected override int Tally(ReadOnlySpan<double> positions, double weight, Span<double> sums)
    {
        for (int i = 0; i < Fermions; i++)
        {
            sums[0] += weight * Dot(positions, i, i) / Fermions;
        }

        return 1;
    }
}
