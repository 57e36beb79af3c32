using System.Text.Json;
using System.Text.Json.Nodes;
using OrleansThermostat.Grains.Interfaces.Studies;
using static OrleansThermostat.Client.Tests.Studies.StudyText;

namespace OrleansThermostat.Client.Tests.Studies;

/// <summary>What follows from the table of swept keys.</summary>
public sealed class SweptKeyTests
{
    private const string AllMethods = """
        method = ["thermometer", "collapse", "none"]
        temperatures = [0.1, 12.5]
        seed = -7
        system.fermions = 2
        interaction = { strength = -1e-5, range = 0.7 }
        thermometer.gain = 0.002
        """;

    /// <summary>The literals were printed by release 1.0.</summary>
    [Fact]
    public void Points_KeepTheirReleasedKeysAndSeeds()
    {
        Assert.Equal(
            [
                ("38bc392a024a4285", 3848215555581559969UL), ("dc4ceafcb27f72f9", 12763258690473567536),
                ("b2359012e2d35a94", 16897659066225075938), ("c131e1c69cc4ad7c", 1273688702065576547),
            ],
            KeysAndSeeds(new Study(), replica: 0));
        Assert.Equal(
            [
                ("a624a10d55a267c7", 10692138599991673479UL), ("271bd25813feb595", 6982894098982593796),
                ("eacfb078358909dd", 1571035267343046466), ("c8995491a59ba92d", 4264231222176888169),
                ("37c5f6995d1c76c3", 14365368182830626855), ("88940062662a8a2e", 3762287573066985101),
            ],
            KeysAndSeeds(Read(AllMethods), replica: 1));
    }

    [Fact]
    public void ReleasedMembers_AreViewsOfTheValues()
    {
        IReadOnlyList<SweepPoint> points = Read(AllMethods).Points();
        var built = new SweepPoint("thermometer", 2, -1e-5, 0.04236859, 0.002, 0.1);
        (string method, int fermions, double strength, double? coupling, double? gain, double temperature) = points[3];

        Assert.Equal(built, points[0]);
        Assert.Equal(built.GetHashCode(), points[0].GetHashCode());
        Assert.NotEqual(built, points[1]);
        Assert.Equal(points[5], built with { Method = "none", Gain = null, Temperature = 12.5 });
        Assert.Equal(("collapse", 2, -1e-5, null, null, 12.5), (method, fermions, strength, coupling, gain, temperature));
        Assert.Equal(points, JsonSerializer.Deserialize<SweepPoint[]>(JsonSerializer.Serialize(points)));
    }

    [Fact]
    public void ColumnsAndParameters_KeepTheirReleasedNames()
    {
        Study study = Read(AllMethods);

        Assert.Equal(
            "method,fermions,strength_hbar_omega,coupling_oscillator_units,gain,temperature_MeV",
            string.Join(',', study.Columns().Select(column => column.Header)));
        Assert.Equal(["none", "2", "-1E-05", "0.04236859", null, "12.5"], study.Columns().Select(at => at.Key.TextAt(study.Points()[5])));
        Assert.Equal(
            """{"system.fermions":2,"interaction.strength":-1E-05,"thermometer.coupling":0.04236859,"thermometer.gain":0.002}""",
            study.Points()[0].Parameters().ToJsonString());
        Assert.Equal("temperature_hbar_omega", Read("units = 'oscillator'").Columns()[^1].Header);
    }

    [Theory]
    [InlineData("method = ['none', 'collapse']\nthermometer.coupling = [0.123456, 1]", "none, W0 = 0.1235, T = 5 MeV")]
    [InlineData("temperatures = 5\nsystem.fermions = [3, 2]\ninteraction.strength = [0.1, 0.2]", "N = 3, V0 = 0.1")]
    [InlineData("temperatures = [1.2345671, 1.2345672]", "T = 1.2345671 MeV")]
    public void Label_NamesWhatIsSwept(string text, string label) => Assert.Equal(label, Read(text).Label(Read(text).Points()[0]));

    [Fact]
    public void Curves_AreThePointsWithoutTheirTemperature() =>
        Assert.Equal([2, 2, 2], Read(AllMethods).Points().CountBy(point => point.Without(SweptKeys.Temperature)).Select(at => at.Value));

    [Fact]
    public async Task Range_IsSweptLikeAnyKey()
    {
        using var workspace = new Workspace();
        workspace.Write("s.toml", """
            method = "collapse"
            temperatures = 4
            replicas = 1
            system.fermions = 2
            interaction = { strength = 2, range = [0.2, 1] }
            run.samples = 100
            """);

        JsonArray points = (await workspace.JsonAsync("run", workspace.PathOf("s.toml")))["points"]!.AsArray();
        string[] table = File.ReadAllLines(workspace.PathOf("out/summary.csv"));
        int column = Array.IndexOf(table[0].Split(','), "range_oscillator_length");

        Assert.Equal([0.2, 1], points.Select(point => (double)point!["parameters"]!["interaction.range"]!));
        Assert.Equal(["0.2", "1"], table[1..].Select(row => row.Split(',')[column]));
        Study study = Read(File.ReadAllText(workspace.PathOf("s.toml")));
        Assert.Equal([0.2, 1], study.Points().Select(point => study.SettingsOf(point, 0).Interaction.Range));
    }

    private static IEnumerable<(string, ulong)> KeysAndSeeds(Study study, int replica) =>
        study.Points().Select(point => (point.Key, study.SettingsOf(point, replica).Seed));
}
