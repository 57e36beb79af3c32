namespace OrleansThermostat.Physics.Ensembles.Blocks;

/// <summary>The oscillator quanta of one fermion or of several, in the two circular modes of a plane. A line has only the first.</summary>
/// <param name="Slow">Those of the mode that a field lowers. Each adds 1 to the angular momentum.</param>
/// <param name="Fast">Those of the mode that a field raises. Each takes 1 from it.</param>
internal readonly record struct Quanta(int Slow, int Fast)
{
    public int Total => Slow + Fast;

    public bool IsPossible => Slow >= 0 && Fast >= 0;

    /// <summary>The ways in which two fermions can share them.</summary>
    public int Divisions => (Slow + 1) * (Fast + 1);

    public static Quanta operator +(Quanta first, Quanta second) => new(first.Slow + second.Slow, first.Fast + second.Fast);

    public static Quanta operator -(Quanta first, Quanta second) => new(first.Slow - second.Slow, first.Fast - second.Fast);

    public static Quanta operator *(int times, Quanta step) => new(times * step.Slow, times * step.Fast);

    /// <summary>The first fermion's share in each of the <see cref="Divisions"/>. The second one's is the same list backwards.</summary>
    public IEnumerable<Quanta> Shares()
    {
        for (int slow = 0; slow <= Slow; slow++)
        {
            for (int fast = 0; fast <= Fast; fast++)
            {
                yield return new(slow, fast);
            }
        }
    }

    /// <summary>Where a share stands among the <see cref="Shares"/>.</summary>
    public int IndexOf(Quanta share) => share.Slow * (Fast + 1) + share.Fast;
}
