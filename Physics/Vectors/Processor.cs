using System.Numerics;
using System.Runtime.InteropServices;

namespace OrleansThermostat.Physics.Vectors;

/// <summary>The properties of this machine that decide a trajectory's last bits.</summary>
public static class Processor
{
    /// <summary>
    /// For example "X64, 256-bit vectors, FMA". One build gives the same bits wherever this and the operating system agree.
    /// </summary>
    public static string Description { get; } = string.Join(
        ", ",
        RuntimeInformation.ProcessArchitecture,
        Vector.IsHardwareAccelerated ? $"{64 * Lanes.Count}-bit vectors" : "no vector hardware",
        Lanes.HasFusedMultiplyAdd ? "FMA" : "no FMA");
}
