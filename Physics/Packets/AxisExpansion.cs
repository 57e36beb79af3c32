using System.Numerics;
using System.Runtime.CompilerServices;
using OrleansThermostat.Physics.Vectors;
using static OrleansThermostat.Physics.Vectors.ComplexVector;
using static OrleansThermostat.Physics.Vectors.Lanes;

namespace OrleansThermostat.Physics.Packets;

/// <summary>The packets' factors along one axis in the states of its oscillator, level after level. In that oscillator's units.</summary>
internal sealed unsafe class AxisExpansion : Workspace
{
    // An amplitude of exp(−50) counts for nothing; one of exp(−100) is still far from underflow.
    private const double Negligible = -50;

    /// <summary>⟨n|φ_k⟩ for the present n.</summary>
    public readonly ComplexRow Amplitudes;

    private readonly Determinant _fermions;
    private readonly int _axis;
    private readonly Expansion* _expansions;
    private bool _anyScaled;

    /// <param name="fermions">On a line, or in a stretched trap.</param>
    /// <param name="axis">One of theirs.</param>
    public AxisExpansion(Determinant fermions, int axis)
    {
        (_fermions, _axis) = (fermions, axis);
        Amplitudes = NewRow(fermions.Vectors);
        _expansions = New<Expansion>(fermions.Vectors);
    }

    /// <summary>n.</summary>
    public int Quanta { get; private set; }

    /// <summary>Goes to n = 0, for the determinant's present packets.</summary>
    /// <remarks>⟨0|φ⟩ of a packet far out in phase space underflows, so such a packet starts scaled up, though still negligible.</remarks>
    [MethodImpl(Jit.Loop)]
    public void Start()
    {
        (Quanta, _anyScaled) = (0, false);
        double omega = _fermions.Omega(_axis);
        for (int v = 0; v < _fermions.Vectors; v++)
        {
            ref Expansion expansion = ref _expansions[v];
            ref PacketVector given = ref _fermions.Packets[_axis * _fermions.Vectors + v];
            PacketVector packets = omega == 1 ? given : new(1 / omega * given.Alpha, 1 / Math.Sqrt(omega) * given.Beta, given.Present);
            ComplexVector root = InverseRoot(packets.Alpha + Of(1)), inverse = Square(root);
            ComplexVector exponent = 0.5 * Square(packets.Beta) * inverse + packets.NormExponent;
            expansion.LogScale = Vector.Min(exponent.Re - Of(2 * Negligible), default);
            expansion.Raising = Math.Sqrt(2) * packets.Beta * inverse;
            expansion.Squeezing = (packets.Alpha - Of(1)) * inverse;
            expansion.Previous = default;
            Amplitudes[v] = Of(Math.Sqrt(2)) * packets.NormFactor * root * Exp(exponent - expansion.LogScale);
            _anyScaled |= expansion.LogScale != default;
        }
    }

    /// <summary>Goes to the next n, by ⟨n+1|φ⟩ = (√2 β ⟨n|φ⟩ − (α − 1) √n ⟨n−1|φ⟩) / ((α + 1) √(n+1)).</summary>
    [MethodImpl(Jit.Inline)]
    public void Raise()
    {
        double root = Math.Sqrt(Quanta), nextRoot = Math.Sqrt(++Quanta);
        for (int v = 0; v < _fermions.Vectors; v++)
        {
            ref Expansion expansion = ref _expansions[v];
            ComplexVector next = 1 / nextRoot * (expansion.Raising * Amplitudes[v]).Minus(root * expansion.Squeezing, expansion.Previous);
            expansion.Previous = Amplitudes[v];
            Amplitudes[v] = next;
        }

        _anyScaled = _anyScaled && Unscale();
    }

    // Takes the scale back as the amplitudes grow with the level, before they stop being negligible.
    [MethodImpl(Jit.Loop)]
    private bool Unscale()
    {
        bool anyScaled = false;
        for (int v = 0; v < _fermions.Vectors; v++)
        {
            ref Expansion expansion = ref _expansions[v];
            var grown = Vector.GreaterThan<double>(Norm(Amplitudes[v]), Of(Math.Exp(2 * Negligible)));
            var logFactor = Vector.Max(expansion.LogScale, Of(Negligible)) & grown;
            var factor = Lanes.Exp(logFactor);
            Amplitudes[v] = factor * Amplitudes[v];
            expansion.Previous = factor * expansion.Previous;
            expansion.LogScale -= logFactor;
            anyScaled |= expansion.LogScale != default;
        }

        return anyScaled;
    }

    /// <summary>A packet's expansion in levels.</summary>
    private struct Expansion
    {
        /// <summary>√2 β/(α + 1).</summary>
        public ComplexVector Raising;

        /// <summary>(α − 1)/(α + 1).</summary>
        public ComplexVector Squeezing;

        /// <summary>⟨n−1|φ⟩.</summary>
        public ComplexVector Previous;

        /// <summary>The true amplitudes are exp(LogScale) times the stored ones.</summary>
        public Vector<double> LogScale;
    }
}
