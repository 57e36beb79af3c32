using System.Numerics;
using System.Runtime.CompilerServices;
using OrleansThermostat.Physics.Systems;
using OrleansThermostat.Physics.Vectors;
using static OrleansThermostat.Physics.Vectors.ComplexVector;
using static OrleansThermostat.Physics.Vectors.Lanes;

namespace OrleansThermostat.Physics.Packets;

/// <summary>The Slater determinant of one species' packets: their overlaps S and all that follows from S alone.</summary>
/// <remarks>Every matrix has the bra k as its row and the kets l across the lanes, and is Hermitian unless it says otherwise.</remarks>
internal sealed unsafe class Determinant : Workspace
{
    public readonly int Count;
    public readonly int Vectors;
    public readonly int Dimensions;

    /// <summary>The packets' factors along the first axis, then along the next.</summary>
    public readonly PacketVector* Packets;

    /// <summary>Vector v of row k is at k · Vectors + v.</summary>
    public readonly Product* Products;

    /// <summary>O = S⁻¹ = R†R.</summary>
    public readonly ComplexMatrix InverseOverlap;

    /// <summary>R, lower triangular: the orbitals ψ_i = Σ_k R_ik* φ_k are orthonormal.</summary>
    public readonly ComplexMatrix Orthonormaliser;

    /// <summary>⟨ψ_i|∂φ_l/∂α⟩ in the first <see cref="Vectors"/> of row i, then ⟨ψ_i|∂φ_l/∂β⟩ for each axis.</summary>
    public readonly ComplexMatrix Tangents;

    /// <summary>
    /// A packet has norm 1 when scaled by π^(−d/4) · (real part) · exp(imaginary part). The real part is 0 in the padding.
    /// </summary>
    public readonly ComplexRow Norms;

    // [S | 1 | ⟨φ|∂φ/∂α⟩ | ⟨φ|∂φ/∂β⟩], which one elimination turns into [U | R | Tangents].
    private readonly ComplexMatrix _system;
    private readonly ComplexMatrix _identity;
    private readonly int[] _diagonal;

    // α, then β for each axis, by column.
    private readonly ComplexMatrix _parameters;

    public Determinant(int count, int dimensions)
    {
        Count = count;
        Dimensions = dimensions;
        Vectors = VectorsFor(count);
        Packets = New<PacketVector>(dimensions * Vectors);
        Products = New<Product>(count * Vectors);
        InverseOverlap = NewMatrix(count, Vectors);
        _system = NewMatrix(count, (3 + dimensions) * Vectors);
        Orthonormaliser = _system.From(0, Vectors);
        Tangents = _system.From(0, 2 * Vectors);
        Norms = NewRow(Vectors);
        _parameters = NewMatrix(1 + dimensions, Vectors);
        _identity = NewMatrix(count, Vectors);
        _diagonal = [.. Enumerable.Range(0, count)];
        foreach (int k in _diagonal)
        {
            _identity[k].Set(k, 1);
        }
    }

    /// <summary>Tr O: N for orthogonal packets, and unbounded as they become linearly dependent.</summary>
    public double InverseOverlapTrace
    {
        get
        {
            double trace = 0;
            for (int k = 0; k < Count; k++)
            {
                trace += InverseOverlap[k].Get(k).Real;
            }

            return trace;
        }
    }

    /// <summary>ln det S.</summary>
    public double LogNorm
    {
        get
        {
            double product = 1;
            for (int k = 0; k < Count; k++)
            {
                product *= _system[k].Get(k).Real;
            }

            return 2 * Math.Log(product);
        }
    }

    public ComplexRow Alphas => _parameters[0];

    /// <summary>One packet's factor along an axis.</summary>
    public Packet this[int k, int axis] => new(Alphas.Get(k), Betas(axis).Get(k));

    [MethodImpl(Jit.Inline)]
    public ComplexRow Betas(int axis) => _parameters[1 + axis];

    /// <summary>Recomputes everything from <see cref="Packets"/>. False when they are linearly dependent, or not packets at all.</summary>
    [MethodImpl(Jit.Inline)]
    public bool TryUpdate() =>
        Dimensions == 1 ? TryUpdate<OneDimension>() : Dimensions == 2 ? TryUpdate<TwoDimensions>() : TryUpdate<ThreeDimensions>();

    /// <summary>Σ ⟨k|h|l⟩ O_lk for h = (p² + r²)/2, using ⟨k|p²|l⟩ = ∫ (β_k* − α_k* x)·(β_l − α_l x) φ_k* φ_l.</summary>
    [MethodImpl(Jit.Loop)]
    public double OscillatorEnergy()
    {
        Vector<double> sum = default;
        Product* product = Products;
        for (int k = 0; k < Count; k++)
        {
            ComplexVector braAlpha = Conj(Alphas.Broadcast(k));
            for (int v = 0; v < Vectors; v++, product++)
            {
                ComplexVector alpha = Alphas[v];
                ComplexVector twiceEnergy = product->SquaredRadius.Plus(Dimensions * braAlpha * alpha, product->Variance);
                for (int axis = 0; axis < Dimensions; axis++)
                {
                    ComplexVector mean = (&product->Mean)[axis];
                    twiceEnergy = twiceEnergy.Plus(Conj(Betas(axis).Broadcast(k)).Minus(braAlpha, mean), Betas(axis)[v].Minus(alpha, mean));
                }

                sum += Dot(InverseOverlap[k, v], twiceEnergy * product->Overlap);
            }
        }

        return 0.5 * Vector.Sum(sum);
    }

    /// <summary>⟨Σr²⟩.</summary>
    public double SquaredRadii()
    {
        Vector<double> sum = default;
        for (int at = 0; at < Count * Vectors; at++)
        {
            sum += Dot(InverseOverlap[at / Vectors, at % Vectors], Products[at].SquaredRadius * Products[at].Overlap);
        }

        return Vector.Sum(sum);
    }

    /// <summary>⟨L_z⟩ in two dimensions, from ⟨k|L_z|l⟩ = −i (μ_x β_ly − μ_y β_lx) S_kl.</summary>
    [MethodImpl(Jit.Loop)]
    public double AngularMomentum()
    {
        Vector<double> sum = default;
        Product* product = Products;
        for (int k = 0; k < Count; k++)
        {
            for (int v = 0; v < Vectors; v++, product++)
            {
                ComplexVector cross = (product->Mean * Betas(1)[v]).Minus(product->MeanY, Betas(0)[v]) * product->Overlap;
                sum += Dot(InverseOverlap[k, v], new ComplexVector(cross.Im, -cross.Re));
            }
        }

        return Vector.Sum(sum);
    }

    [MethodImpl(Jit.Loop)]
    private bool TryUpdate<TSpace>()
        where TSpace : struct, ISpace
    {
        LoadParameters<TSpace>();
        ComputeMoments<TSpace>();
        ComputeOverlaps<TSpace>();
        if (!Cholesky.TryEliminate(_system, _diagonal, (3 + TSpace.Dimensions) * Vectors))
        {
            return false;
        }

        for (int k = 0; k < Count; k++)
        {
            ComplexMatrix rowsFromK = Orthonormaliser.From(k, 0);
            for (int v = 0; v < Vectors; v++)
            {
                InverseOverlap[k, v] = rowsFromK.Gram(k, v, Count - k);
            }
        }

        return true;
    }

    [MethodImpl(Jit.Inline)]
    private void LoadParameters<TSpace>()
        where TSpace : struct, ISpace
    {
        for (int v = 0; v < Vectors; v++)
        {
            Vector<double> axisFactor = Packets[v].NormFactor, factor = Of(1), exponent = default;
            _parameters[0, v] = Packets[v].Alpha;
            for (int axis = 0; axis < TSpace.Dimensions; axis++)
            {
                _parameters[1 + axis, v] = Packets[axis * Vectors + v].Beta;
                factor *= axisFactor;
                exponent += Packets[axis * Vectors + v].NormExponent;
            }

            Norms[v] = new(factor, exponent);
        }
    }

    [MethodImpl(Jit.Loop)]
    private void ComputeMoments<TSpace>()
        where TSpace : struct, ISpace
    {
        var scale = Of(TSpace.Dimensions == 1 ? Math.Sqrt(2) : TSpace.Dimensions == 2 ? 2 : Math.Sqrt(8));
        Product* product = Products;
        for (int k = 0; k < Count; k++)
        {
            ComplexVector braAlpha = Conj(Alphas.Broadcast(k)), braNorm = Norms.Broadcast(k);
            for (int v = 0; v < Vectors; v++, product++)
            {
                ComplexVector alpha = braAlpha + Alphas[v], variance = Inverse(alpha), squaredMean = default;
                for (int axis = 0; axis < TSpace.Dimensions; axis++)
                {
                    ComplexVector mean = (Conj(Betas(axis).Broadcast(k)) + Betas(axis)[v]) * variance;
                    (&product->Mean)[axis] = mean;
                    squaredMean = squaredMean.Plus(mean, mean);
                }

                ComplexVector root = TSpace.Dimensions == 2 ? variance : InverseRoot(alpha);
                product->Variance = variance;
                product->SquaredRadius = squaredMean.Plus(Of(TSpace.Dimensions), variance);
                product->Exponent = 0.5 * alpha * squaredMean + (braNorm.Im + Norms[v].Im);
                product->Prefactor = scale * braNorm.Re * Norms[v].Re * (TSpace.Dimensions == 3 ? root * variance : root);
            }
        }
    }

    // ∂φ/∂α = −r²φ/2 and ∂φ/∂β = xφ.
    [MethodImpl(Jit.Loop)]
    private void ComputeOverlaps<TSpace>()
        where TSpace : struct, ISpace
    {
        int vectors = Vectors;
        Product* product = Products;
        for (int k = 0; k < Count; k++)
        {
            ComplexRow row = _system[k];
            for (int v = 0; v < vectors; v++, product++)
            {
                ComplexVector overlap = product->Prefactor * Exp(product->Exponent);
                product->Overlap = overlap;
                row[v] = overlap;
                row[vectors + v] = _identity[k, v];
                row[2 * vectors + v] = -0.5 * product->SquaredRadius * overlap;
                for (int axis = 0; axis < TSpace.Dimensions; axis++)
                {
                    row[(3 + axis) * vectors + v] = (&product->Mean)[axis] * overlap;
                }
            }
        }
    }
}
