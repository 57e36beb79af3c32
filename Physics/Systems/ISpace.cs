namespace OrleansThermostat.Physics.Systems;

/// <summary>The dimensions as a type, so that one source compiles to a kernel for each, with its loops over the axes unrolled.</summary>
internal interface ISpace
{
    static abstract int Dimensions { get; }
}

internal readonly struct OneDimension : ISpace
{
    public static int Dimensions => 1;
}

internal readonly struct TwoDimensions : ISpace
{
    public static int Dimensions => 2;
}

internal readonly struct ThreeDimensions : ISpace
{
    public static int Dimensions => 3;
}
