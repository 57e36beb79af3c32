namespace OrleansThermostat.Client.Studies;

/// <summary>The former name of <see cref="ValueFormats"/>.</summary>
internal static class Kinds
{
    public static ValueFormat<int> Count(int least, int most) => ValueFormats.Count(least, most);
}
