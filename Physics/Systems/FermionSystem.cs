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
    public int Dimensions
    {
        get => Trap.Dimensions;
        init => Trap = Trap with { Dimensions = value };
    }

    /// <summary>The number of fermions of each species.</summary>
    public IReadOnlyList<int> Species { get; init; } = [4];

    /// <summary>The forces, which add; none for the ideal gas.</summary>
    public IReadOnlyList<IForce> Forces { get; init; } = [];

    /// <summary>ν of the term −νL_z, by which a magnetic field acts in two dimensions; see <see cref="InField"/>.</summary>
    public double Rotation
    {
        get => Trap.Rotation;
        init => Trap = Trap with { Rotation = value };
    }

    /// <summary>Ω/ω = 1/√(1 − ν²): how much a magnetic field has raised the trap's frequency.</summary>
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

    /// <summary>Whether a Coulomb force is softened, even one that does not act.</summary>
    internal bool HasThickness => Forces.Any(force => force.Thickness != 0);

    /// <summary>The same fermions without their field, in the units of the bare trap. It undoes <see cref="InField"/>.</summary>
    internal FermionSystem Bare => Trap.HasField ? Stiffened(1 / Stiffening) with { Rotation = 0 } : this;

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

    /// <summary>These fermions, which have no field yet, in a magnetic field across their plane. Their spins do not feel it.</summary>
    /// <remarks>
    /// The field stiffens the trap to Ω = √(ω² + ω_c²/4), and the new system's oscillator units are those of that trap. So divide a
    /// temperature by its <see cref="Stiffening"/>, and multiply energies by it. Squared lengths are divided by it.
    /// </remarks>
    /// <param name="cyclotron">ω_c/ω.</param>
    public FermionSystem InField(double cyclotron) => cyclotron == 0
        ? this
        : Stiffened(double.Hypot(1, cyclotron / 2)) with { Trap = Trap.InField(cyclotron) };

    /// <summary>Whether the dimensions, the species, the forces and the field are the same.</summary>
    public bool Equals(FermionSystem? other) =>
        other is not null && Trap == other.Trap && Species.SequenceEqual(other.Species) && Forces.SequenceEqual(other.Forces);

    /// <inheritdoc/>
    public override int GetHashCode() => Forces.Aggregate(Species.Aggregate(Dimensions, HashCode.Combine), HashCode.Combine);

    /// <inheritdoc/>
    public override string ToString() => $"{Dimensions}D, {string.Join(" + ", Species)} fermions, [{string.Join(", ", Forces)}]"
        + (Trap.HasField ? $", ν = {Rotation}" : "");

    /// <summary>For each fermion, how many belong to earlier species: pairing it with those lists every unlike pair once.</summary>
    internal int[] EarlierSpeciesFermions() =>
        [.. Species.SelectMany((count, index) => Enumerable.Repeat(Species.Take(index).Sum(), count))];

    private FermionSystem Stiffened(double factor) => this with { Forces = [.. Forces.Select(force => force.InTrapStifferBy(factor))] };
}
