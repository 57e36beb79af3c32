using System.Text.Json;
using System.Text.Json.Nodes;
using OrleansThermostat.Client.Commands;
using OrleansThermostat.Client.Studies;
using OrleansThermostat.Client.Tests.Studies;
using OrleansThermostat.Grains.Interfaces.Studies;
using OrleansThermostat.Grains.Interfaces.Sweeps;
using OrleansThermostat.Grains.Tests;
using OrleansThermostat.Silo;

namespace OrleansThermostat.Client.Tests.Sweeps;

/// <summary>A study is edited and run again, or extended, and no work is done twice or lost.</summary>
public sealed class GrowthTests : IDisposable
{
    private const string Small = "replicas = 1\nrun = { samples = 20, cycles = 1, burn_in = 0 }\n";
    private const string Free = "method = 'collapse'\nunits = 'oscillator'\ninteraction.strength = 0\n";
    private const string Cold = $"{Free}temperatures = 0.5\n";
    private const string Pair = $"{Cold}system.fermions = 2\n";
    private const string Dot = "method = 'collapse'\nunits = 'electronic'\nsystem.dimensions = 2\n";
    private const string Walked = "units = 'electronic'\nmethod = 'correlated'\ntemperatures = 2\nsystem.species = [1, 1]\n"
        + "system.permittivity = 12.4\n";

    private const string Tube = "units = 'atomic'\ntemperatures = '0.5 hbar omega'\nsystem.species = [1, 1]\n";

    /// <summary>The key, the rest of the study, the values at first and in the end, and those that extend adds.</summary>
    private static readonly string[][] Growths =
    [
        ["method", "temperatures = 10\nsystem.fermions = 2", "'collapse'", "['collapse', 'none']", "none"],
        ["temperatures", $"{Dot}system.fermions = 1", "{ from = '5 K', to = '15 K', step = 5 }", "{ from = '5 K', to = '25 K', step = 5 }",
            "20K,25K"],
        ["system.dimensions", Pair, "", "[1, 2]", "2"],
        ["system.fermions", Cold, "[1, 3]", "[1, 2, 3]", "2"],
        ["system.species", Cold, "[1, 1]", "[[1, 1], [2], [2, 1]]", "2+0,2+1"],
        ["system.particles", Cold, "[1, 2]", "[1, 2, 3]", "{from=2,to=3,step=1}"],
        ["system.omega", $"{Tube}system.transverse_omega = 9e3\ninteraction.scattering_length = '930 a0'", "'1 kHz'",
            "['0.5 kHz', '1 kHz']", "0.5kHz"],
        ["system.omega_y", $"{Walked}system.dimensions = 2", "3", "[3, '4.5 meV']", "4.5meV"],
        ["system.omega_z", $"{Walked}system.dimensions = 3", "6", "[6, 9]", "9"],
        ["system.well_width", $"{Walked}system.dimensions = 2", "'10 nm'", "['10 nm', '20 nm']", "20nm"],
        ["interaction.coulomb_softening", $"{Walked}system.dimensions = 2", "0.2", "[0.2, 0.4]", "0.4"],
        ["system.permittivity", $"{Dot}temperatures = 2\nsystem.species = [1, 1]", "12.4", "[12.4, 20]", "20"],
        ["system.transverse_omega", $"{Tube}interaction.scattering_length = '930 a0'", "9e3", "[9e3, '12 kHz']", "12kHz"],
        ["system.field", $"{Dot}temperatures = 2\nsystem.fermions = 1", "", "[0, '1 T']", "1T"],
        ["interaction.strength", "method = 'collapse'\ntemperatures = 10\nsystem.species = [1, 1]\ninteraction.range = 1", "'1 MeV'",
            "['-1 MeV', '1 MeV']", "-1MeV"],
        ["interaction.range", "temperatures = 10\nsystem.species = [1, 1]\ninteraction.strength = 1", "[1, 2]", "[1, 1.5, 2]", "1.5"],
        ["interaction.coulomb", $"{Pair}system.dimensions = 2", "1", "[0.5, 1]", "0.5"],
        ["interaction.contact", $"{Cold}system.species = [1, 1]", "1", "[1, 2]", "1,2"],
        ["interaction.scattering_length", $"{Tube}system.transverse_omega = 9e3", "'930 a0'", "['-500 a0', '930 a0']", "-500 a0"],
        ["thermometer.coupling", "temperatures = 10\nsystem.fermions = 2", "0.04", "[0.04, 0.05]", "0.05"],
        ["thermometer.gain", "temperatures = 10\nsystem.fermions = 2", "0.002", "[0.002, 0.004]", "0.004"],
        ["collapse.width", Pair, "", "[0.7, 1]", "0.7"],
        ["walk.step", "method = 'correlated'\ntemperatures = 10\nsystem.species = [1, 1]\ninteraction.contact = 1", "0.1", "[0.1, 0.2]",
            "0.2"],
    ];

    private readonly Workspace _workspace = new();

    public static TheoryData<string> SweptNames => [.. SweptKeys.All.Select(key => key.Row.Name)];

    public void Dispose() => _workspace.Dispose();

    [Theory, Trait("Stage", "2")]
    [MemberData(nameof(SweptNames))]
    public async Task Study_GrownInAnySweptKey_HasTheBitsOfOneStartedAtThatSize(string key)
    {
        (string first, string final, string added) = GrowthOf(key);
        var host = new HostSettings { Data = _workspace.PathOf(".thermostat") };
        await using SweepConnection silo = await SweepConnection.OpenAsync(host, StoreAccess.Compute, "test", _ => { }, default);
        PointResult[] straight = await (await silo.StartAsync(Named("straight", final))).ResultsAsync();

        await Task.WhenAll(
            AssertGrowsAsync("edited", _ => Named("edited", final)),
            AssertGrowsAsync("extended", stored => new StudyReader().AddAssignment(added).AddTo(stored).Resolve(defaults: stored)));

        async Task AssertGrowsAsync(string name, Func<Study, Study> grow)
        {
            SweepHandle sweep = await silo.StartAsync(Named(name, first));
            Study stored = (await sweep.CompletionAsync()).Study;
            var change = new StudyChange(name, stored, grow(stored));

            await sweep.CallAsync(grain => grain.ReviseAsync(change.Revised));

            Assert.Equal(0, change.PointsLeftOut);
            Assert.Equal(straight.Select(Numbers), (await sweep.ResultsAsync()).Select(Numbers));
            Assert.Equal(straight.Length, Checkpoints(name));
        }

        static Study Named(string name, string study) => StudyText.Read(Small + study, $"name={name}");
    }

    [Theory, Trait("Stage", "2")]
    [InlineData("temperatures")]
    [InlineData("system.particles")]
    [InlineData("system.omega")]
    public async Task Study_GrownByRunOrExtend_HasTheOutputsOfOneStartedAtThatSize(string key)
    {
        (string first, string final, string added) = GrowthOf(key);
        JsonNode straight = await RunAsync("straight", final);
        await RunAsync("edited", first);
        await RunAsync("extended", first);

        JsonNode[] grown = [await RunAsync("edited", final), await _workspace.JsonAsync("extend extended --set", added)];

        Assert.All(grown, results => Assert.Equal(Numbers(straight), Numbers(results)));
        Assert.All(["edited", "extended"], name => Assert.Equal(straight["points"]!.AsArray().Count, Checkpoints(name)));
    }

    [Fact]
    public async Task Study_WithFewerValues_ReportsThoseAndKeepsTheRest()
    {
        const string Traps = $"{Dot}system.fermions = 1\ntemperatures = '10 K'\nsystem.omega = ";
        string alone = Numbers(await RunAsync("alone", $"{Traps}3"));
        string whole = Numbers(await RunAsync("s", $"{Traps}[2, 3]"));

        Outcome fewer = (await _workspace.CallAsync("run --json", Write("s", $"{Traps}3"))).Expect(0);

        Assert.Equal(alone, Numbers(fewer.Json));
        Assert.Contains("leaves out 1 point", fewer.Error);
        Assert.Equal(whole, Numbers(await _workspace.JsonAsync("report s")));
    }

    [Fact]
    public async Task Value_ThatIsReplaced_IsNotComputedFurther_AndComesBackWithItsWork()
    {
        const string Traps = $"{Dot}system.fermions = 1\ntemperatures = '10 K'\nsystem.omega = ";
        string straight = Numbers(await RunAsync("straight", $"{Traps}[2, 3]", "--samples", "40"));
        await RunAsync("s", $"{Traps}2");

        JsonNode other = await RunAsync("s", $"{Traps}3", "--samples", "40");

        Assert.Equal(3, (double)other["trap"]!["hbar_omega"]!);
        Assert.Single(other["points"]!.AsArray());
        Assert.Equal(straight, Numbers(await RunAsync("s", $"{Traps}[2, 3]")));
        Assert.Equal(2, Checkpoints("s"));
    }

    [Theory, Trait("Stage", "2")]
    [InlineData("interaction.range=[0.01, 0.5]", "other seeds")]
    [InlineData("system.dimensions=[1, 2]", "cannot leave the paper's system")]
    [InlineData("seed=2", "seed: 1 stored, 2 now")]
    [InlineData("units=atomic", "units: \"nuclear\" stored")]
    public async Task Growth_ThatWouldChangeAStoredPoint_IsRefusedWithTheReason(string change, string reason)
    {
        const string Paper = "method = 'collapse'\ntemperatures = 10\nsystem.fermions = 2";
        string before = Numbers(await RunAsync("s", Paper));

        Assert.Contains(reason, (await _workspace.CallAsync("run", Write("s", Paper), "--set", change)).Expect(2).Error);
        Assert.Contains(reason, (await _workspace.CallAsync("extend s --set", change)).Expect(2).Error);
        Assert.Equal(before, Numbers(await _workspace.JsonAsync("report s")));
    }

    [Theory]
    [InlineData("format-1")]
    [InlineData("format-2")]
    public async Task ReleasedSweep_ThatGainsATrap_GoesOnAsItWould(string format)
    {
        using var untouched = new Workspace();
        untouched.CopyFixture(format);
        _workspace.CopyFixture(format);
        JsonNode resumed = await untouched.JsonAsync("resume half");
        double omega = (double)resumed["trap"]!["hbar_omega"]!;

        JsonNode grown = await _workspace.JsonAsync("extend half --set", $"system.omega={2 * omega}");

        Assert.Equal(
            resumed["points"]!.AsArray().Select(point => point!["runs"]!.ToJsonString()),
            grown["points"]!.AsArray().Where(point => (double)point!["trap"]!["hbar_omega"]! == omega)
                .Select(point => point!["runs"]!.ToJsonString()));
        Assert.Equal(2 * resumed["points"]!.AsArray().Count, grown["points"]!.AsArray().Count);
    }

    /// <summary>The study at first and in the end, and the assignment with which extend gets there.</summary>
    private static (string First, string Final, string Added) GrowthOf(string key)
    {
        string[] growth = Growths.Single(row => row[0] == key);
        string With(string values) => values == "" ? growth[1] : $"{growth[1]}\n{key} = {values}";
        return (With(growth[2]), With(growth[3]), $"{key}={growth[4]}");
    }

    private static string Numbers(PointResult result) =>
        JsonSerializer.Serialize(new { result.Point.Values, result.Averages, result.Trace, result.Runs.Single().Final });

    private static string Numbers(JsonNode results) => $"{results["state"]} {results["points"]} {results["totals"]}";

    private int Checkpoints(string name) => Directory.GetFiles(_workspace.RunFolders(name).Single(), "*-0").Length;

    private string Write(string name, string study) => _workspace.Write($"{name}.toml", Small + study);

    private Task<JsonNode> RunAsync(string name, string study, params string[] more) =>
        _workspace.JsonAsync("run", [Write(name, study), .. more]);
}
