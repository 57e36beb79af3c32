using System.Text.Json.Nodes;

namespace OrleansThermostat.Client.Tests.Sweeps;

/// <summary>Commands that compute in one store at the same time, as real processes.</summary>
[Trait("Stage", "2")]
public sealed class SeveralSweepsTests : IDisposable
{
    private const string Endless = $"{SmallSweeps.Run} --replicas 1 --samples 1e12 --threads 1 --name";

    // Each takes some seconds of a core, and so is under way when its host goes.
    private const string First = $"{SmallSweeps.Run} --replicas 2 --samples 150000 --name first --json";
    private const string Second = $"{SmallSweeps.Run} --replicas 1 --samples 200000 --seed 2 --name second --json";

    private static readonly Lazy<Task<string[]>> Alone = new(async () =>
    {
        using Workspace one = new(), other = new();
        string extended = Second.Replace("--temperatures 0.5", "--temperatures 0.5,1", StringComparison.Ordinal);
        JsonNode[] results = await Task.WhenAll(one.JsonAsync(First), other.JsonAsync(extended));
        return Array.ConvertAll(results, InProcess.Bits);
    });

    private readonly Workspace _workspace = new();

    public void Dispose() => _workspace.Dispose();

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Host_StoppedOrKilled_LeavesTheOthersToFinishWithTheBitsThatTheyHaveAlone(bool isKilled)
    {
        string[] alone = await Alone.Value;
        ChildProcess host = await StartAsync($"{Endless} host");
        ChildProcess[] guests = await Task.WhenAll(StartAsync(First), StartAsync(Second));
        ChildProcess waiting = _workspace.Start("wait", "first", "second");
        ChildProcess extension = await StartAsync("extend second --temperatures 1 --json");

        Outcome stopped = await StopAsync(host, isKilled);

        Assert.Equal(isKilled ? 137 : 130, stopped.ExitCode);
        Assert.All(guests, guest => Assert.Contains($"Joining process {host.Id}", guest.Error));
        (await waiting.ExitAsync()).Expect(0);
        Assert.Equal(alone[0], JsonNode.Parse(File.ReadAllText(_workspace.PathOf("results/first/results.json")))!.Bits());
        Assert.Equal(alone[0], (await guests[0].ExitAsync()).Expect(0).Json.Bits());
        Assert.Equal(alone[1], (await extension.ExitAsync()).Expect(0).Json.Bits());
        (await guests[1].ExitAsync()).Expect(0);
        Assert.Equal(alone[1], JsonNode.Parse(File.ReadAllText(_workspace.PathOf("results/second/results.json")))!.Bits());
        Assert.True((bool)(await _workspace.CallAsync("wait host --json")).Expect(130).Json["interrupted"]!);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Guest_StoppedOrKilled_TakesOnlyItsOwnSweepWithIt_AndLosesNoWork(bool isKilled)
    {
        ChildProcess host = await StartAsync($"{Endless} host");
        ChildProcess guest = await StartAsync($"{Endless} guest --set run.checkpoint_seconds=1e6");
        await guest.WaitUntilAsync("a sample", async () => await _workspace.ProgressAsync("guest") > 0);

        await StopAsync(guest, isKilled);

        (await _workspace.CallAsync("wait guest")).Expect(130);
        await host.WaitUntilAsync("a checkpoint", async () => (await _workspace.JsonAsync("status guest"))["runs"]![0] is { } run
            && (string?)run["state"] == "waiting" && (double)run["length"]! > 0);
        Assert.Equal("running", (string?)(await _workspace.JsonAsync("status host"))["state"]);
        Assert.Equal(!isKilled, guest.Error.Contains("The work so far is saved."));
    }

    [Fact]
    public async Task Host_ThatIsSuspended_IsWaitedFor()
    {
        ChildProcess host = await StartAsync($"{Endless} host");
        ChildProcess guest = await StartAsync($"{Endless} guest");

        host.Send(Signal.Freeze);
        await guest.WaitForTextAsync($"Waiting for process {host.Id}");
        host.Send(Signal.Thaw);

        double before = await _workspace.ProgressAsync("guest");
        await guest.WaitUntilAsync("more progress", async () => await _workspace.ProgressAsync("guest") > before);
        JsonNode paused = await _workspace.JsonAsync("pause host guest");
        Assert.Equal(["paused", "paused"], paused.AsArray().Select(sweep => (string?)sweep!["state"]));
        Assert.All(await Task.WhenAll(host.ExitAsync(), guest.ExitAsync()), outcome => outcome.Expect(130));
    }

    [Fact]
    public async Task RunningSweep_GivenAnotherPoint_LeavesItsOldOne_AndBothCommandsEndWithTheNew()
    {
        const string Study = "method = 'collapse'\nunits = 'oscillator'\nreplicas = 1\ninteraction.strength = 0\nrun.samples = 1e12\n";

        // A hot gas never meets this target, and a cold one does at once.
        _workspace.Write("s.toml", $"{Study}run.target_energy_error = 0.002\ntemperatures = 50");
        ChildProcess first = await StartAsync("run s.toml --threads 1 --json");
        _workspace.Write("s.toml", $"{Study}run.target_energy_error = 0.002\ntemperatures = 0.2");

        Outcome second = await _workspace.RunAsync("run", "s.toml", "--json");

        Assert.Equal(0.2, (double)Assert.Single(second.Expect(0).Json["points"]!.AsArray())!["temperature"]!);
        Assert.Equal(second.Json.Bits(), (await first.ExitAsync()).Expect(0).Json.Bits());
    }

    [SkippableFact]
    public async Task Pipe_AnswersOnlyItsOwnUser_AndNeitherCommandHasAPort()
    {
        const string Ask = """
            use IO::Socket::UNIX; $SIG{PIPE} = 'IGNORE';
            $pipe = IO::Socket::UNIX->new(Peer => $ARGV[0]) or die "not connected: $!";
            print $pipe qq({"Sweep":"host","Method":"GetStatusAsync","Arguments":[]}\n); print <$pipe>;
            """;
        bool canAsk = Environment.IsPrivilegedProcess && File.Exists("/usr/bin/setpriv") && File.Exists("/usr/bin/perl");
        Skip.IfNot(canAsk, "Needs root on Linux, with setpriv and perl.");
        ChildProcess host = await StartAsync($"{Endless} host"), guest = await StartAsync($"{Endless} guest");
        string pipe = File.ReadAllLines(_workspace.PathOf(".thermostat/owner"))[2];
        async Task<string> AskAsAsync(int user) =>
            (await _workspace.StartProgram("setpriv", $"--reuid={user}", "perl", "-e", Ask, pipe).ExitAsync()).Expect(0).Output;

        // The socket's own permissions are taken away, so that the server has to tell the users apart.
        (await _workspace.StartProgram("chmod", "777", pipe).ExitAsync()).Expect(0);

        Assert.Equal("", await AskAsAsync(user: 65534));
        Assert.Contains("\"Name\":\"host\"", await AskAsAsync(user: 0));
        Assert.Empty(Network.SocketsOf(host.Id).Concat(Network.SocketsOf(guest.Id)));
    }

    private static Task<Outcome> StopAsync(ChildProcess process, bool isKilled)
    {
        if (!isKilled)
        {
            process.Send(Signal.Interrupt);
        }

        return isKilled ? process.KillAsync() : process.ExitAsync();
    }

    private async Task<ChildProcess> StartAsync(string line)
    {
        ChildProcess process = _workspace.Start(line.Split(' '));
        await process.WaitForTextAsync(": running");
        return process;
    }
}
