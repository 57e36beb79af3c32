using System.Runtime.CompilerServices;
using OrleansThermostat.Physics.Forces;
using OrleansThermostat.Physics.Systems;
using OrleansThermostat.Physics.Vectors;

namespace OrleansThermostat.Physics.Walks;

/// <summary>Sums a Jastrow factor and the potential over the like or the unlike pairs of fermions, for a walker in each lane.</summary>
/// <remarks>
/// Like fermions belong to one species. A pair at the distance r has the potential V(r), and the factor J = exp u(r) in the guiding wave
/// function. J is 1 beyond a range R. Within R it solves the pair's own Schrödinger equation, with the energy μ (ħ = m = 1):
/// <code>−J″ − (D − 1) J′/r + V J = μ J</code>
/// In d dimensions D is d for unlike fermions, and d + 2 for like ones, whose determinant already vanishes like r.
/// The pair adds V − u″ − (d − 1) u′/r to the local energy. The equation turns that into
/// <code>
/// μ + u′² + (D − d) u′/r      for r &lt; R
/// V(r)                        for r ≥ R
/// </code>
/// So V is never evaluated where it is singular, and a contact force needs no term of its own.
/// The local energy's terms in ∇U, where U = Σ u, mix the pairs and are left to the caller.
/// </remarks>
/// <typeparam name="T">A SIMD vector holds one number of several walkers. Comparisons give masks, and x &amp; mask is x or 0.</typeparam>
/// <typeparam name="TSpace">The space fixes d at compile time.</typeparam>
internal sealed unsafe class FermionPairs<T, TSpace> : Workspace
    where T : unmanaged, ILanes<T>
    where TSpace : struct, ISpace
{
    // Every force has died away at this squared distance. A pair within R is given it in place of its own, which takes the pair out of
    // Σ V without a branch. So it also marks the pairs that are within R.
    private const double Far = 1e200;

    // These are the places in a walker at which the coordinates of each pair's two fermions begin.
    private readonly (int First, int Second)[] _pairs;

    // This is D − d.
    private readonly double _extraDimensions;

    // For each pair these hold r, then r² or Far, then u and u′. Each is filled by a short loop, whose iterations the processor overlaps.
    private readonly T* _distances;
    private readonly T* _squaresForForces;
    private readonly T* _exponents;
    private readonly T* _slopes;

    public FermionPairs(FermionSystem system, bool like)
    {
        // Fermions are numbered species after species, so an earlier fermion j is like i unless it comes before i's species.
        int[] firstOfSpecies = system.EarlierSpeciesFermions();
        _pairs =
        [
            .. from i in Enumerable.Range(0, system.Fermions)
               from j in Enumerable.Range(0, i)
               let isLike = j >= firstOfSpecies[i]
               where isLike == like
               select (i * TSpace.Dimensions, j * TSpace.Dimensions),
        ];
        _extraDimensions = like ? 2 : 0;
        _distances = New<T>(_pairs.Length);
        _squaresForForces = New<T>(_pairs.Length);
        _exponents = New<T>(_pairs.Length);
        _slopes = New<T>(_pairs.Length);
    }

    /// <summary>Adds these pairs' share of U, of the local energy and of ∇U.</summary>
    /// <param name="positions">The coordinates go fermion after fermion.</param>
    /// <param name="table">The table gives R, μ, u, u′ and the forces of this kind of pair. With R = 0 there is no factor.</param>
    /// <param name="gradient">It gains ∇U, with one entry for each coordinate.</param>
    /// <param name="point">
    /// Its pair exponent gains U. Its residual, the part of the local energy that the guide's own evolution does not follow, gains the
    /// pairs' local energy.
    /// </param>
    [MethodImpl(Jit.Loop)]
    public void Add(T* positions, PairTable table, T* gradient, ref GuidePoint<T> point)
    {
        if (table.Range == 0 && table.Forces.Length == 0)
        {
            return;
        }

        MeasureDistances(positions, table.Range);
        foreach (IForce force in table.Forces)
        {
            point.Residual += force.Potential(new ReadOnlySpan<T>(_squaresForForces, _pairs.Length));
        }

        if (table.Range > 0)
        {
            table.LookUp(_distances, _pairs.Length, _exponents, _slopes);
            AddFactors(positions, table.Energy, gradient, ref point);
        }
    }

    [MethodImpl(Jit.Inline)]
    private void MeasureDistances(T* positions, double range)
    {
        (int First, int Second)[] pairs = _pairs;
        T squaredRange = range * range;
        for (int pair = 0; pair < pairs.Length; pair++)
        {
            (int first, int second) = pairs[pair];
            T squared = default;
            for (int axis = 0; axis < TSpace.Dimensions; axis++)
            {
                T difference = positions[first + axis] - positions[second + axis];
                squared = T.MulAdd(difference, difference, squared);
            }

            _distances[pair] = T.Sqrt(squared);
            _squaresForForces[pair] = T.Select(squared < squaredRange, Far, squared);
        }
    }

    // The table gives u = u′ = 0 beyond R, so only μ needs a mask.
    [MethodImpl(Jit.Loop)]
    private void AddFactors(T* positions, double pairEnergy, T* gradient, ref GuidePoint<T> point)
    {
        (int First, int Second)[] pairs = _pairs;
        T mu = pairEnergy, extraDimensions = _extraDimensions, halfOfFar = 0.5 * Far;
        T exponent = default, localEnergy = default;
        for (int pair = 0; pair < pairs.Length; pair++)
        {
            T slope = _slopes[pair];
            T slopePerDistance = slope / _distances[pair];
            T isWithinRange = _squaresForForces[pair] > halfOfFar;
            exponent += _exponents[pair];
            localEnergy += T.MulAdd(extraDimensions, slopePerDistance, T.MulAdd(slope, slope, mu & isWithinRange));

            // The gradient of u is u′ (x₁ − x₂)/r for the first fermion, and the opposite for the second.
            (int first, int second) = pairs[pair];
            for (int axis = 0; axis < TSpace.Dimensions; axis++)
            {
                T component = slopePerDistance * (positions[first + axis] - positions[second + axis]);
                gradient[first + axis] += component;
                gradient[second + axis] -= component;
            }
        }

        point.PairExponent += exponent;
        point.Residual += localEnergy;
    }
}
