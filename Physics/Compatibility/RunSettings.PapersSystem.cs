using OrleansThermostat.Physics.Dynamics;
using OrleansThermostat.Physics.Forces;

namespace OrleansThermostat.Physics.Runs;

// Released names for the paper's system. They are views of System, and nothing else depends on them.
public sealed partial record RunSettings
{
    /// <summary>Kept for programs that use it. The limits are those of <see cref="Systems.FermionSystem"/>.</summary>
    public const int MaxFermions = 16;

    /// <summary>N. Setting it gives <see cref="System"/> one species.</summary>
    public int Fermions
    {
        get => System.Fermions;
        init => System = System with { Species = [value] };
    }

    /// <summary>The first Gaussian force. Setting it makes that the only force of <see cref="System"/>.</summary>
    public PairForce Interaction
    {
        get => System.Forces.OfType<GaussianForce>().FirstOrDefault() is { } force ? new(force.Strength, force.Range) : PairForce.None;
        init => System = System with { Forces = [new GaussianForce(value.Strength, value.Range)] };
    }
}
