using System.Numerics;
using System.Runtime.CompilerServices;
using OrleansThermostat.Physics.Vectors;
using static OrleansThermostat.Physics.Vectors.ComplexVector;
using static OrleansThermostat.Physics.Vectors.Lanes;

namespace OrleansThermostat.Physics.Packets;

/// <summary>The fermions in each level of an oscillator on a line, from the packets' expansions in its states.</summary>
internal sealed unsafe class LevelContents : Workspace, IShellContents
{
    // An amplitude of exp(−50) counts for nothing; one of exp(−100) is still far from underflow.
    private const double Negligible = -50;

    private readonly Determinant _fermions;
    private readonly Orbitals _orbitals;

    // ⟨n|φ_k⟩ for the present level.
    private readonly ComplexRow _amplitudes;
    private readonly Expansion* _expansions;

    public LevelContents(Orbitals orbitals)
    {
        _orbitals = orbitals;
        _fermions = orbitals.Fermions;
        _amplitudes = NewRow(_fermions.Vectors);
        _expansions = New<Expansion>(_fermions.Vectors);
    }

    /// <summary>p_n, from ⟨n+1|φ⟩ = (√2 β ⟨n|φ⟩ − (α − 1) √n ⟨n−1|φ⟩) / ((α + 1) √(n+1)).</summary>
    [MethodImpl(Jit.Loop)]
    public void Measure(Span<double> occupations)
    {
        bool anyScaled = StartLevels();
        double rest = _fermions.Count, root = 0;
        int level = 0;
        for (; level < occupations.Length && rest > 1e-11; level++)
        {
            rest -= occupations[level] = _orbitals.Occupation(_amplitudes);
            double nextRoot = Math.Sqrt(level + 1);
            for (int v = 0; v < _fermions.Vectors; v++)
            {
                ref Expansion expansion = ref _expansions[v];
                ComplexVector next =
                    1 / nextRoot * (expansion.Raising * _amplitudes[v]).Minus(root * expansion.Squeezing, expansion.Previous);
                expansion.Previous = _amplitudes[v];
                _amplitudes[v] = next;
            }

            root = nextRoot;
            anyScaled = anyScaled && Unscale();
        }

        occupations[level..].Clear();
    }

    // ⟨0|φ⟩ of a packet far out in phase space underflows, so such a packet starts scaled up, though still negligible.
    [MethodImpl(Jit.Loop)]
    private bool StartLevels()
    {
        bool anyScaled = false;
        for (int v = 0; v < _fermions.Vectors; v++)
        {
            ref Expansion expansion = ref _expansions[v];
            ref PacketVector packets = ref _fermions.Packets[v];
            ComplexVector root = InverseRoot(packets.Alpha + Of(1)), inverse = Square(root);
            ComplexVector exponent = 0.5 * Square(packets.Beta) * inverse + packets.NormExponent;
            expansion.LogScale = Vector.Min(exponent.Re - Of(2 * Negligible), default);
            expansion.Raising = Math.Sqrt(2) * packets.Beta * inverse;
            expansion.Squeezing = (packets.Alpha - Of(1)) * inverse;
            expansion.Previous = default;
            _amplitudes[v] = Of(Math.Sqrt(2)) * packets.NormFactor * root * Exp(exponent - expansion.LogScale);
            anyScaled |= expansion.LogScale != default;
        }

        return anyScaled;
    }

    // Takes the scale back as the amplitudes grow with the level, before they stop being negligible.
    [MethodImpl(Jit.Loop)]
    private bool Unscale()
    {
        bool anyScaled = false;
        for (int v = 0; v < _fermions.Vectors; v++)
        {
            ref Expansion expansion = ref _expansions[v];
            var grown = Vector.GreaterThan<double>(Norm(_amplitudes[v]), Of(Math.Exp(2 * Negligible)));
            var logFactor = Vector.Max(expansion.LogScale, Of(Negligible)) & grown;
            var factor = Lanes.Exp(logFactor);
            _amplitudes[v] = factor * _amplitudes[v];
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
