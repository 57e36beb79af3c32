using OrleansThermostat.Physics.Systems;

namespace OrleansThermostat.Physics.Dynamics;

/// <summary>All constants of the equations of motion, in oscillator units.</summary>
/// <param name="System">The fermions.</param>
/// <param name="Hamiltonian">The trap and V.</param>
/// <param name="Thermometer">The thermometer and W; it may have no packets.</param>
/// <param name="Numerics">λ, ε and the tolerance.</param>
internal sealed record DynamicsSettings(
    FermionSystem System, PacketHamiltonian Hamiltonian, Thermometer Thermometer, NumericalSettings Numerics)
{
    /// <summary>Cooling in imaginary time, instead of motion in real time.</summary>
    public bool ImaginaryTime { get; init; }

    /// <summary>Whether the energy is integrated along the cooling, which gives the norm of the cooled state.</summary>
    public bool WeighsCooling { get; init; }

    /// <summary>κ; 0 turns the feedback off.</summary>
    public double Gain { get; init; }

    /// <summary>The feedback's target T.</summary>
    public double Temperature { get; init; }
}
