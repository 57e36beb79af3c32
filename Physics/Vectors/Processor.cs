using System.Numerics;
using System.Runtime.InteropServices;

namespace OrleansThermostat.Physics.Vectors;

/// <summary>The properties of this machine that decide a trajectory's last bits.</summary>
public static class Processor
{
    // Math.Exp and its kin come from the C library, and differ between libraries in the last bit.
    private static readonly string Platform = $"{RuntimeInformation.OSDescription}, {CLibrary()}";

    /// <summary>
    /// For example "X64, 256-bit vectors, FMA, Debian GNU/Linux 12 (bookworm), glibc 2.36".
    /// One build gives the same bits wherever this agrees.
    /// </summary>
    public static string Description { get; } = string.Join(
        ", ",
        RuntimeInformation.ProcessArchitecture,
        Vector.IsHardwareAccelerated ? $"{64 * Lanes.Count}-bit vectors" : "no vector hardware",
        Lanes.HasFusedMultiplyAdd ? "FMA" : "no FMA",
        Platform);

    private static unsafe string CLibrary() =>
        !OperatingSystem.IsLinux() ? "the system's C library"
        : NativeLibrary.TryGetExport(NativeLibrary.GetMainProgramHandle(), "gnu_get_libc_version", out nint version)
            ? $"glibc {Marshal.PtrToStringUTF8(((delegate* unmanaged<nint>)version)())}"
        : "a C library other than glibc";
}
