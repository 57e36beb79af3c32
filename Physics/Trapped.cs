using OrleansThermostat.Physics.Forces;
using OrleansThermostat.Physics.Systems;

namespace OrleansThermostat.Physics;

/// <summary>The usual systems, in oscillator units. Any other is a <see cref="FermionSystem"/> written out.</summary>
public static class Trapped
{
    /// <summary>Electrons in a quantum dot, which repel with λ/r.</summary>
    /// <param name="up">The electrons of one spin.</param>
    /// <param name="down">Those of the other; may be 0.</param>
    /// <param name="coulomb">λ. A GaAs dot of 3 meV has 1.99.</param>
    /// <param name="dimensions">2 or 3.</param>
    public static FermionSystem Electrons(int up, int down, double coulomb, int dimensions = 2) =>
        new() { Dimensions = dimensions, Species = Spins(up, down), Forces = [new CoulombForce(coulomb)] };

    /// <summary>Atoms in a tube, where unlike ones feel g δ(x).</summary>
    /// <param name="up">The atoms of one spin state.</param>
    /// <param name="down">Those of the other; may be 0.</param>
    /// <param name="contact">g; negative attracts.</param>
    public static FermionSystem Atoms(int up, int down, double contact) =>
        new() { Species = Spins(up, down), Forces = [new ContactForce(contact)] };

    private static int[] Spins(int up, int down) => up == 0 ? [down] : down == 0 ? [up] : [up, down];
}
