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
/// A family's part of a state is a row of all w, then all γ of each axis; zeros, the ground state, pad it to whole vectors.
/// </remarks>
internal sealed unsafe class PacketFamily(int count, int dimensions, double mass = 1, double omega = 1)
{
    public readonly int Count = count;
    public readonly int Vectors = VectorsFor(count);
    public readonly int Dimensions = dimensions;

    /// <summary>The vectors of its part of a state.</summary>
    public readonly int StateVectors = (1 + dimensions) * VectorsFor(count);

    public readonly double Mass = mass;
    public readonly double Omega = omega;
    private readonly double _groundAlpha = mass * omega;
    private readonly double _rootGroundAlpha = Math.Sqrt(mass * omega);

    /// <summary>The frequency of the free motion in each vector of a state.</summary>
    public IEnumerable<double> Frequencies => Enumerable.Range(0, StateVectors).Select(v => v < Vectors ? 2 * Omega : Omega);

    public void Write(ReadOnlySpan<Packet> packets, ComplexRow state)
    {
        for (int k = 0; k < Count; k++)
        {
            Complex alpha = packets[k].Alpha;
            state.Set(k, (alpha - _groundAlpha) / (alpha + _groundAlpha));
            for (int axis = 0; axis < Dimensions; axis++)
            {
                (state + (1 + axis) * Vectors).Set(k, _rootGroundAlpha * packets[k].BetaOf(axis) / (alpha + _groundAlpha));
            }
        }
    }

    public Packet[] Read(ComplexRow state) => [.. Enumerable.Range(0, Count).Select(k => Read(state, k))];

    public Packet Read(ComplexRow state, int k)
    {
        Complex w = state.Get(k), inverse = 1 / (1 - w);
        Complex Beta(int axis) => axis < Dimensions ? 2 * _rootGroundAlpha * (state + (1 + axis) * Vectors).Get(k) * inverse : default;
        return new Packet(_groundAlpha * (1 + w) * inverse, Beta(0)) { BetaY = Beta(1), BetaZ = Beta(2) };
    }

    /// <summary>Computes α and β from a state, axis after axis. False unless every Re α is positive.</summary>
    [MethodImpl(Jit.Loop)]
    public bool TryLoad(ComplexRow state, PacketVector* packets)
    {
        bool valid = true;
        for (int v = 0; v < Vectors; v++)
        {
            ComplexVector inverse = -2 * Inverse(state[v] - Of(1)), alpha = _groundAlpha * (inverse - Of(1));
            for (int at = v; at < Dimensions * Vectors; at += Vectors)
            {
                packets[at] = new PacketVector(alpha, _rootGroundAlpha * state[Vectors + at] * inverse, Below(Count, v));
            }

            valid &= Vector.GreaterThanAll(alpha.Re, default);
        }

        return valid;
    }

    /// <summary>The sum of the packets' energies above the ground state, each taken alone.</summary>
    [MethodImpl(Jit.Inline)]
    public double Excitation(PacketVector* packets)
    {
        double sum = 0;
        for (int at = 0; at < Dimensions * Vectors; at++)
        {
            sum += packets[at].Excitation(Mass, Omega);
        }

        return sum;
    }

    /// <summary>
    /// Turns the interactions' share x of dz/dt = factor · (g + x) into the rate of w and γ.
    /// Of the oscillator's share it adds <paramref name="freeFactor"/> · g only: the integrator knows the rest.
    /// </summary>
    [MethodImpl(Jit.Loop)]
    public void ToRate(ComplexRow state, Complex factor, Complex freeFactor, ComplexRow velocity, ComplexRow rate)
    {
        ComplexVector scale = factor * (-0.5 / _groundAlpha), free = freeFactor * Omega;
        for (int v = 0; v < Vectors; v++)
        {
            ComplexVector w = state[v], alphaRate = velocity[v], slope = scale * (w - Of(1));
            rate[v] = (2 * free * w).Minus(slope * (w - Of(1)), alphaRate);
            for (int at = Vectors + v; at < StateVectors; at += Vectors)
            {
                rate[at] = (free * state[at]).Plus(slope, (_rootGroundAlpha * velocity[at]).Minus(state[at], alphaRate));
            }
        }
    }

    /// <summary>Adds to a rate of β, or of γ, a factor times the share (iβ_y, −iβ_x) that the term −L_z has in g.</summary>
    /// <param name="state">Of the same coordinates as the rate.</param>
    /// <param name="factor">ν included.</param>
    /// <param name="rate">In two dimensions.</param>
    [MethodImpl(Jit.Inline)]
    public void AddRotation(ComplexRow state, Complex factor, ComplexRow rate)
    {
        ComplexVector turn = Complex.ImaginaryOne * factor;
        for (int x = Vectors, y = 2 * Vectors; factor != 0 && x < 2 * Vectors; x++, y++)
        {
            (rate[x], rate[y]) = (rate[x].Plus(turn, state[y]), rate[y].Minus(turn, state[x]));
        }
    }

    /// <summary>Turns a rate of w and γ into that of α and β, in place.</summary>
    [MethodImpl(Jit.Loop)]
    public void ToVelocity(ComplexRow state, ComplexRow rate)
    {
        for (int v = 0; v < Vectors; v++)
        {
            ComplexVector inverse = -Inverse(state[v] - Of(1)), squeezing = inverse * rate[v];
            rate[v] = 2 * _groundAlpha * inverse * squeezing;
            for (int at = Vectors + v; at < StateVectors; at += Vectors)
            {
                rate[at] = 2 * _rootGroundAlpha * inverse * rate[at].Plus(state[at], squeezing);
            }
        }
    }

    /// <summary>The squared distance in Hilbert space by which a small change of a state moves its packets, each taken alone.</summary>
    /// <remarks>With q = 1/(1 − |w|²) and the mean amplitude c = q(γ − wγ*), each axis has q²|δw|²/2 + 2q|δγ − c* δw|².</remarks>
    [MethodImpl(Jit.Loop)]
    public double SquaredDistance(ComplexRow state, ComplexRow change)
    {
        Vector<double> sum = default;
        for (int v = 0; v < Vectors; v++)
        {
            ComplexVector w = state[v];
            var q = Of(1) / (Of(1) - Norm(w));
            for (int at = Vectors + v; at < StateVectors; at += Vectors)
            {
                ComplexVector amplitude = q * state[at].Minus(w, Conj(state[at]));
                sum += q * (Of(0.5) * q * Norm(change[v]) + Of(2) * Norm(change[at].Minus(Conj(amplitude), change[v])));
            }
        }

        return Vector.Sum(sum);
    }
}
