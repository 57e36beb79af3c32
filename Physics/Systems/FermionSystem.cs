using OrleansThermostat.Physics.Forces;

namespace OrleansThermostat.Physics.Systems;

/// <summary>What is in the trap: its dimensions, the fermions of each species, and the forces between them.</summary>
/// <remarks>The trap is round unless it is <see cref="Stretched"/>. All species have one mass and feel the same forces.</remarks>
public sealed record FermionSystem
{
    /// <summary>The most species, or spin states.</summary>
    public const int MaxSpecies = 4;

    /// <summary>The most fermions of one species.</summary>
    public const int MaxPerSpecies = 24;

    /// <summary>The most fermions in all.</summary>
    public const int MaxFermions = 48;

    /// <summary>1, 2 or 3.</summary>
    public int Dimensions
    {
        get => Trap.Dimensions;
        init => Trap = Trap with { Dimensions = value };
    }

    /// <summary>The number of fermions of each species.</summary>
    public IReadOnlyList<int> Species { get; init; } = [4];

    /// <summary>The forces, which add; none for the ideal gas.</summary>
    public IReadOnlyList<IForce> Forces { get; init; } = [];

    /// <summary>ν of the term −νL_z, by which a magnetic field acts in a round trap in a plane; see <see cref="InField"/>.</summary>
    public double Rotation
    {
        get => Trap.Rotation;
        init => Trap = Trap with { Rotation = value };
    }

    /// <summary>Ω/ω: how far a magnetic field and stiffer axes have raised the unit of energy above ħω of the x axis.</summary>
    public double Stiffening => Trap.Stiffening;

    /// <summary>N, over all species.</summary>
    public int Fermions => Species.Sum();

    /// <summary>The forces that change anything: not one of strength 0, nor a contact force within one species.</summary>
    public IReadOnlyList<IForce> ActiveForces =>
        [.. Forces.Where(force => !force.IsZero && (!force.HasNoRange || Species.Count > 1))];

    /// <summary>Whether no force acts, as for a single fermion.</summary>
    public bool IsFree => Fermions == 1 || ActiveForces.Count == 0;

    /// <summary>Whether this is the system of Schnack's paper: one species on a line, with one Gaussian force at most.</summary>
    public bool IsPapers => Dimensions == 1 && Species.Count == 1 && ActiveForces is [] or [GaussianForce];

    internal Trap Trap { get; init; } = new(Dimensions: 1);

    /// <summary>The numbers that place all fermions.</summary>
    internal int Coordinates => Fermions * Dimensions;

    /// <summary>Whether the trap is round and no Coulomb force is softened. Only then can packets cool under the true forces.</summary>
    internal bool IsRoundAndThin => Trap.IsRound && Forces.All(force => force.Thickness == 0);

    /// <summary>The forces in the units of the x axis without the field, in which they were given.</summary>
    internal IReadOnlyList<IForce> GivenForces => Stiffened(1 / Stiffening).Forces;

    /// <summary>The same fermions without their field, in the units of the bare trap. It undoes <see cref="InField"/>.</summary>
    internal FermionSystem Bare => Trap.HasField ? Stiffened(1 / Trap.StiffeningByField) with { Rotation = 0 } : this;

    /// <summary>The pairs of fermions within a species, and between species.</summary>
    internal (int Like, int Unlike) PairCounts
    {
        get
        {
            int like = Species.Sum(count => count * (count - 1) / 2);
            return (like, Fermions * (Fermions - 1) / 2 - like);
        }
    }

    internal Hamiltonian Hamiltonian =>
        IsFree ? new(Trap, [], []) : new(Trap, [.. ActiveForces.Where(force => !force.HasNoRange)], ActiveForces);

    /// <summary>These fermions in a trap with other frequencies along y and z. Their trap must be round, and have no field yet.</summary>
    /// <remarks>
    /// The new system's oscillator units are those of Ω, the geometric mean of its frequencies. So divide a temperature by its
    /// <see cref="Stiffening"/>, and multiply energies by it. Squared lengths are divided by it.
    /// </remarks>
    /// <param name="omegaY">ω_y/ω, where ω is the frequency along x.</param>
    /// <param name="omegaZ">ω_z/ω.</param>
    /// <exception cref="ArgumentException">A frequency is not positive, or belongs to an axis that the system lacks.</exception>
    /// <exception cref="InvalidOperationException">The trap is stretched already, or has a field.</exception>
    public FermionSystem Stretched(double omegaY, double omegaZ = 1)
    {
        bool Suits(double omega, int axis) => omega == 1 || (axis < Dimensions && omega is > 0 and < double.PositiveInfinity);
        if (!Suits(omegaY, axis: 1) || !Suits(omegaZ, axis: 2))
        {
            throw new ArgumentException("A frequency must be positive and finite, and 1 for an axis beyond the system's dimensions.");
        }

        if (Trap != new Trap(Dimensions))
        {
            throw new InvalidOperationException("Only a round trap without a field can be stretched. Stretch it once, before InField.");
        }

        Trap stretched = Trap with { AspectY = omegaY, AspectZ = omegaZ };
        return stretched.IsRound ? this : Stiffened(stretched.MeanAspect) with { Trap = stretched };
    }

    /// <summary>These fermions, which have no field yet, in a magnetic field across their plane. Their spins do not feel it.</summary>
    /// <remarks>
    /// The field stiffens a round trap to Ω = √(ω² + ω_c²/4), and the new system's oscillator units are those of that trap. So divide a
    /// temperature by its <see cref="Stiffening"/>, and multiply energies by it. Squared lengths are divided by it.
    /// </remarks>
    /// <param name="cyclotron">ω_c/ω, where ω is the frequency along x.</param>
    public FermionSystem InField(double cyclotron) => cyclotron == 0
        ? this
        : Stiffened(double.Hypot(1, cyclotron / (1 + Trap.AspectY))) with { Trap = Trap.InField(cyclotron) };

    /// <summary>Whether the trap, the species, the forces and the field are the same.</summary>
    public bool Equals(FermionSystem? other) =>
        other is not null && Trap == other.Trap && Species.SequenceEqual(other.Species) && Forces.SequenceEqual(other.Forces);

    /// <inheritdoc/>
    public override int GetHashCode() => Forces.Aggregate(Species.Aggregate(Dimensions, HashCode.Combine), HashCode.Combine);

    /// <inheritdoc/>
    public override string ToString() => $"{Dimensions}D, {string.Join(" + ", Species)} fermions, [{string.Join(", ", Forces)}]"
        + (Trap.IsRound ? "" : $", ω = {string.Join(" : ", Trap.Frequencies)}") + (Trap.HasField ? $", ν = {Rotation}" : "");

    /// <summary>For each fermion, how many belong to earlier species: pairing it with those lists every unlike pair once.</summary>
    internal int[] EarlierSpeciesFermions() =>
        [.. Species.SelectMany((count, index) => Enumerable.Repeat(Species.Take(index).Sum(), count))];

    private FermionSystem Stiffened(double factor) => this with { Forces = [.. Forces.Select(force => force.InTrapStifferBy(factor))] };
}
