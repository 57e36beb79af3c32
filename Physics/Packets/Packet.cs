using System.Numerics;

namespace OrleansThermostat.Physics.Packets;

/// <summary>A Gaussian wave packet φ(x) = exp(−αx²/2 + βx), in oscillator units.</summary>
/// <param name="Alpha">The inverse of the complex width; its real part is positive.</param>
/// <param name="Beta">The linear coefficient, α·position + i·momentum.</param>
public readonly record struct Packet(Complex Alpha, Complex Beta)
{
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

    /// <summary>The packet with the given means and the complex width a = 1/α (1 for a coherent state).</summary>
    public static Packet At(double position, double momentum, Complex width)
    {
        Complex alpha = 1 / width;
        return new Packet(alpha, alpha * position + new Complex(0, momentum));
    }

    /// <summary>The packet's own energy in an oscillator of the given mass and frequency.</summary>
    public double OscillatorEnergy(double mass, double omega) =>
        (Momentum * Momentum + MomentumVariance) / (2 * mass) + 0.5 * mass * omega * omega * (Position * Position + Variance);

    internal Complex BetaOf(int axis) => axis == 0 ? Beta : axis == 1 ? BetaY : BetaZ;

    /// <summary>α, then β of each axis.</summary>
    internal IEnumerable<Complex> Parameters(int dimensions) => Enumerable.Range(0, dimensions).Select(BetaOf).Prepend(Alpha);

    /// <summary>The packet's factor along one axis.</summary>
    internal Packet Along(int axis) => new(Alpha, BetaOf(axis));
}
