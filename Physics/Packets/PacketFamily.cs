using System.Numerics;
using System.Runtime.CompilerServices;
using OrleansThermostat.Physics.Vectors;
using static OrleansThermostat.Physics.Vectors.ComplexVector;
using static OrleansThermostat.Physics.Vectors.Lanes;

namespace OrleansThermostat.Physics.Packets;

/// <summary>The packets in one oscillator, and the coordinates in which they are integrated.</summary>
/// <remarks>
/// With α₀ = mω, the squeezing w = (α − α₀)/(α + α₀) and the displacement γ = √α₀ β/(α + α₀) move freely as
/// w ∝ e^(−2iωt) and γ ∝ e^(−iωt), whereas a squeezed packet's α and β have sharp peaks that cost many steps.
/// A family's part of a state is a row of all w, then all γ; zeros, the ground state, pad it to whole vectors.
/// </remarks>
internal sealed unsafe class PacketFamily(int count, double mass, double omega)
{
    public readonly int Count = count;
    public readonly int Vectors = VectorsFor(count);
    public readonly double Mass = mass;
    public readonly double Omega = omega;
    private readonly double _groundAlpha = mass * omega;
    private readonly double _rootGroundAlpha = Math.Sqrt(mass * omega);

    /// <summary>The frequency of the free motion in each vector of a state.</summary>
    public IEnumerable<double> Frequencies => Enumerable.Repeat(2 * Omega, Vectors).Concat(Enumerable.Repeat(Omega, Vectors));

    public void Write(ReadOnlySpan<Packet> packets, ComplexRow state)
    {
        for (int k = 0; k < Count; k++)
        {
            (Complex alpha, Complex beta) = packets[k];
            state.Set(k, (alpha - _groundAlpha) / (alpha + _groundAlpha));
            (state + Vectors).Set(k, _rootGroundAlpha * beta / (alpha + _groundAlpha));
        }
    }

    public Packet[] Read(ComplexRow state) =>
    [
        .. from k in Enumerable.Range(0, Count)
           let w = state.Get(k)
           select new Packet(_groundAlpha * (1 + w) / (1 - w), 2 * _rootGroundAlpha * (state + Vectors).Get(k) / (1 - w)),
    ];

    /// <summary>Computes α and β from a state. False unless every Re α is positive.</summary>
    [MethodImpl(Jit.Loop)]
    public bool TryLoad(ComplexRow state, PacketVector* packets)
    {
        bool valid = true;
        for (int v = 0; v < Vectors; v++)
        {
            ComplexVector inverse = -2 * Inverse(state[v] - Of(1)), alpha = _groundAlpha * (inverse - Of(1));
            packets[v] = new PacketVector(alpha, _rootGroundAlpha * state[Vectors + v] * inverse, Below(Count, v));
            valid &= Vector.GreaterThanAll(alpha.Re, default);
        }

        return valid;
    }

    /// <summary>
    /// Turns the interactions' share x of dz/dt = factor · (g + x) into the rate of w and γ, in place.
    /// Of the oscillator's share it adds <paramref name="freeFactor"/> · g only: the integrator knows the rest.
    /// </summary>
    [MethodImpl(Jit.Loop)]
    public void ToRate(ComplexRow state, Complex factor, Complex freeFactor, ComplexRow velocity)
    {
        ComplexVector scale = factor * (-0.5 / _groundAlpha), free = freeFactor * Omega;
        for (int v = 0; v < Vectors; v++)
        {
            ComplexVector w = state[v], gamma = state[Vectors + v], alphaRate = velocity[v], slope = scale * (w - Of(1));
            velocity[v] = (2 * free * w).Minus(slope * (w - Of(1)), alphaRate);
            velocity[Vectors + v] = (free * gamma).Plus(slope, (_rootGroundAlpha * velocity[Vectors + v]).Minus(gamma, alphaRate));
        }
    }

    /// <summary>The squared distance in Hilbert space by which a small change of a state moves its packets, each taken alone.</summary>
    /// <remarks>With q = 1/(1 − |w|²) and the mean amplitude c = q(γ − wγ*), it is Σ q²|δw|²/2 + 2q|δγ − c* δw|².</remarks>
    [MethodImpl(Jit.Loop)]
    public double SquaredDistance(ComplexRow state, ComplexRow change)
    {
        Vector<double> sum = default;
        for (int v = 0; v < Vectors; v++)
        {
            ComplexVector w = state[v], gamma = state[Vectors + v];
            var q = Of(1) / (Of(1) - Norm(w));
            ComplexVector amplitude = q * gamma.Minus(w, Conj(gamma));
            sum += q * (Of(0.5) * q * Norm(change[v]) + Of(2) * Norm(change[Vectors + v].Minus(Conj(amplitude), change[v])));
        }

        return Vector.Sum(sum);
    }
}
