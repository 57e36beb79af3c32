using System.Numerics;
using System.Runtime.CompilerServices;
using OrleansThermostat.Physics.Packets;
using OrleansThermostat.Physics.Vectors;
using static OrleansThermostat.Physics.Vectors.ComplexVector;

namespace OrleansThermostat.Physics.Sampling;

/// <summary>Draws N coherent states β_j with probability ∝ |det⟨β_j|ψ_i⟩|²: the collapse of a determinant.</summary>
/// <remarks>
/// This is a projection determinantal point process, drawn exactly, one point after the other. With u_i = ⟨β|ψ_i⟩, the next
/// point has the density |u⊥|², where u⊥ is u without its components along the earlier points' vectors. Rejection sampling
/// needs a bound, and with c_k = ⟨β|φ_k⟩,
/// <code>
///   |u⊥|² ≤ |u|² = Σ c_k O_kl c_l* ≤ Σ_k W_k |c_k|²,   W_k = Σ_l |O_kl|.
/// </code>
/// The right side is a mixture of the packets' Husimi functions, which are Gaussians: no tail is cut off,
/// and the cost, Σ W_k (1 + 1/2 + … + 1/N) proposals, does not grow with the volume that a hot gas fills.
/// </remarks>
internal sealed class CoherentDraw : Workspace
{
    // Beyond this Σ W_k the draw would take minutes, and S⁻¹ has lost half of its digits.
    private const double LargestWeight = 1e8;

    private readonly Determinant _fermions;
    private readonly Orbitals _orbitals;

    // W_k, in the real parts.
    private readonly ComplexRow _weights;

    // The accepted points' vectors u⊥, normalised.
    private readonly ComplexMatrix _directions;

    public CoherentDraw(Determinant fermions)
    {
        _fermions = fermions;
        _orbitals = new Orbitals(fermions);
        _weights = NewRow(fermions.Vectors);
        _directions = NewMatrix(fermions.Count, fermions.Vectors);
    }

    /// <summary>Draws from the determinant's present packets. False when they are too close to linear dependence.</summary>
    [MethodImpl(Jit.Loop)]
    public bool TryDraw(ref RandomStream random, Span<Packet> drawn)
    {
        _orbitals.Update();
        double totalWeight = ComputeWeights();
        if (!(totalWeight < LargestWeight))
        {
            return false;
        }

        for (int point = 0; point < drawn.Length;)
        {
            Complex beta = Propose(ref random, totalWeight);
            _orbitals.CoherentAmplitudes(beta, _directions[point]);
            if (TryAccept(point, random.Uniform() * Bound()))
            {
                drawn[point++] = new Packet(1, beta);
            }
        }

        return true;
    }

    [MethodImpl(Jit.Loop)]
    private double ComputeWeights()
    {
        double total = 0;
        for (int v = 0; v < _fermions.Vectors; v++)
        {
            Vector<double> weights = default;
            for (int l = 0; l < _fermions.Count; l++)
            {
                weights += Vector.SquareRoot(Norm(_fermions.InverseOverlap[l, v]));
            }

            _weights[v] = new(weights, default);
            total += Vector.Sum(weights);
        }

        return total;
    }

    // A packet's Husimi function has the covariances σ² + ½, |α|²σ² + ½ and −σ² Im α.
    [MethodImpl(Jit.Loop)]
    private Complex Propose(ref RandomStream random, double totalWeight)
    {
        int k = 0;
        for (double rest = random.Uniform() * totalWeight; k < _fermions.Count - 1 && (rest -= _weights.Get(k).Real) > 0;)
        {
            k++;
        }

        Packet packet = _fermions[k];
        double positionVariance = packet.Variance + 0.5, covariance = -packet.Variance * packet.Alpha.Imaginary;
        double slope = covariance / positionVariance;
        (double first, double second) = random.Normals();
        double offset = Math.Sqrt(positionVariance) * first;
        double momentumSpread = Math.Sqrt(packet.MomentumVariance + 0.5 - slope * covariance);
        return new Complex(packet.Position + offset, packet.Momentum + slope * offset + momentumSpread * second);
    }

    [MethodImpl(Jit.Inline)]
    private double Bound()
    {
        Vector<double> sum = default;
        for (int v = 0; v < _fermions.Vectors; v++)
        {
            sum += _weights[v].Re * Norm(_orbitals.PacketAmplitudes[v]);
        }

        return Vector.Sum(sum);
    }

    // Accepts if |u⊥|² exceeds the threshold. Each projection only shortens u, so most proposals fail before the last.
    [MethodImpl(Jit.Loop)]
    private bool TryAccept(int point, double threshold)
    {
        ComplexRow u = _directions[point];
        for (int earlier = 0; ; earlier++)
        {
            double lengthSquared = InnerProduct(u, u).Real;
            if (!(lengthSquared > threshold))
            {
                return false;
            }

            if (earlier == point)
            {
                for (int v = 0; v < _fermions.Vectors; v++)
                {
                    u[v] = 1 / Math.Sqrt(lengthSquared) * u[v];
                }

                return true;
            }

            ComplexVector component = InnerProduct(_directions[earlier], u);
            for (int v = 0; v < _fermions.Vectors; v++)
            {
                u[v] = u[v].Minus(component, _directions[earlier, v]);
            }
        }
    }

    [MethodImpl(Jit.Inline)]
    private Complex InnerProduct(ComplexRow bra, ComplexRow ket)
    {
        ComplexVector sum = default;
        for (int v = 0; v < _fermions.Vectors; v++)
        {
            sum = sum.Plus(Conj(bra[v]), ket[v]);
        }

        return Sum(sum);
    }
}
