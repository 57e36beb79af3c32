using System.Text.Json.Nodes;
using OrleansThermostat.Client.Tests.Studies;

namespace OrleansThermostat.Client.Tests.Commands;

/// <summary>What a program that drives the command relies on.</summary>
public sealed class PipedStudyTests : IDisposable
{
    private readonly Workspace _workspace = new();

    public void Dispose() => _workspace.Dispose();

    [Theory]
    [InlineData("""{ "temperatures": [5, 10], "replicas": 3, "run": { "cycles": 9 }, "system.omega": [7, 8] }""", true)]
    [InlineData("method = 'collapse'\nsystem.mass = '939 MeV'", true)]
    [InlineData("""{ "seed": 2 }""", false)]
    [InlineData("""{ "interaction": { "range": [0.01, 1] } }""", false)]
    [InlineData("""{ "system": { "dimensions": [1, 2] } }""", false)]
    public void NamelessStudy_KeepsItsNameWhileItsSweepCanGrowIntoIt(string study, bool isSame) =>
        Assert.Equal(isSame, NameOf(study) == NameOf("{}"));

    [Theory]
    [InlineData("run --temperatures 10 --replicas 1 --cycles 2 --set walk.pairs=8", "note progress outputs")]
    [InlineData("run --replcas 1", "error")]
    public async Task ProgressAsJson_MakesEveryLineOfStandardErrorAnEvent(string line, string events)
    {
        Outcome outcome = await _workspace.CallAsync($"{line} --progress json");

        JsonNode[] said = [.. outcome.Error.TrimEnd().Split('\n').Select(text => JsonNode.Parse(text)!)];
        Assert.Equal(events.Split(' '), said.Select(it => (string)it["event"]!).Distinct());
        Assert.All(said, it => Assert.NotEmpty((string)it["text"]!));
    }

    private static string NameOf(string study) => StudyText.Piped(study).Name;
}
