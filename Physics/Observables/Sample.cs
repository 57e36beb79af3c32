using OrleansThermostat.Physics.Dynamics;
using OrleansThermostat.Physics.Packets;

namespace OrleansThermostat.Physics.Observables;

/// <summary>What an observable may look at: the state at which the equations of motion were last evaluated.</summary>
internal sealed record Sample(EquationsOfMotion Equations, Orbitals Orbitals);
