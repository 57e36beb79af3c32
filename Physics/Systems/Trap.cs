using OrleansThermostat.Physics.Forces;

namespace OrleansThermostat.Physics.Systems;

/// <summary>The round harmonic trap with its magnetic field, and the levels of one fermion in it.</summary>
/// <remarks>
/// A field of cyclotron frequency ω_c raises the trap's frequency from ω to Ω = √(ω² + ω_c²/4), and adds −νL_z with ν = ω_c/2Ω. A run works
/// in the oscillator units of that stiffened trap, in which the two circular modes have the frequencies 1 − |ν| and 1 + |ν|.
/// </remarks>
/// <param name="Dimensions">1, 2 or 3.</param>
/// <param name="Rotation">ν; 0 without a field.</param>
internal sealed record Trap(int Dimensions, double Rotation = 0)
{
    public bool HasField => Rotation != 0;

    /// <summary>Ω/ω.</summary>
    public double Stiffening => 1 / Math.Sqrt(1 - Rotation * Rotation);

    /// <summary>|ω_c|/ω.</summary>
    public double Cyclotron => 2 * Math.Abs(Rotation) * Stiffening;

    /// <summary>The frequency of the slower mode, which is the spacing of the lowest levels.</summary>
    public double SlowFrequency => 1 - Math.Abs(Rotation);

    public double FastFrequency => 1 + Math.Abs(Rotation);

    /// <summary>This trap, which has no field yet, in one with this ω_c/ω.</summary>
    public Trap InField(double cyclotron) => this with { Rotation = cyclotron / double.Hypot(2, cyclotron) };

    /// <summary>The terms in which this trap's packets feel these forces.</summary>
    public IPacketForce[] OnPackets(IEnumerable<IForce> forces) => [.. forces.SelectMany(force => force.OnPackets(Dimensions, widths: 1))];

    /// <summary>The orbital magnetisation M = ½⟨L_z⟩ − ¼ω_c⟨Σr²⟩, in the units of the stiffened trap.</summary>
    public double Magnetisation(double angularMomentum, double squaredRadii) => 0.5 * (angularMomentum - Rotation * squaredRadii);

    /// <summary>The states with this many quanta. A field splits their energies.</summary>
    public int ShellSize(int shell) => Dimensions switch
    {
        1 => 1,
        2 => shell + 1,
        _ => (shell + 1) * (shell + 2) / 2,
    };

    /// <summary>The highest shell that this many fermions of one species reach in their ground state without the field.</summary>
    public int FermiShell(int count)
    {
        int shell = 0;
        while ((count -= ShellSize(shell)) > 0)
        {
            shell++;
        }

        return shell;
    }

    /// <summary>The ground energy of this many free fermions of one species.</summary>
    public double GroundEnergy(int count) => HasField ? LevelsInField(count).Sum() : EnergyOfLowestShells(count);

    /// <summary>The same without the term −νL_z.</summary>
    public double EnergyOfLowestShells(int count)
    {
        double energy = 0.5 * Dimensions * count;
        for (int shell = 0; count > 0; count -= ShellSize(shell++))
        {
            energy += shell * Math.Min(count, ShellSize(shell));
        }

        return energy;
    }

    /// <summary>The lowest of the levels 1 + n₊ + n₋ − ν(n₊ − n₋) of one fermion in a plane, ascending.</summary>
    public double[] LevelsInField(int count) =>
    [
        .. (from plus in Enumerable.Range(0, count)
            from minus in Enumerable.Range(0, count)
            select 1 + plus + minus - Rotation * (plus - minus)).Order().Take(count),
    ];
}
