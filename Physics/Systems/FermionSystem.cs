using OrleansThermostat.Physics.Forces;

namespace OrleansThermostat.Physics.Systems;

/// <summary>What is in the trap: its dimensions, the fermions of each species, and the forces between them.</summary>
/// <remarks>The trap is isotropic. All species have one mass and feel the same forces.</remarks>
public sealed record FermionSystem
{
    /// <summary>The most species, or spin states.</summary>
    public const int MaxSpecies = 4;

    /// <summary>The most fermions of one species.</summary>
    public const int MaxPerSpecies = 24;

    /// <summary>The most fermions in all.</summary>
    public const int MaxFermions = 48;

    /// <summary>1, 2 or 3.</summary>
    public int Dimensions { get; init; } = 1;

    /// <summary>The number of fermions of each species.</summary>
    public IReadOnlyList<int> Species { get; init; } = [4];

    /// <summary>The forces, which add; none for the ideal gas.</summary>
    public IReadOnlyList<IForce> Forces { get; init; } = [];

    /// <summary>N, over all species.</summary>
    public int Fermions => Species.Sum();

    /// <summary>The forces that change anything: not one of strength 0, nor a contact force within one species.</summary>
    public IReadOnlyList<IForce> ActiveForces =>
        [.. Forces.Where(force => !force.IsZero && (!force.HasNoRange || Species.Count > 1))];

    /// <summary>Whether no force acts, as for a single fermion.</summary>
    public bool IsFree => Fermions == 1 || ActiveForces.Count == 0;

    /// <summary>Whether this is the system of Schnack's paper: one species on a line, with one Gaussian force at most.</summary>
    public bool IsPapers => Dimensions == 1 && Species.Count == 1 && ActiveForces is [] or [GaussianForce];

    internal Trap Trap => new(Dimensions);

    internal Hamiltonian Hamiltonian =>
        IsFree ? new(Trap, [], []) : new(Trap, [.. ActiveForces.Where(force => !force.HasNoRange)], ActiveForces);

    /// <summary>Whether the dimensions, the species and the forces are the same.</summary>
    public bool Equals(FermionSystem? other) =>
        other is not null && Dimensions == other.Dimensions && Species.SequenceEqual(other.Species) && Forces.SequenceEqual(other.Forces);

    /// <inheritdoc/>
    public override int GetHashCode() => Forces.Aggregate(Species.Aggregate(Dimensions, HashCode.Combine), HashCode.Combine);

    /// <inheritdoc/>
    public override string ToString() => $"{Dimensions}D, {string.Join(" + ", Species)} fermions, [{string.Join(", ", Forces)}]";

    /// <summary>For each fermion, how many belong to earlier species: pairing it with those lists every unlike pair once.</summary>
    internal int[] EarlierSpeciesFermions() =>
        [.. Species.SelectMany((count, index) => Enumerable.Repeat(Species.Take(index).Sum(), count))];
}
