namespace OrleansThermostat.Physics.Ensembles.Blocks;

/// <summary>The states that a central force mixes: those of one total spin, and of one angular momentum or on a line one parity.</summary>
/// <remarks>
/// A multiplet is represented by its member with S_z = S, and the centre of mass stays in its ground state. Such a state is called
/// internal. The determinants of one number of quanta are a shell. Each shell has two quanta more than the one before, and a basis holds
/// the shells up to a cut. Since that is a cut in the total quanta, the centre of mass separates exactly in every basis.
/// </remarks>
/// <param name="Dimensions">1 or 2.</param>
/// <param name="Fermions">N.</param>
/// <param name="TwiceSpin">2S.</param>
/// <param name="Turns">In a plane L ≥ 0, whose mirror image −L has the same levels. On a line 0 for even states, and 1 for odd.</param>
internal readonly record struct Block(int Dimensions, int Fermions, int TwiceSpin, int Turns)
{
    public int Up => (Fermions + TwiceSpin) / 2;

    public int Down => Fermions - Up;

    /// <summary>From one shell to the next.</summary>
    public Quanta Step => Dimensions == 1 ? new(2, 0) : new(1, 1);

    /// <summary>The highest cut that can be counted.</summary>
    public int HighestCut => Dimensions == 1 ? (Fillings.Most.Slow - Turns) / 2 : Math.Min(Fillings.Most.Fast, Fillings.Most.Slow - Turns);

    /// <summary>The first shell that has an internal state. The block must have one.</summary>
    public int LowestShell() => CutHolding(1)!.Value;

    public Quanta QuantaOf(int shell) => new Quanta(Turns, 0) + shell * Step;

    /// <summary>The energy of a shell without the force, in ħω.</summary>
    public double FreeEnergy(int shell) => Turns + 2 * shell + 0.5 * Dimensions * Fermions;

    public long Determinants(int shell) => Fillings.Count(Up, Down, QuantaOf(shell));

    public long InternalStates(int shell)
    {
        // Every other state arises from one with a larger S_z, or with a quantum less in either mode of the centre of mass.
        (int up, int down) = (Up, Down);
        long Highest(Quanta total) => Fillings.Count(up, down, total) - Fillings.Count(up + 1, down - 1, total);

        Quanta all = QuantaOf(shell);
        return Highest(all) - Highest(all - new Quanta(1, 0)) - Highest(all - new Quanta(0, 1)) + Highest(all - new Quanta(1, 1));
    }

    public long DeterminantsUpTo(int cut) => Enumerable.Range(0, cut + 1).Sum(Determinants);

    public long InternalStatesUpTo(int cut) => Enumerable.Range(0, cut + 1).Sum(InternalStates);

    /// <summary>The lowest cut within which there are this many internal states; null if there is none.</summary>
    public int? CutHolding(int states)
    {
        long held = 0;
        for (int cut = 0; cut <= HighestCut; cut++)
        {
            if ((held += InternalStates(cut)) >= states)
            {
                return cut;
            }
        }

        return null;
    }
}
