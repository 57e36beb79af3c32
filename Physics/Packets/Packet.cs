using System.Numerics;
using OrleansThermostat.Physics.Systems;

namespace OrleansThermostat.Physics.Packets;

/// <summary>A Gaussian wave packet φ(x) = exp(−αx²/2 + βx), in oscillator units.</summary>
/// <param name="Alpha">The inverse of the complex width; its real part is positive.</param>
/// <param name="Beta">The linear coefficient, α·position + i·momentum.</param>
public readonly record struct Packet(Complex Alpha, Complex Beta)
{
    // These are 0, which no α can be, where the axis shares the first one's α.
    private readonly Complex _alphaY, _alphaZ;

    /// <summary>α of the second axis. It differs from <see cref="Alpha"/> only in a trap that is not round.</summary>
    public Complex AlphaY
    {
        get => _alphaY == default ? Alpha : _alphaY;
        init => _alphaY = value == Alpha ? default : value;
    }

    /// <summary>α of the third axis, likewise.</summary>
    public Complex AlphaZ
    {
        get => _alphaZ == default ? Alpha : _alphaZ;
        init => _alphaZ = value == Alpha ? default : value;
    }

    /// <summary>β of the second axis; 0 on a line. <see cref="Beta"/> and all that follows from it belong to the first.</summary>
    public Complex BetaY { get; init; }

    /// <summary>β of the third axis; 0 below three dimensions.</summary>
    public Complex BetaZ { get; init; }

    /// <summary>⟨x⟩, in oscillator lengths.</summary>
    public double Position => Beta.Real / Alpha.Real;

    /// <summary>⟨p⟩, in ħ per oscillator length.</summary>
    public double Momentum => Beta.Imaginary - Position * Alpha.Imaginary;

    /// <summary>⟨x²⟩ − ⟨x⟩².</summary>
    public double Variance => 0.5 / Alpha.Real;

    /// <summary>⟨p²⟩ − ⟨p⟩².</summary>
    public double MomentumVariance => (Alpha.Real * Alpha.Real + Alpha.Imaginary * Alpha.Imaginary) * Variance;

    internal bool IsRound => _alphaY == default && _alphaZ == default;

    /// <summary>The packet with the given means and the complex width a = 1/α (1 for a coherent state).</summary>
    public static Packet At(double position, double momentum, Complex width)
    {
        Complex alpha = 1 / width;
        return new Packet(alpha, alpha * position + new Complex(0, momentum));
    }

    /// <summary>The packet's own energy in an oscillator of the given mass and frequency.</summary>
    public double OscillatorEnergy(double mass, double omega) =>
        (Momentum * Momentum + MomentumVariance) / (2 * mass) + 0.5 * mass * omega * omega * (Position * Position + Variance);

    /// <summary>The packet with one α, or one for each axis, and a β for each axis.</summary>
    internal static Packet Of(ReadOnlySpan<Complex> alphas, ReadOnlySpan<Complex> betas) => new(alphas[0], betas[0])
    {
        AlphaY = alphas.Length > 1 ? alphas[1] : default,
        AlphaZ = alphas.Length > 2 ? alphas[2] : default,
        BetaY = betas.Length > 1 ? betas[1] : default,
        BetaZ = betas.Length > 2 ? betas[2] : default,
    };

    internal Complex AlphaOf(int axis) => axis == 0 ? Alpha : axis == 1 ? AlphaY : AlphaZ;

    internal Complex BetaOf(int axis) => axis == 0 ? Beta : axis == 1 ? BetaY : BetaZ;

    /// <summary>α of each width, then β of each axis.</summary>
    internal IEnumerable<Complex> Parameters(int dimensions, int widths) =>
        Enumerable.Range(0, widths).Select(AlphaOf).Concat(Enumerable.Range(0, dimensions).Select(BetaOf));

    /// <summary>The packet's factor along one axis.</summary>
    internal Packet Along(int axis) => new(AlphaOf(axis), BetaOf(axis));

    /// <summary>The packet that is to each axis of a trap what this one is to an oscillator of frequency 1.</summary>
    internal Packet ScaledTo(Trap trap)
    {
        (Packet given, double[] omegas) = (this, trap.Frequencies);
        return Of(
            [.. omegas.Select((omega, width) => omega * given.AlphaOf(width))],
            [.. Enumerable.Range(0, trap.Dimensions).Select(axis => Math.Sqrt(omegas[axis % omegas.Length]) * given.BetaOf(axis))]);
    }
}
