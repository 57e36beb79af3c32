using OrleansThermostat.Physics.Packets;
using OrleansThermostat.Physics.Statistics;
using OrleansThermostat.Physics.Vectors;

namespace OrleansThermostat.Physics.Observables;

/// <summary>Σ⟨r²⟩/N, from ⟨k|x²|l⟩ = (s + μ²) S_kl.</summary>
internal sealed class MeanSquaredRadius : IObservable
{
    public int Size => 1;

    public void Measure(Sample sample, Span<double> values)
    {
        Determinant fermions = sample.Equations.Fermions;
        System.Numerics.Vector<double> sum = default;
        for (int k = 0; k < fermions.Count; k++)
        {
            for (int v = 0; v < fermions.Vectors; v++)
            {
                ComplexVector squared = fermions.Variance[k, v].Plus(fermions.Mean[k, v], fermions.Mean[k, v]);
                sum += ComplexVector.Dot(fermions.InverseOverlap[k, v], squared * fermions.Overlap[k, v]);
            }
        }

        values[0] = System.Numerics.Vector.Sum(sum) / fermions.Count;
    }

    public IEnumerable<Measurement> Report(Means means) =>
        [new() { Name = "mean_squared_radius", Title = "Mean squared radius", Dimension = new(Energy: 0, Length: 2), Values = [means[0]] }];
}
