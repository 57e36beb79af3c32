using System.Numerics;
using System.Runtime.CompilerServices;
using OrleansThermostat.Physics.Packets;
using OrleansThermostat.Physics.Vectors;
using static OrleansThermostat.Physics.Vectors.ComplexVector;

namespace OrleansThermostat.Physics.Dynamics;

/// <summary>The gradient ∂(V + λ Tr O)/∂z* of the pair energy and the barrier, for one species.</summary>
/// <remarks>
/// The barrier acts as a mean field λ·1 on top of the pair force's h. A packet enters through S, where
/// δO = −O δS O brings in G = O h O, and through the pair elements' μ and s:
/// <code>
///   w_km    = ByOverlap + λ δ_km O_kk − S_km G_mk
///   ∂/∂β_k* = Σ_m  w μ       − 2 s ByMean
///   ∂/∂α_k* = Σ_m −w ⟨r²⟩/2  + 2 s μ·ByMean − 2 s² ByVariance
/// </code>
/// The second line sums over the axes of its α. The code sums the conjugates, whose index k runs across the lanes.
/// </remarks>
internal sealed unsafe class FermionForces : Workspace
{
    private readonly Determinant _fermions;
    private readonly MeanField _field;
    private readonly ComplexRow _fieldRow;
    private readonly ComplexMatrix _fieldTimesInverse;
    private readonly ComplexMatrix _weights;

    public FermionForces(MeanField field)
    {
        _fermions = field.Fermions;
        _field = field;
        _fieldRow = NewRow(_fermions.Vectors);
        _fieldTimesInverse = NewMatrix(_fermions.Count, _fermions.Vectors);
        _weights = NewMatrix(_fermions.Count, _fermions.Vectors);
    }

    /// <summary>Writes the gradient by all α of each width, then by all β of each axis. The barrier's strength λ may be complex.</summary>
    [MethodImpl(Jit.Loop)]
    public void Compute(Complex barrier, ComplexRow gradient)
    {
        ComputeWeights(barrier);
        for (int width = 0; width < _fermions.Widths; width++)
        {
            Compute(width, gradient);
        }
    }

    [MethodImpl(Jit.Inline)]
    private void Compute(int width, ComplexRow gradient)
    {
        int count = _fermions.Count, vectors = _fermions.Vectors, widths = _fermions.Widths;
        for (int v = 0; v < vectors; v++)
        {
            ComplexVector byAlpha = default;
            Product* product = _fermions.Products + v;
            Slopes* slopes = _field.Totals + v;
            for (int m = 0; m < count; m++, product += vectors, slopes += vectors)
            {
                byAlpha = byAlpha.Minus(0.5 * _weights[m, v], product->Squares[width])
                    .Minus(2 * Square(product->VarianceOf(width)), *(&slopes->ByVariance - width));
            }

            for (int axis = width; axis < _fermions.Dimensions; axis += widths)
            {
                ComplexVector byBeta = default;
                product = _fermions.Products + v;
                slopes = _field.Totals + v;
                for (int m = 0; m < count; m++, product += vectors, slopes += vectors)
                {
                    ComplexVector mean = (&product->Mean)[axis], shift = 2 * product->VarianceOf(width) * (&slopes->ByMean)[axis];
                    byBeta += _weights[m, v] * mean - shift;
                    byAlpha += shift * mean;
                }

                gradient[(widths + axis) * vectors + v] = Conj(byBeta);
            }

            gradient[width * vectors + v] = Conj(byAlpha);
        }
    }

    // Row m holds w_km* across k.
    [MethodImpl(Jit.Loop)]
    private void ComputeWeights(Complex barrier)
    {
        int count = _fermions.Count, vectors = _fermions.Vectors;
        ComplexMatrix inverse = _fermions.InverseOverlap;
        for (int m = 0; m < count; m++)
        {
            for (int v = 0; v < vectors; v++)
            {
                _fieldRow[v] = _field.Totals[m * vectors + v].Field;
            }

            for (int v = 0; v < vectors; v++)
            {
                _fieldTimesInverse[m, v] = ComplexMatrix.Product(_fieldRow, inverse, v, count).Plus(barrier, inverse[m, v]);
            }
        }

        for (int m = 0, entry = 0; m < count; m++)
        {
            for (int v = 0; v < vectors; v++, entry++)
            {
                ComplexVector g = ComplexMatrix.Product(inverse[m], _fieldTimesInverse, v, count);
                ComplexVector diagonal = (ComplexVector)barrier & Lanes.At(m, v);
                _weights[m, v] =
                    _field.Totals[entry].ByOverlap.Plus(inverse[m, v].Re, Conj(diagonal)).Minus(_fermions.Products[entry].Overlap, Conj(g));
            }
        }
    }
}
