using System.Globalization;
using System.Text;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using CsCheck;
using OrleansThermostat.Client.Studies;
using OrleansThermostat.Grains.Interfaces.Studies;
using OrleansThermostat.Physics.Runs;
using static OrleansThermostat.Client.Tests.Studies.StudyText;

namespace OrleansThermostat.Client.Tests.Studies;

/// <summary>Input that is not quite what its writer meant is neither taken in silence nor refused in riddles.</summary>
public sealed class InputSlipTests : IDisposable
{
    private const string Tiny = "--method collapse --set units=oscillator --set system.fermions=1 --replicas 1 --samples 60";

    private readonly Workspace _workspace = new();

    public void Dispose() => _workspace.Dispose();

    [Fact, Trait("Stage", "2")]
    public async Task Temperature_ThatDiffersFromAStoredOneByRounding_IsThatOne()
    {
        JsonNode first = await _workspace.JsonAsync($"run --name t {Tiny} --temperatures 0.3");

        Assert.Equal(first.Bits(), (await _workspace.JsonAsync("extend t --temperatures 0.30000000000000004")).Bits());
        Assert.Equal(first.Bits(), (await _workspace.JsonAsync($"run --name t {Tiny} --temperatures 0.30000000000000004")).Bits());
    }

    [Theory]
    [InlineData("temperatures = [0.30000000000000004, 0.3, 1]", "temperatures = [0.3, 1]")]
    [InlineData("system.omega = 3\ntemperatures = ['0.1 hbar omega', 0.3]", "system.omega = 3\ntemperatures = 0.3")]
    [InlineData("interaction.strength = [1, -0.7999999999999999, -0.8]", "interaction.strength = [1, -0.8]")]
    public void Values_ThatDifferByRounding_AreOne(string spelt, string plain) => AssertSame(Read(plain), Read(spelt));

    [Theory]
    [InlineData("4e0_1", 40)]
    [InlineData("1_0.2_5E+0_0", 10.25)]
    [InlineData("0xdead_BEEF", 3735928559)]
    [InlineData("0o17", 15)]
    [InlineData("0b1_01", 5)]
    public void Number_InAnyFormOfToml_IsReadInFilesAndFlags(string typed, double value) =>
        Assert.Equal((value, value), (Read($"run.cycles = {typed}").Cycles, Read("", $"run.cycles={typed}").Cycles));

    [Theory]
    [InlineData("0xFFFFFFFFFFFFFFFF", -1, 1)]
    [InlineData("0x8000000000000000", long.MinValue, 1)]
    [InlineData("0x7FFFFFFFFFFFFFFF", long.MaxValue, 0)]
    [InlineData("-1", -1, 0)]
    public void Seed_WhoseBitsMakeItNegative_GetsANote(string typed, long seed, int notes)
    {
        StudyReader reader = new StudyReader().AddText($"seed = {typed}", "s.toml");

        Assert.Equal((seed, notes), (reader.Resolve().Seed, reader.Notes.Count));
        Assert.All(reader.Notes, note => Assert.Matches($"^s.toml:1: seed: .* read as {seed}", note));
    }

    [Fact]
    public void Bits_OfAnyOtherKey_AreNeverNegative() =>
        Assert.Contains("not possible", Assert.Single(Problems("interaction.strength = 0xFFFFFFFFFFFFFFFF")));

    [Fact]
    public void StoredTwins_StillMatchTheirFile_AndTheLibraryAddsNone()
    {
        Study single = Read("temperatures = 0.3"), twins = single with { Temperatures = [0.3, 0.1 + 0.2] };

        Assert.Empty(StudyDocument.Differences(twins, Read("temperatures = [0.3, 0.30000000000000004]")));
        Assert.NotEmpty(StudyDocument.Differences(single, Read("temperatures = 0.3000001")));
        Assert.Same(single, StudyGrowth.Extended("s", single, twins));
    }

    [Fact]
    public async Task Levels_RecordTheFermionsThatAStrongAttractionPushesHigh()
    {
        JsonNode results = await _workspace.JsonAsync(
            "run --method collapse --set units=oscillator --temperatures 0.3 --replicas 1 --samples 60 --set system.fermions=2 "
            + "--set interaction.strength=-100 --set interaction.range=0.7 --set run.levels=400");

        Assert.Equal(2, results["points"]![0]!["occupations"]!["mean"]!.AsArray().Sum(level => (double)level!), 1e-3);
    }

    [Fact]
    public void StatedLimits_AreAccepted() => Gen.Double[-3, 6].Holds(
        exponent =>
        {
            string trap = $"units = 'atomic'\nsystem.omega = {Math.Pow(10, exponent):R}\n";
            Match stated = Regex.Match(Problems(trap + "temperatures = 1e12").Single(), @"give (\S+) to (\S+) nK");
            Study limits = Read(trap + $"temperatures = [{stated.Groups[1]}, {stated.Groups[2]}]");
            Study exact = Read(trap + "temperatures = ['0.01 hbar omega', '100 hbar omega']");

            Assert.Equal(1, double.Parse(stated.Groups[1].Value, CultureInfo.InvariantCulture) / exact.Temperatures[0], 1e-3);
            Assert.All([limits, exact], study => Assert.All(study.Points(), point => Assert.InRange(
                study.SettingsOf(point, 0).Temperature, RunSettings.MinTemperature, RunSettings.MaxTemperature)));
        },
        cases: 200);

    [Theory]
    [InlineData(1251, "газ", "ãàç")]
    [InlineData(1252, "gas¿", "gas¿")]
    public void File_NotInUtf8_SaysHowItWasRead(int codePage, string name, string asRead)
    {
        Encoding encoding = CodePagesEncodingProvider.Instance.GetEncoding(codePage)!;
        File.WriteAllBytes(_workspace.PathOf("s.toml"), encoding.GetBytes($"# {name}\nname = '{name}'"));

        StudyReader reader = new StudyReader().AddFile(_workspace.PathOf("s.toml"));

        Assert.Contains($"s.toml:2: is not UTF-8, and was read as Windows-1252: name = '{asRead}'", Assert.Single(reader.Notes));
        Assert.Equal(asRead, reader.Resolve().Name);
    }

    [Theory]
    [InlineData("", 1)]
    [InlineData("\uFEFF \n# fermions = 2\n[system]\n", 1)]
    [InlineData("# Für ⁶Li\nseed = 1", 0)]
    public void File_ThatSetsNothing_SaysSo(string text, int notes)
    {
        _workspace.Write("s.toml", text);

        StudyReader reader = new StudyReader().AddFile(_workspace.PathOf("s.toml"));

        Assert.Equal(notes, reader.Notes.Count);
        Assert.All(reader.Notes, note => Assert.Contains("s.toml: sets nothing", note));
    }

    [Theory]
    [InlineData("run")]
    [InlineData("exact")]
    public async Task Notes_ReachStandardError(string command) =>
        Assert.Contains("sets nothing", (await _workspace.CallAsync($"{command} {Tiny}", _workspace.Write("s.toml", ""))).Expect(0).Error);

    [Theory]
    [InlineData("temperatures = ", "[", "]")]
    [InlineData("temperatures = ", "[\n", "]")]
    [InlineData("temperatures = ", "[", "")]
    [InlineData("system = ", "{ a = ", " }")]
    public void Brackets_NestedTooDeeply_AreExplainedToUsers(string start, string open, string close)
    {
        string value = string.Concat([.. Enumerable.Repeat(open, 65), "1", .. Enumerable.Repeat(close, 65)]);

        Assert.Matches(@"^s\.toml:\d+: \w+: brackets are nested 65 deep", Assert.Single(Problems($"seed = 1\n{start}{value}")));
        Assert.DoesNotContain("MaxDepth", string.Concat(Problems("", start + value)));
    }
}
