namespace OrleansThermostat.Physics.Systems;

/// <summary>The isotropic harmonic trap, and how fermions of one species fill its shells.</summary>
/// <param name="Dimensions">1, 2 or 3.</param>
/// <param name="Rotation">ν of a magnetic field's term −νL_z. It splits the shells, and the members here ignore it.</param>
internal sealed record Trap(int Dimensions, double Rotation = 0)
{
    /// <summary>The states with this many quanta.</summary>
    public int ShellSize(int shell) => Dimensions switch
    {
        1 => 1,
        2 => shell + 1,
        _ => (shell + 1) * (shell + 2) / 2,
    };

    /// <summary>Of this many fermions without a force, in ħω.</summary>
    public double GroundEnergy(int count)
    {
        double energy = 0.5 * Dimensions * count;
        for (int shell = 0; count > 0; count -= ShellSize(shell++))
        {
            energy += shell * Math.Min(count, ShellSize(shell));
        }

        return energy;
    }

    /// <summary>The highest shell that this many fermions reach in their ground state.</summary>
    public int FermiShell(int count)
    {
        int shell = 0;
        while ((count -= ShellSize(shell)) > 0)
        {
            shell++;
        }

        return shell;
    }
}
