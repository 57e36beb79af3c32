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
/// A family's part of a state is a row of all w of each width, then all γ of each axis. Zeros, the ground state, pad it to whole vectors.
/// </remarks>
/// <param name="count">Of its packets.</param>
/// <param name="dimensions">Of the oscillator.</param>
/// <param name="omegas">Its frequency for each of a packet's widths: one for all axes, or one for each.</param>
/// <param name="mass">Of a packet.</param>
internal sealed unsafe class PacketFamily(int count, int dimensions, double[] omegas, double mass = 1)
{
    public readonly int Count = count;
    public readonly int Vectors = VectorsFor(count);
    public readonly int Dimensions = dimensions;
    public readonly int Widths = omegas.Length;

    /// <summary>The vectors of its part of a state.</summary>
    public readonly int StateVectors = (omegas.Length + dimensions) * VectorsFor(count);

    private readonly Oscillator[] _oscillators = Array.ConvertAll(omegas, omega => new Oscillator(omega, mass * omega));

    /// <summary>The frequency of the free motion in each vector of a state.</summary>
    public IEnumerable<double> Frequencies =>
        from row in Enumerable.Range(0, Widths + Dimensions)
        from frequency in Enumerable.Repeat((row < Widths ? 2 : 1) * Omega(row % Widths), Vectors)
        select frequency;

    // From the γ of one of a width's axes to those of its next.
    private int AxisStride => Widths * Vectors;

    public double Omega(int width) => _oscillators[width].Omega;

    public void Write(ReadOnlySpan<Packet> packets, ComplexRow state)
    {
        for (int k = 0; k < Count; k++)
        {
            for (int width = 0; width < Widths; width++)
            {
                (Complex alpha, Oscillator own) = (packets[k].AlphaOf(width), _oscillators[width]);
                (state + width * Vectors).Set(k, (alpha - own.Alpha) / (alpha + own.Alpha));
                for (int axis = width; axis < Dimensions; axis += Widths)
                {
                    (state + (Widths + axis) * Vectors).Set(k, own.RootAlpha * packets[k].BetaOf(axis) / (alpha + own.Alpha));
                }
            }
        }
    }

    public Packet[] Read(ComplexRow state) => [.. Enumerable.Range(0, Count).Select(k => Read(state, k))];

    public Packet Read(ComplexRow state, int k)
    {
        InlineArray3<Complex> alphas = default, betas = default;
        for (int width = 0; width < Widths; width++)
        {
            Complex w = (state + width * Vectors).Get(k), inverse = 1 / (1 - w);
            alphas[width] = _oscillators[width].Alpha * (1 + w) * inverse;
            for (int axis = width; axis < Dimensions; axis += Widths)
            {
                betas[axis] = 2 * _oscillators[width].RootAlpha * (state + (Widths + axis) * Vectors).Get(k) * inverse;
            }
        }

        return Packet.Of(alphas[..Widths], betas);
    }

    /// <summary>Computes α and β from a state, axis after axis. False unless every Re α is positive.</summary>
    [MethodImpl(Jit.Loop)]
    public bool TryLoad(ComplexRow state, PacketVector* packets)
    {
        bool valid = true;
        int first = 0, stride = AxisStride;
        foreach (Oscillator own in _oscillators)
        {
            for (int v = 0; v < Vectors; v++, first++)
            {
                ComplexVector inverse = -2 * Inverse(state[first] - Of(1)), alpha = own.Alpha * (inverse - Of(1));
                for (int at = first; at < Dimensions * Vectors; at += stride)
                {
                    packets[at] = new PacketVector(alpha, own.RootAlpha * state[stride + at] * inverse, Below(Count, v));
                }

                valid &= Vector.GreaterThanAll(alpha.Re, default);
            }
        }

        return valid;
    }

    /// <summary>The sum of the packets' energies above the ground state, each taken alone.</summary>
    [MethodImpl(Jit.Inline)]
    public double Excitation(PacketVector* packets)
    {
        double sum = 0;
        for (int axis = 0; axis < Dimensions; axis++)
        {
            for (int v = 0; v < Vectors; v++)
            {
                sum += packets++->Excitation(mass, Omega(Widths == 1 ? 0 : axis));
            }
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
        int first = 0, stride = AxisStride;
        foreach (Oscillator own in _oscillators)
        {
            ComplexVector scale = factor * (-0.5 / own.Alpha), free = freeFactor * own.Omega;
            for (int end = first + Vectors; first < end; first++)
            {
                ComplexVector w = state[first], alphaRate = velocity[first], slope = scale * (w - Of(1));
                rate[first] = (2 * free * w).Minus(slope * (w - Of(1)), alphaRate);
                for (int at = stride + first; at < StateVectors; at += stride)
                {
                    rate[at] = (free * state[at]).Plus(slope, (own.RootAlpha * velocity[at]).Minus(state[at], alphaRate));
                }
            }
        }
    }

    /// <summary>Adds to a rate of γ a factor times the share that the term −L has in g, which for β is (iω_x β_y, −iω_y β_x).</summary>
    /// <param name="state">In two dimensions.</param>
    /// <param name="factor">ν included.</param>
    /// <param name="rate">Of that state.</param>
    [MethodImpl(Jit.Inline)]
    public void AddRotation(ComplexRow state, Complex factor, ComplexRow rate)
    {
        for (int v = 0; factor != 0 && v < Vectors; v++)
        {
            ComplexVector ofX = Complex.ImaginaryOne * factor, ofY = ofX;
            if (Widths > 1)
            {
                ComplexVector ratio = (state[v] - Of(1)) * Inverse(state[Vectors + v] - Of(1));
                (ofX, ofY) = (ofX * ratio, ofY * Inverse(ratio));
            }

            int x = AxisStride + v, y = x + Vectors;
            (rate[x], rate[y]) = (rate[x].Plus(ofX, state[y]), rate[y].Minus(ofY, state[x]));
        }
    }

    /// <summary>Turns a rate of w and γ into that of α and β, in place.</summary>
    [MethodImpl(Jit.Loop)]
    public void ToVelocity(ComplexRow state, ComplexRow rate)
    {
        int first = 0, stride = AxisStride;
        foreach (Oscillator own in _oscillators)
        {
            for (int end = first + Vectors; first < end; first++)
            {
                ComplexVector inverse = -Inverse(state[first] - Of(1)), squeezing = inverse * rate[first];
                rate[first] = 2 * own.Alpha * inverse * squeezing;
                for (int at = stride + first; at < StateVectors; at += stride)
                {
                    rate[at] = 2 * own.RootAlpha * inverse * rate[at].Plus(state[at], squeezing);
                }
            }
        }
    }

    /// <summary>The squared distance in Hilbert space by which a small change of a state moves its packets, each taken alone.</summary>
    /// <remarks>With q = 1/(1 − |w|²) and the mean amplitude c = q(γ − wγ*), each axis has q²|δw|²/2 + 2q|δγ − c* δw|².</remarks>
    [MethodImpl(Jit.Loop)]
    public double SquaredDistance(ComplexRow state, ComplexRow change)
    {
        Vector<double> sum = default;
        for (int v = 0, stride = AxisStride; v < stride; v++)
        {
            ComplexVector w = state[v];
            var q = Of(1) / (Of(1) - Norm(w));
            for (int at = stride + v; at < StateVectors; at += stride)
            {
                ComplexVector amplitude = q * state[at].Minus(w, Conj(state[at]));
                sum += q * (Of(0.5) * q * Norm(change[v]) + Of(2) * Norm(change[at].Minus(Conj(amplitude), change[v])));
            }
        }

        return Vector.Sum(sum);
    }

    /// <param name="Omega">Its frequency.</param>
    /// <param name="Alpha">α₀, that of its ground state.</param>
    private readonly record struct Oscillator(double Omega, double Alpha)
    {
        public double RootAlpha { get; } = Math.Sqrt(Alpha);
    }
}
