using OrleansThermostat.Physics.Plans;

namespace OrleansThermostat.Physics.Compatibility;

/// <summary>The frozen defaults of each stored format that has been released.</summary>
internal static class EarlierDefaults
{
    public static Defaults OfFormat2 { get; } = new Format2Defaults();

    public static Defaults OfFormat3 { get; } = new Format3Defaults();

    public static Defaults Of(int format) => format switch
    {
        1 or 2 => OfFormat2,
        3 => OfFormat3,
        _ => throw new ArgumentOutOfRangeException(nameof(format), format, "The defaults of this format have not been frozen."),
    };
}
