using System.Runtime.CompilerServices;
using OrleansThermostat.Physics.Systems;
using OrleansThermostat.Physics.Vectors;

namespace OrleansThermostat.Physics.Walks;

/// <summary>Evaluates the Slater-Jastrow function Ψ = Φ·exp U that guides a diffusion walk, at one walker in each SIMD lane.</summary>
/// <remarks>
/// <para>
/// Φ is a product of Slater determinants of Gaussian packets, one for each species, and may depend on the imaginary time τ. Two species
/// of equal count can take Φ(x↑, x↓) ± Φ(x↓, x↑) instead, which is even or odd under their swap, and so nearer to a definite spin.
/// U sums a function u(r) over all pairs of fermions, and gives Ψ the correlations of short range. So the packets need not have them,
/// and are shaped by a softened force, after which the guide is called soft. H below has the trap and the true force.
/// </para>
/// <para>
/// A walker drifts along ∇ ln|Ψ|. Its weight falls at the rate of the residual η = Re[(∂/∂τ + H)Ψ/Ψ], taken at a fixed u,
/// which stands where diffusion Monte Carlo has E_L − E_T. Where u changes with τ, the step adds that to the weight by itself.
/// With ħ = m = 1, and V for the potential of all pairs:
/// <code>
/// ∇ ln|Ψ| = ∇ ln|Φ| + ∇U
/// η       = η_Φ + (V − ½∇²U) − ∇U·(½∇U + ∇ ln|Φ|)
/// </code>
/// The determinants give η_Φ, their residual in the trap without V. <see cref="FermionPairs{T, TSpace}"/> gives V − ½∇²U, in which the
/// force's singularities cancel. This class adds the last term. The caller subtracts <see cref="Guide.Offset"/>, a part of η_Φ that all
/// positions share.
/// </para>
/// </remarks>
/// <typeparam name="T">A SIMD vector holds one number of several walkers.</typeparam>
/// <typeparam name="TSpace">The space fixes the number of dimensions at compile time.</typeparam>
internal sealed unsafe class SoftGuide<T, TSpace> : Workspace
    where T : unmanaged, ILanes<T>
    where TSpace : struct, ISpace
{
    private readonly FermionPairs<T, TSpace> _unlikePairs;
    private readonly FermionPairs<T, TSpace> _likePairs;

    // The pairs add ∇U to this. It is 0 between evaluations.
    private readonly T* _pairGradient;

    /// <param name="system">The system gives the species and their counts.</param>
    /// <param name="packets">The packets of Φ are read anew at each evaluation, so their owner may move them in τ.</param>
    /// <param name="swaps">True makes Φ even or odd under the swap of two species of equal count.</param>
    public SoftGuide(FermionSystem system, Guide packets, bool swaps)
    {
        Coordinates = system.Fermions * TSpace.Dimensions;
        Packets = packets;
        Swapped = swaps ? new(packets) : null;
        Unswapped = swaps ? null : new(packets);
        _unlikePairs = new(system, like: false);
        _likePairs = new(system, like: true);
        _pairGradient = New<T>(Coordinates);
    }

    /// <summary>A walker has this many coordinates, which go fermion after fermion.</summary>
    public int Coordinates { get; }

    /// <summary>These are the packets of Φ at the present τ.</summary>
    public Guide Packets { get; }

    /// <summary>This evaluates Φ with the swap, and is null without it. It keeps the matrices of the last evaluation.</summary>
    public SwappedGuideValues<T, TSpace>? Swapped { get; }

    /// <summary>This evaluates Φ without the swap, and is null with it. It keeps the matrices of the last evaluation.</summary>
    public GuideValues<T, TSpace>? Unswapped { get; }

    /// <summary>The tables give u and V between two species and within one. They must be set before the first evaluation.</summary>
    public (PairTable Unlike, PairTable Like) Tables { get; set; }

    /// <summary>Evaluates Φ·exp(power·U).</summary>
    /// <param name="positions">These are the walker's coordinates.</param>
    /// <param name="sign">The sign is +1 in the lanes of even walkers and −1 in those of odd ones. Only the swap reads it.</param>
    /// <param name="power">A power of 1 gives Ψ. Lower ones serve to turn the pair factor on by degrees.</param>
    /// <param name="drift">It receives ∇ ln|Φ| + power·∇U, with one entry for each coordinate.</param>
    /// <param name="point">Its density follows the power. Its residual and its U are those of Ψ at any power.</param>
    [MethodImpl(Jit.Loop)]
    public void At(T* positions, T* sign, double power, T* drift, out GuidePoint<T> point)
    {
        point = default;
        if (Swapped is { } swapped)
        {
            swapped.At(positions, *sign, drift, out point.LogDensity, out point.Residual);
        }
        else
        {
            Unswapped!.At(positions, drift, out point.LogDensity, out point.Residual);
        }

        _unlikePairs.Add(positions, Tables.Unlike, _pairGradient, ref point);
        _likePairs.Add(positions, Tables.Like, _pairGradient, ref point);

        // The term ∇U·(½∇U + ∇ ln|Φ|) reads each entry of the drift while that is still Φ's alone.
        T gradientTerm = default;
        for (int at = 0; at < Coordinates; at++)
        {
            T ofPairs = _pairGradient[at], ofDeterminants = drift[at];
            gradientTerm = T.MulAdd(ofPairs, T.MulAdd(0.5, ofPairs, ofDeterminants), gradientTerm);
            drift[at] = T.MulAdd(power, ofPairs, ofDeterminants);
            _pairGradient[at] = default;
        }

        point.Residual -= gradientTerm;
        point.LogDensity = T.MulAdd(2 * power, point.PairExponent, point.LogDensity);
    }
}
