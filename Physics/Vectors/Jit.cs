using System.Runtime.CompilerServices;

namespace OrleansThermostat.Physics.Vectors;

/// <summary>How the kernel's methods are compiled.</summary>
internal static class Jit
{
    /// <summary>A few vector instructions, to be kept in the caller's registers.</summary>
    public const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    /// <summary>A loop that is optimised from its first call, and on its own: the inliner gives up on large methods.</summary>
    public const MethodImplOptions Loop = MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining;
}
