using OrleansThermostat.Harness;

namespace OrleansThermostat.Scale;

/// <summary>The self-contained archive: built, unpacked and run as on a batch node. It takes root, to be able to give that up.</summary>
internal static class Archive
{
    /// <summary>Mounts of its own hide .NET and ICU from the command, which then runs as nobody, with no environment.</summary>
    private const string BareNode = """
        mount -t tmpfs none "$1"
        for library in $(ldconfig -p | sed -n 's/.*libicu.* => //p'); do mount --bind /dev/null "$library"; done
        chmod 777 .
        ulimit -s 262144
        ulimit -v 4194304
        exec setpriv --reuid 65534 --regid 65534 --clear-groups env -i thermostat/thermostat run thermostat/examples/paper.toml --json $2
        """;

    public static async Task CheckAsync()
    {
        using var workspace = new Workspace();
        (await workspace.StartProgram(Repository.PathOf("packaging/archive.sh")).ExitAsync(TimeSpan.FromHours(1))).Expect(0);
        var archive = new FileInfo(Repository.PathOf("artifacts/thermostat-linux-x64.tar.gz"));
        (await workspace.StartProgram("tar", "-xzf", archive.FullName).ExitAsync()).Expect(0);

        string[] results = [await RunAsync(""), await RunAsync("--data shared --share --listen 127.0.0.1")];

        string alone = await SizedStudy.AloneAsync(workspace, "thermostat/examples/paper.toml");
        Array.ForEach(results, json => SizedStudy.RequireSameBits(alone, json));
        Console.WriteLine(
            $"The archive, of {archive.Length / 1e6:F0} MB, runs examples/paper.toml, also shared, with the bits of this build.");

        async Task<string> RunAsync(string flags) => (await workspace
            .StartProgram("unshare", "--mount", "sh", "-ec", BareNode, "sh", Path.GetDirectoryName(Workspace.Dotnet)!, flags)
            .ExitAsync(TimeSpan.FromHours(1))).Expect(0).Output;
    }
}
