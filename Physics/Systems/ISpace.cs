namespace OrleansThermostat.Physics.Systems;

/// <summary>A kind of trap as a type, so that one source compiles to a kernel for each, with its loops over the axes unrolled.</summary>
internal interface ISpace
{
    static abstract int Dimensions { get; }

    /// <inheritdoc cref="Trap.Widths"/>
    static abstract int Widths { get; }
}

internal readonly struct OneDimension : ISpace
{
    public static int Dimensions => 1;

    public static int Widths => 1;
}

internal readonly struct TwoDimensions : ISpace
{
    public static int Dimensions => 2;

    public static int Widths => 1;
}

internal readonly struct ThreeDimensions : ISpace
{
    public static int Dimensions => 3;

    public static int Widths => 1;
}

internal readonly struct StretchedPlane : ISpace
{
    public static int Dimensions => 2;

    public static int Widths => 2;
}

internal readonly struct StretchedSpace : ISpace
{
    public static int Dimensions => 3;

    public static int Widths => 3;
}
