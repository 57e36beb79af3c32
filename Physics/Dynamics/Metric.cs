using System.Numerics;
using System.Runtime.CompilerServices;
using OrleansThermostat.Physics.Packets;
using OrleansThermostat.Physics.Vectors;
using static OrleansThermostat.Physics.Vectors.ComplexVector;
using static OrleansThermostat.Physics.Vectors.Lanes;

namespace OrleansThermostat.Physics.Dynamics;

/// <summary>The metric C + εC₀ on one species' parameters, which turns a gradient into a velocity.</summary>
/// <remarks>
/// <code>
///   C_kμ,lν = (⟨∂_μ φ_k|∂_ν φ_l⟩ − Σ_i ⟨∂_μ φ_k|ψ_i⟩⟨ψ_i|∂_ν φ_l⟩) O_lk
/// </code>
/// ∂_α multiplies a packet by −r²/2 and ∂_β by x, so the first term is S_kl times the product of their means plus their covariance
/// in the Gaussian φ_k* φ_l. C₀, of a packet alone, is that covariance: sμ² + ds²/2 for α with α, −sμ for α with β, and s for β with β.
/// Rows and columns list all α, then all β of each axis.
/// The columns are padded to whole vectors, the rows are not.
/// </remarks>
internal sealed unsafe class Metric : Workspace
{
    private readonly Determinant _fermions;
    private readonly double _shift;
    private readonly int _vectors;

    // [C + εC₀ | gradient], then its Cholesky factor.
    private readonly ComplexMatrix _system;
    private readonly int[] _diagonal;

    public Metric(Determinant fermions, double shift)
    {
        _fermions = fermions;
        _shift = shift;
        int parameters = 1 + fermions.Dimensions;
        _vectors = parameters * fermions.Vectors;
        _system = NewMatrix(parameters * fermions.Count, _vectors + 1);
        _diagonal = [.. Enumerable.Range(0, parameters).SelectMany(p => Enumerable.Range(p * fermions.Vectors * Count, fermions.Count))];
    }

    /// <summary>C₀⁻¹ times a gradient, for packets that are not antisymmetrised.</summary>
    [MethodImpl(Jit.Inline)]
    public static void SolveAlone(in PacketVector packets, ref ComplexVector byAlpha, ref ComplexVector byBeta)
    {
        var inverseVariance = packets.Alpha.Re + packets.Alpha.Re;
        byAlpha = Of(2) * inverseVariance * inverseVariance * byAlpha.Plus(packets.Position, byBeta);
        byBeta = (inverseVariance * byBeta).Plus(packets.Position, byAlpha);
    }

    /// <summary>Replaces a gradient by (C + εC₀)⁻¹ times it. False when rounding has made the metric indefinite.</summary>
    [MethodImpl(Jit.Loop)]
    public bool TrySolve(ComplexRow gradient)
    {
        BuildWidthRows();
        BuildShiftRows();
        int vectors = _vectors, rightHandSide = vectors * Count;
        for (int p = 0; p < _diagonal.Length; p++)
        {
            _system[p, vectors] = gradient.Broadcast(_diagonal[p]);
        }

        if (!Cholesky.TryEliminate(_system, _diagonal, vectors + 1))
        {
            return false;
        }

        Cholesky.BackSubstitute(_system, _diagonal, rightHandSide, gradient);
        return true;
    }

    /// <summary>ż† (C + εC₀) ż = |U ż|², with the factor U of the last solve.</summary>
    [MethodImpl(Jit.Loop)]
    public double SquaredLength(ComplexRow velocity)
    {
        double sum = 0;
        for (int p = 0; p < _diagonal.Length; p++)
        {
            ComplexVector product = default;
            for (int v = _diagonal[p] / Count; v < _vectors; v++)
            {
                product = product.Plus(_system[p, v] & ~Below(_diagonal[p], v), velocity[v]);
            }

            Complex component = Sum(product);
            sum += component.Real * component.Real + component.Imaginary * component.Imaginary;
        }

        return sum;
    }

    // The rows of α.
    [MethodImpl(Jit.Loop)]
    private void BuildWidthRows()
    {
        Determinant fermions = _fermions;
        ComplexMatrix tangents = fermions.Tangents;
        int count = fermions.Count, vectors = fermions.Vectors, dimensions = fermions.Dimensions;
        Product* product = fermions.Products;
        for (int k = 0; k < count; k++)
        {
            ComplexRow row = _system[k];
            for (int v = 0; v < vectors; v++, product++)
            {
                ComplexVector variance = product->Variance, squared = product->SquaredRadius, overlap = product->Overlap;
                ComplexVector lk = Conj(fermions.InverseOverlap[k, v]), moment = -variance.Plus(Of(0.5), squared) * overlap;
                var shift = Of(_shift) & At(k, v);
                for (int axis = 0, at = vectors + v; axis < dimensions; axis++, at += vectors)
                {
                    ComplexVector mean = (&product->Mean)[axis];
                    row[at] = (moment * mean - tangents.Gram(k, at, count)) * lk - shift * variance.Re * mean.Re;
                }

                if ((v + 1) * Count > k)
                {
                    ComplexVector covariance = variance * squared.Plus(Of(-0.5 * dimensions), variance);
                    row[v] =
                        (covariance.Plus(Of(0.25), Square(squared)) * overlap - tangents.Gram(k, v, count)) * lk + shift * covariance.Re;
                }
            }
        }
    }

    // The rows of β, from their diagonal on.
    [MethodImpl(Jit.Loop)]
    private void BuildShiftRows()
    {
        Determinant fermions = _fermions;
        ComplexMatrix tangents = fermions.Tangents;
        int count = fermions.Count, vectors = fermions.Vectors, dimensions = fermions.Dimensions;
        for (int axis = 0; axis < dimensions; axis++)
        {
            Product* product = fermions.Products;
            for (int k = 0; k < count; k++)
            {
                ComplexRow row = _system[(1 + axis) * count + k];
                int column = (1 + axis) * vectors * Count + k;
                for (int v = 0; v < vectors; v++, product++)
                {
                    ComplexVector lk = Conj(fermions.InverseOverlap[k, v]), mean = (&product->Mean)[axis], moment = mean * product->Overlap;
                    int at = (1 + axis) * vectors + v;
                    if ((v + 1) * Count > k)
                    {
                        ComplexVector second = (moment * mean).Plus(product->Variance, product->Overlap);
                        row[at] = (second - tangents.Gram(column, at, count)) * lk + (Of(_shift) * product->Variance.Re & At(k, v));
                    }

                    for (int later = axis + 1; later < dimensions; later++)
                    {
                        at += vectors;
                        row[at] = (moment * (&product->Mean)[later] - tangents.Gram(column, at, count)) * lk;
                    }
                }
            }
        }
    }
}
