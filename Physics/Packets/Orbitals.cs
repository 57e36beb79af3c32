using System.Numerics;
using System.Runtime.CompilerServices;
using OrleansThermostat.Physics.Vectors;
using static OrleansThermostat.Physics.Vectors.ComplexVector;
using static OrleansThermostat.Physics.Vectors.Lanes;

namespace OrleansThermostat.Physics.Packets;

/// <summary>A determinant's orthonormal orbitals ψ_i, as seen from oscillator levels, positions and coherent states.</summary>
/// <remarks>For any bra ⟨b|, the packets' amplitudes ⟨b|φ_k⟩ give the orbitals' ⟨b|ψ_i⟩, and Σ_i |⟨b|ψ_i⟩|² is b's occupation.</remarks>
internal sealed unsafe class Orbitals : Workspace
{
    // An amplitude of exp(−50) counts for nothing; one of exp(−100) is still far from underflow.
    private const double Negligible = -50;

    private readonly Determinant _fermions;

    // R†: row k holds φ_k's coefficient in every orbital.
    private readonly ComplexMatrix _coefficients;

    // ⟨b|φ_k⟩ for the present bra.
    private readonly ComplexRow _amplitudes;
    private readonly Expansion* _expansions;

    public Orbitals(Determinant fermions)
    {
        _fermions = fermions;
        _coefficients = NewMatrix(fermions.Count, fermions.Vectors);
        _amplitudes = NewRow(fermions.Vectors);
        _expansions = New<Expansion>(fermions.Vectors);
    }

    /// <summary>⟨b|φ_k⟩ for the last bra.</summary>
    public ComplexRow PacketAmplitudes => _amplitudes;

    /// <summary>Follows the determinant's present packets.</summary>
    [MethodImpl(Jit.Loop)]
    public void Update()
    {
        for (int i = 0; i < _fermions.Count; i++)
        {
            for (int k = 0; k <= i; k++)
            {
                _coefficients[k].Set(i, Complex.Conjugate(_fermions.Orthonormaliser[i].Get(k)));
            }
        }

        for (int v = 0; v < _fermions.Vectors; v++)
        {
            ref PacketVector packets = ref _fermions.Packets[v];
            ComplexVector root = InverseRoot(packets.Alpha + Of(1));
            _expansions[v].Inverse = Square(root);
            _expansions[v].Prefactor = Of(Math.Sqrt(2)) * packets.NormFactor * root;
        }
    }

    /// <summary>p_n, from ⟨n+1|φ⟩ = (√2 β ⟨n|φ⟩ − (α − 1) √n ⟨n−1|φ⟩) / ((α + 1) √(n+1)).</summary>
    [MethodImpl(Jit.Loop)]
    public void Occupations(Span<double> occupations)
    {
        bool anyScaled = StartLevels();
        double rest = _fermions.Count, root = 0;
        int level = 0;
        for (; level < occupations.Length && rest > 1e-11; level++)
        {
            rest -= occupations[level] = Occupation();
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

    /// <summary>The fermions per unit length at evenly spaced positions.</summary>
    [MethodImpl(Jit.Loop)]
    public void Density(double firstPosition, double spacing, Span<double> density)
    {
        for (int point = 0; point < density.Length; point++)
        {
            var x = Of(firstPosition + point * spacing);
            for (int v = 0; v < _fermions.Vectors; v++)
            {
                ref PacketVector packets = ref _fermions.Packets[v];
                _amplitudes[v] = packets.NormFactor * Exp(x * packets.Beta.Plus(Of(-0.5) * x, packets.Alpha) + packets.NormExponent);
            }

            density[point] = Occupation() * (1 / Math.Sqrt(Math.PI));
        }
    }

    /// <summary>Writes ⟨b|ψ_i⟩ for the coherent state b with α = 1 and this β.</summary>
    [MethodImpl(Jit.Loop)]
    public void CoherentAmplitudes(Complex beta, ComplexRow amplitudes)
    {
        for (int v = 0; v < _fermions.Vectors; v++)
        {
            _amplitudes[v] = _expansions[v].Prefactor * Exp(CoherentExponent(beta, v));
        }

        for (int v = 0; v < _fermions.Vectors; v++)
        {
            amplitudes[v] = OrbitalAmplitudes(v);
        }
    }

    [MethodImpl(Jit.Inline)]
    private ComplexVector CoherentExponent(Complex beta, int v)
    {
        ref PacketVector packets = ref _fermions.Packets[v];
        return 0.5 * Square(Conj(beta) + packets.Beta) * _expansions[v].Inverse + (packets.NormExponent - Of(0.5 * beta.Real * beta.Real));
    }

    [MethodImpl(Jit.Inline)]
    private ComplexVector OrbitalAmplitudes(int v) =>
        ComplexMatrix.Product(_amplitudes, _coefficients, v, Math.Min(_fermions.Count, (v + 1) * Count));

    [MethodImpl(Jit.Inline)]
    private double Occupation()
    {
        Vector<double> sum = default;
        for (int v = 0; v < _fermions.Vectors; v++)
        {
            sum += Norm(OrbitalAmplitudes(v));
        }

        return Vector.Sum(sum);
    }

    // ⟨0|φ⟩ of a packet far out in phase space underflows, so such a packet starts scaled up, though still negligible.
    [MethodImpl(Jit.Loop)]
    private bool StartLevels()
    {
        bool anyScaled = false;
        for (int v = 0; v < _fermions.Vectors; v++)
        {
            ref Expansion expansion = ref _expansions[v];
            ComplexVector exponent = CoherentExponent(0, v);
            expansion.LogScale = Vector.Min(exponent.Re - Of(2 * Negligible), default);
            expansion.Raising = Math.Sqrt(2) * _fermions.Packets[v].Beta * expansion.Inverse;
            expansion.Squeezing = (_fermions.Packets[v].Alpha - Of(1)) * expansion.Inverse;
            expansion.Previous = default;
            _amplitudes[v] = expansion.Prefactor * Exp(exponent - expansion.LogScale);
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

    /// <summary>A packet's expansion in coherent states and in levels.</summary>
    private struct Expansion
    {
        /// <summary>1/(α + 1).</summary>
        public ComplexVector Inverse;

        /// <summary>Of the overlap with a coherent state.</summary>
        public ComplexVector Prefactor;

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
