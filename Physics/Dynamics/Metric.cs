using System.Numerics;
using System.Runtime.CompilerServices;
using OrleansThermostat.Physics.Packets;
using OrleansThermostat.Physics.Vectors;
using static OrleansThermostat.Physics.Vectors.ComplexVector;
using static OrleansThermostat.Physics.Vectors.Lanes;

namespace OrleansThermostat.Physics.Dynamics;

/// <summary>The metric C + εC₀ on the fermions' parameters, which turns a gradient into a velocity.</summary>
/// <remarks>
/// <code>
///   C_kμ,lν = (⟨∂_μ φ_k|∂_ν φ_l⟩ − Σ_i ⟨∂_μ φ_k|ψ_i⟩⟨ψ_i|∂_ν φ_l⟩) O_lk
///   C₀      = [[r²σ² + σ⁴/2, −rσ²], [−rσ², σ²]]  for a packet alone, at r with variance σ²
/// </code>
/// Rows and columns list all α, then all β. The columns are padded to whole vectors, the rows are not.
/// </remarks>
internal sealed unsafe class Metric : Workspace
{
    private readonly Determinant _fermions;
    private readonly double _shift;

    // [C + εC₀ | gradient], then its Cholesky factor.
    private readonly ComplexMatrix _system;
    private readonly int[] _diagonal;

    public Metric(Determinant fermions, double shift)
    {
        _fermions = fermions;
        _shift = shift;
        _system = NewMatrix(2 * fermions.Count, 2 * fermions.Vectors + 1);
        _diagonal = [.. Enumerable.Range(0, fermions.Count), .. Enumerable.Range(fermions.Vectors * Count, fermions.Count)];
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
        Build();
        int vectors = 2 * _fermions.Vectors, rightHandSide = vectors * Count;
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
            for (int v = _diagonal[p] / Count; v < 2 * _fermions.Vectors; v++)
            {
                product = product.Plus(_system[p, v] & ~Below(_diagonal[p], v), velocity[v]);
            }

            Complex component = Sum(product);
            sum += component.Real * component.Real + component.Imaginary * component.Imaginary;
        }

        return sum;
    }

    [MethodImpl(Jit.Loop)]
    private void Build()
    {
        Determinant fermions = _fermions;
        ComplexMatrix tangents = fermions.Tangents;
        int count = fermions.Count, vectors = fermions.Vectors;
        for (int k = 0; k < count; k++)
        {
            ComplexRow alphaRow = _system[k], betaRow = _system[count + k];
            for (int v = 0; v < vectors; v++)
            {
                // The Gaussian moments ⟨x²⟩ = μ² + s, ⟨x³⟩ = μ(⟨x²⟩ + 2s) and ⟨x⁴⟩ = μ⟨x³⟩ + 3s⟨x²⟩.
                ComplexVector mean = fermions.Mean[k, v], variance = fermions.Variance[k, v], overlap = fermions.Overlap[k, v];
                ComplexVector x2 = variance.Plus(mean, mean), x3 = mean * x2.Plus(Of(2), variance);
                ComplexVector lk = Conj(fermions.InverseOverlap[k, v]);
                ref PacketVector own = ref fermions.Packets[v];
                var shift = Of(_shift) * own.Variance & At(k, v);
                alphaRow[vectors + v] = (-0.5 * x3 * overlap - tangents.Gram(k, vectors + v, count)) * lk - shift * own.Position;
                if ((v + 1) * Count > k)
                {
                    ComplexVector x4 = (mean * x3).Plus(3 * variance, x2);
                    var ownAlpha = MulAdd(own.Position, own.Position, Of(0.5) * own.Variance);
                    alphaRow[v] = (0.25 * x4 * overlap - tangents.Gram(k, v, count)) * lk + shift * ownAlpha;
                    betaRow[vectors + v] = (x2 * overlap - tangents.Gram(vectors * Count + k, vectors + v, count)) * lk + shift;
                }
            }
        }
    }
}
