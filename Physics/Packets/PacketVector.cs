using System.Numerics;
using System.Runtime.CompilerServices;
using OrleansThermostat.Physics.Vectors;
using static OrleansThermostat.Physics.Vectors.Lanes;

namespace OrleansThermostat.Physics.Packets;

/// <summary>One packet's factor along an axis in each lane, with what every term needs of it.</summary>
internal readonly struct PacketVector
{
    public readonly ComplexVector Alpha;
    public readonly ComplexVector Beta;
    public readonly Vector<double> Position;
    public readonly Vector<double> Momentum;
    public readonly Vector<double> Variance;

    /// <summary>All bits set in the lanes that hold a packet, none in the padding.</summary>
    public readonly Vector<double> Present;

    [MethodImpl(Jit.Inline)]
    public PacketVector(ComplexVector alpha, ComplexVector beta, Vector<double> present)
    {
        Alpha = alpha;
        Beta = beta;
        Variance = Of(0.5) / alpha.Re;
        Position = (beta.Re + beta.Re) * Variance;
        Momentum = MulSub(Position, alpha.Im, beta.Im);
        Present = present;
    }

    /// <summary>A packet has norm 1 when scaled by π^(−1/4) · NormFactor · exp(NormExponent). Zero in the padding.</summary>
    public Vector<double> NormFactor
    {
        [MethodImpl(Jit.Inline)]
        get => Vector.SquareRoot(Vector.SquareRoot(Alpha.Re)) & Present;
    }

    /// <inheritdoc cref="NormFactor"/>
    public Vector<double> NormExponent
    {
        [MethodImpl(Jit.Inline)]
        get => Of(-0.5) * Beta.Re * Position;
    }

    /// <summary>The sum of the packets' energies above the ground state of an oscillator.</summary>
    /// <remarks>Written as a sum of squares, so that it stays accurate for a cold thermometer.</remarks>
    [MethodImpl(Jit.Inline)]
    public double Excitation(double mass, double omega)
    {
        var coherentAlpha = Of(mass * omega);
        var x = coherentAlpha * Position;
        var squeezing = ComplexVector.Norm(Alpha - coherentAlpha) * Variance;
        return Vector.Sum((Momentum * Momentum + x * x + squeezing) & Present) * (0.5 / mass);
    }
}
