using System.Text;
using System.Text.Json.Nodes;
using OrleansThermostat.Client.Tests;
using OrleansThermostat.Grains.Interfaces.Files;
using OrleansThermostat.Grains.Interfaces.Studies;
using OrleansThermostat.Reports.Folder;
using OrleansThermostat.Reports.Results;

namespace OrleansThermostat.Outputs.Tests;

/// <summary>No command destroys outputs that it cannot make again.</summary>
public sealed class PublicationTests : IDisposable
{
    private const string Study =
        "--name t --method collapse --replicas 2 --samples 60 --set units=oscillator --set system.fermions=2 --set interaction.strength=0";

    private readonly Workspace _workspace = new();

    public void Dispose() => _workspace.Dispose();

    [Fact, Trait("Stage", "2")]
    public async Task AnotherStudyAndReferences_MoveMeasuredOutputsAside()
    {
        Task<Outcome> Call(string line, params string[] more) =>
            InProcess.CallAsync([.. $"{line} {Study}".Split(' '), "--out", _workspace.PathOf("t"), .. more]);
        (await Call("run --temperatures 1", "--data", _workspace.PathOf("a"))).Expect(0);
        _workspace.Write("t/notes.csv", "mine");
        Dictionary<string, string> first = Contents("t");

        Outcome second = (await Call("run --temperatures 2", "--data", _workspace.PathOf("b"))).Expect(0);
        Outcome exact = (await Call("exact --temperatures 2")).Expect(0);

        Assert.Contains($"another sweep. They were moved to {_workspace.PathOf("t.1")}.", second.Error);
        Assert.Contains($"measured results. They were moved to {_workspace.PathOf("t.2")}.", exact.Error);
        Assert.True(first.Remove("notes.csv") && File.Exists(_workspace.PathOf("t/notes.csv")));
        Assert.Equal(first, Contents("t.1"));
        Assert.NotNull(FirstPoint("t.2")["energy"]!["mean"]);
        Assert.Null(FirstPoint("t")["energy"]!["mean"]);
    }

    [Fact]
    public async Task SweepsThatEndAtOnce_EachKeepAWholeSetOfOutputs()
    {
        using var together = new Barrier(4);
        await Task.WhenAll(Enumerable.Range(1, 4).Select(temperature => Task.Factory.StartNew(
            () =>
            {
                SweepResults results = Sweeps.Canonical(Sweeps.FreeGas with { Temperatures = [temperature] }, day: temperature);
                together.SignalAndWait();
                OutputFolder.Write(results, _workspace.PathOf("t"));
            },
            TaskCreationOptions.LongRunning)));

        string[] folders = ["t", "t.1", "t.2", "t.3"];
        Assert.Equal([1, 2, 3, 4], folders.Select(folder => (int)FirstPoint(folder)["temperature"]!).Order());
        Assert.All(folders, folder =>
        {
            OutputFolder.Write(Sweeps.Canonical(Sweeps.FreeGas with { Temperatures = [(int)FirstPoint(folder)["temperature"]!] },
                day: (int)FirstPoint(folder)["temperature"]!), _workspace.PathOf($"alone-{folder}"));
            Assert.Equal(Contents($"alone-{folder}"), Contents(folder));
        });
    }

    [Theory]
    [InlineData(1, 100_001, null)]
    [InlineData(1, 99_999, "samples that the new ones lack")]
    [InlineData(2, 100_000, null)]
    [InlineData(2, 100_001, "another sweep")]
    public void Outputs_GiveWayInSilenceOnlyToAllThatTheyHold(int day, long samples, string? said)
    {
        OutputFolder.Write(Sweeps.Canonical(Sweeps.FreeGas), _workspace.PathOf("t"));

        Displacement? moved = OutputFolder.Write(
            Sweeps.Canonical(Sweeps.FreeGas,
                averages => averages with { Convergence = averages.Convergence with { Samples = samples } }, day),
            _workspace.PathOf("t/"));

        Assert.Contains(said ?? "", moved?.What ?? "");
        Assert.Equal(said is null ? null : _workspace.PathOf("t.1"), moved?.Folder);
    }

    [Fact]
    public void PointThatLostItsSamples_IsNotHiddenByAnotherThatGained()
    {
        Study study = Sweeps.FreeGas with { Fermions = [2, 3] };
        OutputFolder.Write(Sweeps.Canonical(study), _workspace.PathOf("t"));
        var samples = new Queue<long>([900_000, 10]);

        Assert.NotNull(OutputFolder.Write(
            Sweeps.Canonical(study, averages => averages with { Convergence = averages.Convergence with { Samples = samples.Dequeue() } }),
            _workspace.PathOf("t")));
    }

    [Theory]
    [InlineData("results.json", "{\"points\": 3")]
    [InlineData("results.json", "[1]")]
    [InlineData("summary.csv", "my own")]
    public void ForeignFileWithAnOutputsName_IsKept(string file, string text)
    {
        _workspace.Write($"t/{file}", text);

        OutputFolder.Write(Sweeps.Canonical(Sweeps.FreeGas), _workspace.PathOf("t"));

        Assert.Equal(new Dictionary<string, string> { [file] = text }, Contents("t.1"));
    }

    [Fact]
    public void LockOfADeadProcess_IsTakenOver()
    {
        string path = _workspace.Write(FolderLock.FileName, "left behind");

        using (FolderLock.Acquire(_workspace.Folder, patienceInSeconds: 0.1))
        {
            Assert.Equal(Encoding.UTF8.GetByteCount(FileLock.Kernel), new FileInfo(path).Length);
        }

        Assert.False(File.Exists(path));
    }

    private JsonNode FirstPoint(string folder) =>
        JsonNode.Parse(File.ReadAllText(_workspace.PathOf($"{folder}/results.json")))!["points"]![0]!;

    private Dictionary<string, string> Contents(string folder) =>
        Directory.GetFiles(_workspace.PathOf(folder), "*", SearchOption.AllDirectories)
        .ToDictionary(file => Path.GetRelativePath(_workspace.PathOf(folder), file), File.ReadAllText);
}
