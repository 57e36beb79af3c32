namespace OrleansThermostat.Physics.Systems;

/// <summary>The ways to divide spin-½ fermions into up and down. A sector's mirror image has the same results, and is left out.</summary>
internal static class SpinSectors
{
    /// <summary>The species of each sector, from the least polarised on: 2+2, 3+1 and 4 for four fermions.</summary>
    public static IEnumerable<int[]> Of(int fermions)
    {
        for (int down = fermions / 2; down >= 0; down--)
        {
            yield return down == 0 ? [fermions] : [fermions - down, down];
        }
    }

    /// <summary>Those whose S_z is at most this, but always the first: an odd number of fermions has none below ½.</summary>
    public static IEnumerable<int[]> UpTo(int fermions, double? largestSpin) =>
        Of(fermions).Where((species, index) => index == 0 || !(species[0] - fermions / 2.0 > largestSpin));

    /// <summary>Whether there are further sectors beyond this many.</summary>
    public static bool HasMoreThan(int fermions, int sectors) => fermions / 2 + 1 > sectors;
}
