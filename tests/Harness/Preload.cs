namespace OrleansThermostat.Harness;

/// <summary>Stands in for a file server, by replacing system calls in the processes of a workspace.</summary>
public static class Preload
{
    public const string Needs = "A stub for system calls needs Linux and a C compiler.";

    /// <param name="workspace">Its processes load the stub from now on.</param>
    /// <param name="source">In C.</param>
    public static async Task<bool> TryPreloadAsync(this Workspace workspace, string source)
    {
        workspace.Write("stub.c", source);
        if (!OperatingSystem.IsLinux() || (await workspace.StartProgram("sh", "-c", "command -v cc").ExitAsync()).ExitCode != 0)
        {
            return false;
        }

        (await workspace.StartProgram("cc", "-D_GNU_SOURCE", "-shared", "-fPIC", "-o", "stub.so", "stub.c").ExitAsync()).Expect(0);
        workspace.Environment["LD_PRELOAD"] = workspace.PathOf("stub.so");
        return true;
    }
}
