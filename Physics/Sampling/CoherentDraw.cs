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
/// As also |u|² ≤ 1, each term may be cut off at 1. The bound is then a mixture of the packets' Husimi functions, which are
/// Gaussians, with flat tops. No tail is left out, and the cost grows neither with the volume that a hot gas fills nor,
/// beyond a logarithm, with the W_k of a cold one.
/// </remarks>
internal sealed class CoherentDraw : Workspace
{
    private readonly Determinant _fermions;
    private readonly Orbitals _orbitals;
    private readonly Component[] _mixture;

    // W_k, in the real parts.
    private readonly ComplexRow _weights;

    // The accepted points' vectors u⊥, normalised.
    private readonly ComplexMatrix _directions;

    public CoherentDraw(Determinant fermions)
    {
        _fermions = fermions;
        _orbitals = new Orbitals(fermions);
        _mixture = new Component[fermions.Count];
        _weights = NewRow(fermions.Vectors);
        _directions = NewMatrix(fermions.Count, fermions.Vectors);
    }

    /// <summary>Draws from the determinant's present packets.</summary>
    [MethodImpl(Jit.Loop)]
    public void Draw(ref RandomStream random, Span<Packet> drawn)
    {
        _orbitals.Update();
        double totalMass = BuildMixture();
        for (int point = 0; point < drawn.Length;)
        {
            int k = 0;
            for (double rest = random.Uniform() * totalMass; k < _mixture.Length - 1 && (rest -= _mixture[k].Mass) > 0;)
            {
                k++;
            }

            Complex beta = _mixture[k].Propose(ref random);
            _orbitals.CoherentAmplitudes(beta, _directions[point]);
            if (TryAccept(point, random.Uniform() * Bound()))
            {
                drawn[point++] = new Packet(1, beta);
            }
        }
    }

    [MethodImpl(Jit.Loop)]
    private double BuildMixture()
    {
        for (int v = 0; v < _fermions.Vectors; v++)
        {
            Vector<double> weights = default;
            for (int l = 0; l < _fermions.Count; l++)
            {
                weights += Vector.SquareRoot(Norm(_fermions.InverseOverlap[l, v]));
            }

            _weights[v] = new(weights, default);
        }

        double totalMass = 0;
        for (int k = 0; k < _mixture.Length; k++)
        {
            _mixture[k] = new Component(_fermions[k], _weights.Get(k).Real);
            totalMass += _mixture[k].Mass;
        }

        return totalMass;
    }

    [MethodImpl(Jit.Inline)]
    private double Bound()
    {
        Vector<double> sum = default;
        for (int v = 0; v < _fermions.Vectors; v++)
        {
            sum += Vector.MinNative(_weights[v].Re * Norm(_orbitals.PacketAmplitudes[v]), Lanes.Of(1));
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

    /// <summary>min(1, W |⟨β|φ⟩|²) for one packet.</summary>
    /// <remarks>
    /// The Husimi function |⟨β|φ⟩|² has the covariances σ² + ½, |α|²σ² + ½ and −σ² Im α. In coordinates that make it round it is
    /// e^(−t)/area, with t half the squared radius. The cut-off term is flat up to t = ln(W/area) and falls as e^(−t) from there.
    /// </remarks>
    private readonly struct Component
    {
        private readonly Complex _centre;
        private readonly Complex _firstAxis;
        private readonly double _secondAxis;
        private readonly double _flatUpTo;

        public Component(Packet packet, double weight)
        {
            double spread = Math.Sqrt(packet.Variance + 0.5), tilt = -packet.Variance * packet.Alpha.Imaginary / spread;
            _centre = new Complex(packet.Position, packet.Momentum);
            _firstAxis = new Complex(spread, tilt);
            _secondAxis = Math.Sqrt(packet.MomentumVariance + 0.5 - tilt * tilt);
            double area = spread * _secondAxis;
            _flatUpTo = Math.Max(0, Math.Log(weight / area));
            Mass = Math.Min(weight, area) * (1 + _flatUpTo);
        }

        /// <summary>The integral over phase space, in units of 2πħ.</summary>
        public double Mass { get; }

        [MethodImpl(Jit.Inline)]
        public Complex Propose(ref RandomStream random)
        {
            double share = random.Uniform() * (1 + _flatUpTo);
            double t = share <= _flatUpTo ? share : _flatUpTo - Math.Log(share - _flatUpTo);
            ComplexVector offset = Lanes.SinCos(Lanes.Of(random.Jitter(Math.PI)), Lanes.Of(Math.Sqrt(Math.Max(0, 2 * t))));
            return _centre + _firstAxis * offset.Re[0] + new Complex(0, _secondAxis * offset.Im[0]);
        }
    }
}
