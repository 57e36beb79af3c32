using System.Numerics;
using System.Runtime.CompilerServices;
using OrleansThermostat.Physics.Packets;
using OrleansThermostat.Physics.Vectors;
using static OrleansThermostat.Physics.Vectors.ComplexVector;

namespace OrleansThermostat.Physics.Dynamics;

/// <summary>The gradient ∂(V + λ Tr O)/∂z* of the pair energy and the barrier.</summary>
/// <remarks>
/// The barrier acts as a mean field λ·1 on top of the pair force's h. A packet enters through S, where
/// δO = −O δS O brings in G = O h O, and through the pair elements' μ and s:
/// <code>
///   w_km    = ByOverlap + λ δ_km O_kk − S_km G_mk
///   ∂/∂β_k* = Σ_m  w μ           − 2 s ByMean
///   ∂/∂α_k* = Σ_m −w (s + μ²)/2  + 2 s μ ByMean − 2 s² ByVariance
/// </code>
/// The code sums the conjugates, whose index k runs across the lanes.
/// </remarks>
internal sealed class FermionForces : Workspace
{
    private readonly Determinant _fermions;
    private readonly PairField _pairs;
    private readonly ComplexMatrix _fieldTimesInverse;
    private readonly ComplexMatrix _weights;

    public FermionForces(Determinant fermions, PairField pairs)
    {
        _fermions = fermions;
        _pairs = pairs;
        _fieldTimesInverse = NewMatrix(fermions.Count, fermions.Vectors);
        _weights = NewMatrix(fermions.Count, fermions.Vectors);
    }

    /// <summary>Writes the gradient by all α, then by all β. The barrier's strength λ may be complex.</summary>
    [MethodImpl(Jit.Loop)]
    public void Compute(Complex barrier, ComplexRow gradient)
    {
        ComputeWeights(barrier);
        int vectors = _fermions.Vectors;
        for (int v = 0; v < vectors; v++)
        {
            ComplexVector byAlpha = default, byBeta = default;
            for (int m = 0; m < _fermions.Count; m++)
            {
                ComplexVector weight = _weights[m, v], mean = _fermions.Mean[m, v], variance = _fermions.Variance[m, v];
                ComplexVector shift = 2 * variance * _pairs.ByMean[m, v];
                byBeta += weight * mean - shift;
                byAlpha += (shift * mean).Minus(0.5 * weight, variance.Plus(mean, mean))
                    .Minus(2 * Square(variance), _pairs.ByVariance[m, v]);
            }

            gradient[v] = Conj(byAlpha);
            gradient[vectors + v] = Conj(byBeta);
        }
    }

    // Row m holds w_km* across k.
    [MethodImpl(Jit.Loop)]
    private void ComputeWeights(Complex barrier)
    {
        int count = _fermions.Count, vectors = _fermions.Vectors;
        ComplexMatrix inverse = _fermions.InverseOverlap, field = _pairs.MeanField;
        for (int m = 0; m < count; m++)
        {
            for (int v = 0; v < vectors; v++)
            {
                _fieldTimesInverse[m, v] = ComplexMatrix.Product(field[m], inverse, v, count).Plus(barrier, inverse[m, v]);
            }
        }

        for (int m = 0; m < count; m++)
        {
            for (int v = 0; v < vectors; v++)
            {
                ComplexVector g = ComplexMatrix.Product(inverse[m], _fieldTimesInverse, v, count);
                ComplexVector diagonal = (ComplexVector)barrier & Lanes.At(m, v);
                _weights[m, v] = _pairs.ByOverlap[m, v].Plus(inverse[m, v].Re, Conj(diagonal)).Minus(_fermions.Overlap[m, v], Conj(g));
            }
        }
    }
}
