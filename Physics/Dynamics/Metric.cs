using System.Numerics;
using System.Runtime.CompilerServices;
using OrleansThermostat.Physics.Packets;
using OrleansThermostat.Physics.Systems;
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
/// An α covers d axes in a round trap, and else one. Different axes have no covariance.
/// Rows and columns list all α of each width, then all β of each axis.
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
        int parameters = fermions.Widths + fermions.Dimensions;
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
    /// <remarks>The gradient first gains that of a field's twist, if there is one.</remarks>
    [MethodImpl(Jit.Inline)]
    public bool TrySolve(ComplexRow gradient) => (_fermions.Dimensions, _fermions.Widths) switch
    {
        (1, _) => TrySolve<OneDimension>(gradient),
        (2, 1) => TrySolve<TwoDimensions>(gradient),
        (_, 1) => TrySolve<ThreeDimensions>(gradient),
        (2, _) => TrySolve<StretchedPlane>(gradient),
        _ => TrySolve<StretchedSpace>(gradient),
    };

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

    [MethodImpl(Jit.Loop)]
    private bool TrySolve<TSpace>(ComplexRow gradient)
        where TSpace : struct, ISpace
    {
        for (int width = 0; width < TSpace.Widths; width++)
        {
            BuildWidthRows<TSpace>(width);
        }

        BuildShiftRows<TSpace>();
        if (_fermions.Twisting != 0)
        {
            AddTwist(gradient);
        }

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

    // The rows of one width's α, from their diagonal on.
    [MethodImpl(Jit.Loop)]
    private void BuildWidthRows<TSpace>(int width)
        where TSpace : struct, ISpace
    {
        Determinant fermions = _fermions;
        ComplexMatrix tangents = fermions.Tangents;
        int count = fermions.Count, vectors = fermions.Vectors, widths = TSpace.Widths, axes = TSpace.Dimensions / TSpace.Widths;
        Product* product = fermions.Products;
        for (int k = 0; k < count; k++)
        {
            ComplexRow row = _system[width * count + k];
            int column = width * vectors * Count + k;
            for (int v = 0; v < vectors; v++, product++)
            {
                ComplexVector variance = product->VarianceOf(width), squared = product->Squares[width], overlap = product->Overlap;
                ComplexVector lk = Conj(fermions.InverseOverlap[k, v]), moment = -variance.Plus(Of(0.5), squared) * overlap;
                var shift = Of(_shift) & At(k, v);
                for (int own = 0; own < TSpace.Dimensions / TSpace.Widths; own++)
                {
                    int at = (widths + width + own) * vectors + v;
                    ComplexVector mean = (&product->Mean)[width + own];
                    row[at] = (moment * mean - tangents.Gram(column, at, count)) * lk - shift * variance.Re * mean.Re;
                }

                if ((v + 1) * Count > k)
                {
                    int at = width * vectors + v;
                    ComplexVector covariance = variance * squared.Plus(Of(-0.5 * axes), variance);
                    ComplexVector second = covariance.Plus(Of(0.25), Square(squared)) * overlap;
                    row[at] = (second - tangents.Gram(column, at, count)) * lk + shift * covariance.Re;
                }
            }
        }

        if (widths > 1)
        {
            BuildAcrossAxes(width);
        }
    }

    // The rest of those rows: with the later widths' α, and with the other axes' β.
    [MethodImpl(Jit.Loop)]
    private void BuildAcrossAxes(int width)
    {
        Determinant fermions = _fermions;
        int count = fermions.Count, vectors = fermions.Vectors, widths = fermions.Widths;
        Product* product = fermions.Products;
        for (int k = 0; k < count; k++)
        {
            ComplexRow row = _system[width * count + k];
            int column = width * vectors * Count + k;
            for (int v = 0; v < vectors; v++, product++)
            {
                ComplexVector lk = Conj(fermions.InverseOverlap[k, v]), moment = -0.5 * product->Squares[width] * product->Overlap;
                for (int other = width + 1; other < 2 * widths; other++)
                {
                    if (other != widths + width)
                    {
                        ComplexVector mean = other < widths ? -0.5 * product->Squares[other] : (&product->Mean)[other - widths];
                        row[other * vectors + v] = (moment * mean - fermions.Tangents.Gram(column, other * vectors + v, count)) * lk;
                    }
                }
            }
        }
    }

    // A twist acts like the velocity of one more parameter, whose tangent is xy φ. So its gradient is that column of C times the twist.
    [MethodImpl(Jit.Loop)]
    private void AddTwist(ComplexRow gradient)
    {
        Determinant fermions = _fermions;
        for (int p = 0; p < _diagonal.Length; p++)
        {
            (int parameter, int k) = Math.DivRem(p, fermions.Count);
            int axis = parameter % 2;
            ComplexVector sum = default;
            for (int v = 0; v < fermions.Vectors; v++)
            {
                // Along its own axis, an α has the moment ⟨−x³/2⟩ and a β has ⟨x²⟩.
                Product* product = fermions.Products + k * fermions.Vectors + v;
                ComplexVector square = product->Squares[axis];
                ComplexVector along = parameter < 2 ? -product->VarianceOf(axis).Plus(Of(0.5), square) * (&product->Mean)[axis] : square;
                ComplexVector moment = along * (&product->Mean)[1 - axis] * product->Overlap;
                ComplexVector entry = moment - fermions.Tangents.Gram(_diagonal[p], _vectors + v, fermions.Count);
                sum = sum.Plus(entry * Conj(fermions.InverseOverlap[k, v]), fermions.Twist(v));
            }

            gradient.Set(_diagonal[p], gradient.Get(_diagonal[p]) + Sum(sum));
        }
    }

    // The rows of β, from their diagonal on.
    [MethodImpl(Jit.Loop)]
    private void BuildShiftRows<TSpace>()
        where TSpace : struct, ISpace
    {
        Determinant fermions = _fermions;
        ComplexMatrix tangents = fermions.Tangents;
        int count = fermions.Count, vectors = fermions.Vectors, dimensions = TSpace.Dimensions, widths = TSpace.Widths;
        for (int axis = 0; axis < dimensions; axis++)
        {
            Product* product = fermions.Products;
            int width = widths == 1 ? 0 : axis;
            for (int k = 0; k < count; k++)
            {
                ComplexRow row = _system[(widths + axis) * count + k];
                int column = (widths + axis) * vectors * Count + k;
                for (int v = 0; v < vectors; v++, product++)
                {
                    ComplexVector lk = Conj(fermions.InverseOverlap[k, v]), mean = (&product->Mean)[axis], moment = mean * product->Overlap;
                    int at = (widths + axis) * vectors + v;
                    if ((v + 1) * Count > k)
                    {
                        ComplexVector variance = product->VarianceOf(width), second = (moment * mean).Plus(variance, product->Overlap);
                        row[at] = (second - tangents.Gram(column, at, count)) * lk + (Of(_shift) * variance.Re & At(k, v));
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
