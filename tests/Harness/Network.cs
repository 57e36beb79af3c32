namespace OrleansThermostat.Harness;

/// <summary>Two machines that share a workspace's folder: namespaces with their own names and loopback, and a cable between.</summary>
/// <remarks>They reach nothing else, and end with the workspace's processes.</remarks>
public sealed record Network(Machine First, Machine Second)
{
    /// <summary>A process's TCP and UDP sockets, on Linux.</summary>
    public static string[] SocketsOf(int process)
    {
        string?[] descriptors = [.. new DirectoryInfo($"/proc/{process}/fd").GetFileSystemInfos().Select(link => link.LinkTarget)];
        return
        [
            .. from table in new[] { "tcp", "tcp6", "udp", "udp6" }.Select(name => $"/proc/{process}/net/{name}").Where(File.Exists)
               from line in File.ReadLines(table).Skip(1)
               where descriptors.Contains($"socket:[{line.Split(' ', StringSplitOptions.RemoveEmptyEntries)[9]}]")
               select line,
        ];
    }

    /// <summary>Null where namespaces cannot be made, which takes root, util-linux and iproute2.</summary>
    public static async Task<Network?> TryMakeAsync(Workspace workspace)
    {
        if (!OperatingSystem.IsLinux()
            || (await workspace.StartProgram("sh", "-c", "unshare --net --uts ip link set lo up").ExitAsync()).ExitCode != 0)
        {
            return null;
        }

        var network = new Network(await BootAsync("node1", "192.0.2.1"), await BootAsync("node2", "192.0.2.2"));
        await network.First.ShellAsync($"ip link add name cable type veth peer name cable netns {network.Second.Holder}");
        foreach (Machine machine in new[] { network.First, network.Second })
        {
            await machine.ShellAsync($"ip link set lo up && ip address add {machine.Address}/24 dev cable && ip link set cable up");
        }

        return network;

        async Task<Machine> BootAsync(string name, string address)
        {
            ChildProcess holder =
                workspace.StartProgram("unshare", "--net", "--uts", "sh", "-c", $"hostname {name} && echo up && exec cat");
            await holder.WaitForTextAsync("up");
            return new Machine(workspace, name, address, holder.Id);
        }
    }
}

/// <summary>One machine of a <see cref="Network"/>, whose namespaces the process <paramref name="Holder"/> keeps alive.</summary>
public sealed record Machine(Workspace Workspace, string Name, string Address, int Holder)
{
    /// <summary>Starts <c>thermostat</c> there.</summary>
    public ChildProcess Start(params IEnumerable<string> arguments) =>
        StartProgram(Workspace.Dotnet, [Workspace.ThermostatAssembly, .. arguments]);

    public ChildProcess StartProgram(string program, params IEnumerable<string> arguments) =>
        Workspace.StartProgram("nsenter", ["--target", $"{Holder}", "--net", "--uts", program, .. arguments]);

    /// <summary>Runs a line that must succeed, and returns its output.</summary>
    public async Task<string> ShellAsync(string line) => (await StartProgram("sh", "-c", line).ExitAsync()).Expect(0).Output;
}
