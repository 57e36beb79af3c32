namespace OrleansThermostat.Physics.Ensembles.Diagonalisation;

/// <summary>A Slater determinant of oscillator levels below 128, in ascending order.</summary>
/// <param name="Bits">Bit n is set where level n is occupied.</param>
internal readonly record struct FockState(UInt128 Bits)
{
    public IEnumerable<int> Levels
    {
        get
        {
            for (UInt128 rest = Bits; rest != 0; rest &= rest - 1)
            {
                yield return (int)UInt128.TrailingZeroCount(rest);
            }
        }
    }

    /// <summary>The smallest sum of levels that Pauli's principle allows.</summary>
    public static int LowestSum(int fermions) => fermions * (fermions - 1) / 2;

    /// <summary>Every state of this many fermions whose levels add up to <paramref name="sum"/>.</summary>
    public static IEnumerable<FockState> WithSum(int fermions, int sum) => WithSum(fermions, sum, 0);

    public bool Holds(int level) => (Bits >> level & 1) != 0;

    public FockState With(int level) => new(Bits | UInt128.One << level);

    public FockState Without(int level) => new(Bits & ~(UInt128.One << level));

    /// <summary>The sign that a fermion picks up on its way from the front to this level's place.</summary>
    public int Sign(int level) => UInt128.IsEvenInteger(UInt128.PopCount(Bits & ((UInt128.One << level) - 1))) ? 1 : -1;

    private static IEnumerable<FockState> WithSum(int fermions, int sum, int lowest)
    {
        if (fermions == 0 && sum == 0)
        {
            yield return default;
        }

        for (int level = lowest; fermions > 0 && fermions * level + LowestSum(fermions) <= sum; level++)
        {
            foreach (FockState above in WithSum(fermions - 1, sum - level, level + 1))
            {
                yield return above.With(level);
            }
        }
    }
}
