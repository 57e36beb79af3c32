using System.Numerics;
using System.Runtime.CompilerServices;
using OrleansThermostat.Physics.Vectors;
using static OrleansThermostat.Physics.Vectors.ComplexVector;
using static OrleansThermostat.Physics.Vectors.Lanes;

namespace OrleansThermostat.Physics.Packets;

/// <summary>The Slater determinant of N packets: their overlaps S and all that follows from S alone.</summary>
/// <remarks>
/// The product φ_k* φ_l is S_kl times a complex Gaussian of variance s = 1/(α_k* + α_l) and mean μ = (β_k* + β_l) s.
/// Every matrix has the bra k as its row and the kets l across the lanes, and is Hermitian unless it says otherwise.
/// </remarks>
internal sealed unsafe class Determinant : Workspace
{
    public readonly int Count;
    public readonly int Vectors;
    public readonly PacketVector* Packets;

    /// <summary>s.</summary>
    public readonly ComplexMatrix Variance;

    /// <summary>μ.</summary>
    public readonly ComplexMatrix Mean;

    /// <summary>S = Prefactor · exp(Exponent). Pair elements add exponents first: apart, the factors can be 0 and ∞.</summary>
    public readonly ComplexMatrix Prefactor;

    /// <inheritdoc cref="Prefactor"/>
    public readonly ComplexMatrix Exponent;

    /// <summary>S.</summary>
    public readonly ComplexMatrix Overlap;

    /// <summary>O = S⁻¹ = R†R.</summary>
    public readonly ComplexMatrix InverseOverlap;

    /// <summary>R, lower triangular: the orbitals ψ_i = Σ_k R_ik* φ_k are orthonormal.</summary>
    public readonly ComplexMatrix Orthonormaliser;

    /// <summary>⟨ψ_i|∂φ_l/∂α⟩ in the first <see cref="Vectors"/> of row i, ⟨ψ_i|∂φ_l/∂β⟩ in the next.</summary>
    public readonly ComplexMatrix Tangents;

    // [S | 1 | ⟨φ|∂φ/∂α⟩ | ⟨φ|∂φ/∂β⟩], which one elimination turns into [U | R | Tangents].
    private readonly ComplexMatrix _system;
    private readonly ComplexMatrix _identity;
    private readonly int[] _diagonal;

    // Each packet's α, β, and NormFactor + i·NormExponent, by column.
    private readonly ComplexMatrix _columns;

    public Determinant(int count)
    {
        Count = count;
        Vectors = VectorsFor(count);
        Packets = New<PacketVector>(Vectors);
        Variance = NewMatrix(count, Vectors);
        Mean = NewMatrix(count, Vectors);
        Prefactor = NewMatrix(count, Vectors);
        Exponent = NewMatrix(count, Vectors);
        Overlap = NewMatrix(count, Vectors);
        InverseOverlap = NewMatrix(count, Vectors);
        _system = NewMatrix(count, 4 * Vectors);
        Orthonormaliser = _system.From(0, Vectors);
        Tangents = _system.From(0, 2 * Vectors);
        _columns = NewMatrix(3, Vectors);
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

    public Packet this[int k] => new(_columns[0].Get(k), _columns[1].Get(k));

    /// <summary>Recomputes everything from <see cref="Packets"/>. False when they are linearly dependent, or not packets at all.</summary>
    [MethodImpl(Jit.Loop)]
    public bool TryUpdate()
    {
        ComputeMoments();
        ComputeOverlaps();
        if (!Cholesky.TryEliminate(_system, _diagonal, 4 * Vectors))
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

    /// <summary>Σ ⟨k|h|l⟩ O_lk − N²/2 for h = (p² + x²)/2, using ⟨k|p²|l⟩ = ∫ (β_k* − α_k* x)(β_l − α_l x) φ_k* φ_l.</summary>
    [MethodImpl(Jit.Loop)]
    public double Excitation()
    {
        Vector<double> sum = default;
        for (int k = 0; k < Count; k++)
        {
            ComplexVector braAlpha = Conj(_columns[0].Broadcast(k)), braBeta = Conj(_columns[1].Broadcast(k));
            for (int v = 0; v < Vectors; v++)
            {
                ComplexVector alpha = Packets[v].Alpha, mean = Mean[k, v];
                ComplexVector slopes = braBeta.Minus(braAlpha, mean) * Packets[v].Beta.Minus(alpha, mean);
                ComplexVector twiceEnergy = slopes.Plus(mean, mean).Plus(braAlpha * alpha + Of(1), Variance[k, v]);
                sum += Dot(InverseOverlap[k, v], twiceEnergy * Overlap[k, v]);
            }
        }

        return 0.5 * (Vector.Sum(sum) - Count * Count);
    }

    [MethodImpl(Jit.Loop)]
    private void ComputeMoments()
    {
        ComplexRow alphas = _columns[0], betas = _columns[1], norms = _columns[2];
        for (int v = 0; v < Vectors; v++)
        {
            alphas[v] = Packets[v].Alpha;
            betas[v] = Packets[v].Beta;
            norms[v] = new(Packets[v].NormFactor, Packets[v].NormExponent);
        }

        for (int k = 0; k < Count; k++)
        {
            ComplexVector braAlpha = Conj(alphas.Broadcast(k)), braBeta = Conj(betas.Broadcast(k)), braNorm = norms.Broadcast(k);
            for (int v = 0; v < Vectors; v++)
            {
                ComplexVector alpha = braAlpha + alphas[v], beta = braBeta + betas[v];
                ComplexVector variance = Inverse(alpha), mean = beta * variance;
                Variance[k, v] = variance;
                Mean[k, v] = mean;
                Exponent[k, v] = 0.5 * beta * mean + (braNorm.Im + norms[v].Im);
                Prefactor[k, v] = Of(Math.Sqrt(2)) * braNorm.Re * norms[v].Re * InverseRoot(alpha);
            }
        }
    }

    // ∂φ/∂α = −x²φ/2 and ∂φ/∂β = xφ.
    [MethodImpl(Jit.Loop)]
    private void ComputeOverlaps()
    {
        int vectors = Vectors;
        for (int k = 0; k < Count; k++)
        {
            ComplexRow row = _system[k];
            for (int v = 0; v < vectors; v++)
            {
                ComplexVector overlap = Prefactor[k, v] * Exp(Exponent[k, v]), mean = Mean[k, v];
                Overlap[k, v] = overlap;
                row[v] = overlap;
                row[vectors + v] = _identity[k, v];
                row[2 * vectors + v] = -0.5 * Variance[k, v].Plus(mean, mean) * overlap;
                row[3 * vectors + v] = mean * overlap;
            }
        }
    }
}
