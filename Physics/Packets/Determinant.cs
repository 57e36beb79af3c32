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

    /// <inheritdoc cref="Trap.Widths"/>
    public readonly int Widths;

    /// <summary>ν in a stretched trap, where a field has a <see cref="Twist"/>; else 0.</summary>
    public readonly double Twisting;

    /// <summary>The packets' factors along the first axis, then along the next.</summary>
    public readonly PacketVector* Packets;

    /// <summary>Vector v of row k is at k · Vectors + v.</summary>
    public readonly Product* Products;

    /// <summary>O = S⁻¹ = R†R.</summary>
    public readonly ComplexMatrix InverseOverlap;

    /// <summary>R, lower triangular: the orbitals ψ_i = Σ_k R_ik* φ_k are orthonormal.</summary>
    public readonly ComplexMatrix Orthonormaliser;

    /// <summary>Row i has ⟨ψ_i|∂φ_l/∂α⟩ for each width, ⟨ψ_i|∂φ_l/∂β⟩ for each axis, and with a twist ⟨ψ_i|xy φ_l⟩.</summary>
    public readonly ComplexMatrix Tangents;

    /// <summary>
    /// A packet has norm 1 when scaled by π^(−d/4) · (real part) · exp(imaginary part). The real part is 0 in the padding.
    /// </summary>
    public readonly ComplexRow Norms;

    // [S | 1 | ⟨φ|∂φ/∂α⟩ | ⟨φ|∂φ/∂β⟩], which one elimination turns into [U | R | Tangents].
    private readonly ComplexMatrix _system;
    private readonly ComplexMatrix _identity;
    private readonly int[] _diagonal;

    // α for each width, then β for each axis, by column.
    private readonly ComplexMatrix _parameters;
    private readonly double[] _omegas;
    private readonly int _systemVectors;

    public Determinant(int count, Trap trap)
    {
        Count = count;
        (Dimensions, Widths, _omegas) = (trap.Dimensions, trap.Widths, trap.Frequencies);
        Twisting = trap.IsRound ? 0 : trap.Rotation;
        Vectors = VectorsFor(count);
        Packets = New<PacketVector>(Dimensions * Vectors);
        Products = New<Product>(count * Vectors);
        InverseOverlap = NewMatrix(count, Vectors);
        _systemVectors = (2 + Widths + Dimensions + (Twisting != 0 ? 1 : 0)) * Vectors;
        _system = NewMatrix(count, _systemVectors);
        Orthonormaliser = _system.From(0, Vectors);
        Tangents = _system.From(0, 2 * Vectors);
        Norms = NewRow(Vectors);
        _parameters = NewMatrix(Widths + Dimensions, Vectors);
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

    /// <summary>One packet's factor along an axis.</summary>
    public Packet this[int k, int axis]
    {
        [MethodImpl(Jit.Inline)]
        get => new(Alphas(WidthOf(axis)).Get(k), Betas(axis).Get(k));
    }

    [MethodImpl(Jit.Inline)]
    public int WidthOf(int axis) => Widths == 1 ? 0 : axis;

    public double Omega(int width) => _omegas[width];

    [MethodImpl(Jit.Inline)]
    public ComplexRow Alphas(int width) => _parameters[width];

    [MethodImpl(Jit.Inline)]
    public ComplexRow Betas(int axis) => _parameters[Widths + axis];

    /// <summary>The c of the term c·xy φ in −νLφ, which no change of α and β can follow: c = iν(ω_y α_x − ω_x α_y).</summary>
    [MethodImpl(Jit.Inline)]
    public ComplexVector Twist(int v) => new Complex(0, Twisting) * (_omegas[1] * Alphas(0)[v] - _omegas[0] * Alphas(1)[v]);

    /// <summary>Recomputes everything from <see cref="Packets"/>. False when they are linearly dependent, or not packets at all.</summary>
    [MethodImpl(Jit.Inline)]
    public bool TryUpdate() => (Dimensions, Widths) switch
    {
        (1, _) => TryUpdate<OneDimension>(),
        (2, 1) => TryUpdate<TwoDimensions>(),
        (_, 1) => TryUpdate<ThreeDimensions>(),
        (2, _) => TryUpdate<StretchedPlane>(),
        _ => TryUpdate<StretchedSpace>(),
    };

    [MethodImpl(Jit.Inline)]
    public double OscillatorEnergy()
    {
        double energy = OscillatorEnergy(width: 0);
        for (int width = 1; width < Widths; width++)
        {
            energy += OscillatorEnergy(width);
        }

        return energy;
    }

    /// <summary>Σ ⟨k|h|l⟩ O_lk for h = (p² + ω²x²)/2 on a width's axes, using ⟨k|p²|l⟩ = ∫ (β_k* − α_k* x)(β_l − α_l x) φ_k* φ_l.</summary>
    [MethodImpl(Jit.Loop)]
    public double OscillatorEnergy(int width)
    {
        Vector<double> sum = default;
        Product* product = Products;
        double axes = Widths == 1 ? Dimensions : 1, squaredOmega = _omegas[width] * _omegas[width];
        for (int k = 0; k < Count; k++)
        {
            ComplexVector braAlpha = Conj(Alphas(width).Broadcast(k));
            for (int v = 0; v < Vectors; v++, product++)
            {
                ComplexVector alpha = Alphas(width)[v], twicePotential = squaredOmega * product->Squares[width];
                ComplexVector twiceEnergy = twicePotential.Plus(axes * braAlpha * alpha, product->VarianceOf(width));
                for (int axis = width; axis < Dimensions; axis += Widths)
                {
                    ComplexVector mean = (&product->Mean)[axis];
                    twiceEnergy = twiceEnergy.Plus(Conj(Betas(axis).Broadcast(k)).Minus(braAlpha, mean), Betas(axis)[v].Minus(alpha, mean));
                }

                sum += Dot(InverseOverlap[k, v], twiceEnergy * product->Overlap);
            }
        }

        return 0.5 * Vector.Sum(sum);
    }

    /// <summary>⟨Σx²⟩ over a width's axes, which in a round trap is ⟨Σr²⟩.</summary>
    public double Squares(int width)
    {
        Vector<double> sum = default;
        for (int at = 0; at < Count * Vectors; at++)
        {
            sum += Dot(InverseOverlap[at / Vectors, at % Vectors], Products[at].Squares[width] * Products[at].Overlap);
        }

        return Vector.Sum(sum);
    }

    /// <summary>⟨L⟩ of the <see cref="Trap"/> in a plane, from ⟨k|x p_y|l⟩ = −i μ_x (β_ly − α_ly μ_y) S_kl.</summary>
    /// <remarks>In a round trap the terms with α cancel.</remarks>
    [MethodImpl(Jit.Loop)]
    public double Turns()
    {
        Vector<double> sum = default;
        Product* product = Products;
        for (int k = 0; k < Count; k++)
        {
            for (int v = 0; v < Vectors; v++, product++)
            {
                (ComplexVector slopeX, ComplexVector slopeY) = (Betas(0)[v], Betas(1)[v]);
                if (Widths > 1)
                {
                    slopeX = _omegas[1] * slopeX.Minus(Alphas(0)[v], product->Mean);
                    slopeY = _omegas[0] * slopeY.Minus(Alphas(1)[v], product->MeanY);
                }

                ComplexVector cross = (product->Mean * slopeY).Minus(product->MeanY, slopeX) * product->Overlap;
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
        if (!Cholesky.TryEliminate(_system, _diagonal, _systemVectors))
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
            Vector<double> axisFactor = default, factor = Of(1), exponent = default;
            for (int axis = 0; axis < TSpace.Dimensions; axis++)
            {
                PacketVector* packets = Packets + axis * Vectors + v;
                if (axis < TSpace.Widths)
                {
                    (_parameters[axis, v], axisFactor) = (packets->Alpha, packets->NormFactor);
                }

                _parameters[TSpace.Widths + axis, v] = packets->Beta;
                factor *= axisFactor;
                exponent += packets->NormExponent;
            }

            Norms[v] = new(factor, exponent);
        }
    }

    [MethodImpl(Jit.Loop)]
    private void ComputeMoments<TSpace>()
        where TSpace : struct, ISpace
    {
        var scale = Of(TSpace.Dimensions == 1 ? Math.Sqrt(2) : TSpace.Dimensions == 2 ? 2 : Math.Sqrt(8));
        int axes = TSpace.Dimensions / TSpace.Widths;
        for (int width = 0; width < TSpace.Widths; width++)
        {
            Product* product = Products;
            for (int k = 0; k < Count; k++)
            {
                ComplexVector braAlpha = Conj(_parameters[width].Broadcast(k)), braNorm = Norms.Broadcast(k);
                for (int v = 0; v < Vectors; v++, product++)
                {
                    ComplexVector alpha = braAlpha + _parameters[width, v], variance = Inverse(alpha), squaredMean = default;
                    for (int own = 0; own < TSpace.Dimensions / TSpace.Widths; own++)
                    {
                        ComplexRow betas = _parameters[TSpace.Widths + width + own];
                        ComplexVector mean = (&product->Mean)[width + own] = (Conj(betas.Broadcast(k)) + betas[v]) * variance;
                        squaredMean = squaredMean.Plus(mean, mean);
                    }

                    // Each width takes its own root, since the phases of three could add up to more than π.
                    ComplexVector root = axes == 2 ? variance : InverseRoot(alpha), factor = axes == 3 ? root * variance : root;
                    ComplexVector exponent = 0.5 * alpha * squaredMean;
                    product->VarianceOf(width) = variance;
                    product->Squares[width] = squaredMean.Plus(Of(axes), variance);
                    product->Exponent = width == 0 ? exponent + (braNorm.Im + Norms[v].Im) : exponent + product->Exponent;
                    product->Prefactor = width == 0 ? scale * braNorm.Re * Norms[v].Re * factor : product->Prefactor * factor;
                }
            }
        }
    }

    // ∂φ/∂α = −x²φ/2, summed over the width's axes, and ∂φ/∂β = xφ.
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
                for (int width = 0; width < TSpace.Widths; width++)
                {
                    row[(2 + width) * vectors + v] = -0.5 * product->Squares[width] * overlap;
                }

                for (int axis = 0; axis < TSpace.Dimensions; axis++)
                {
                    row[(2 + TSpace.Widths + axis) * vectors + v] = (&product->Mean)[axis] * overlap;
                }

                if (TSpace.Widths == 2 && Twisting != 0)
                {
                    row[_systemVectors - vectors + v] = product->Mean * product->MeanY * overlap;
                }
            }
        }
    }
}
