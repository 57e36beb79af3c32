using OrleansThermostat.Physics.Dynamics;
using OrleansThermostat.Physics.Packets;
using OrleansThermostat.Physics.Sampling;
using OrleansThermostat.Physics.Walks;

namespace OrleansThermostat.Physics.Observables;

/// <summary>
/// What an observable may look at: the state at which the equations of motion were last evaluated, and how it came about.
/// </summary>
internal sealed class Sample(EquationsOfMotion equations, int shells)
{
    /// <summary>For observables that are estimated at random.</summary>
    public RandomStream Random;

    public EquationsOfMotion Equations => equations;

    /// <summary>By species.</summary>
    public Orbitals[] Orbitals { get; } = [.. equations.Species.Select(species => new Orbitals(species.Fermions))];

    /// <summary>By species, the mean occupation of one state of each shell.</summary>
    public double[][] Occupations { get; } = [.. equations.Species.Select(_ => new double[shells])];

    /// <summary>False where a chain has rejected its proposal and this is the last sample once more.</summary>
    public bool Accepted { get; set; }

    /// <summary>Null for a sample without a walk.</summary>
    public (WalkWeight Colder, WalkWeight Hotter)? Walk { get; set; }

    /// <summary>Null for a sample without a walk from its own time.</summary>
    public WalkedState? Walked { get; set; }

    /// <summary>Null in a run without the free energy, and until its reference gas is fitted.</summary>
    public BennettTerms? Bennett { get; set; }

    /// <summary>Positions drawn from the state; null for a sample without any.</summary>
    public Configurations? Positions { get; set; }
}
