using System.CommandLine;
using System.CommandLine.Parsing;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using OrleansThermostat.Client.Commands;
using OrleansThermostat.Grains.Interfaces.Keys;

namespace OrleansThermostat.Client.Tests.Manual;

/// <summary>The examples and the manual, held to the product.</summary>
public sealed partial class ManualTests : IDisposable
{
    private const string SolvedExample = "dot-in-field.toml";

    private static readonly string[] Shortened = ["--replicas", "2", "--cycles", "3", "--samples", "60"];

    /// <summary>The place of one point of each example, and its energy in the example's units, as found without sampling.</summary>
    private static readonly Dictionary<string, (int Point, double Energy)> KnownEnergies = new()
    {
        ["addition-energies.toml"] = (1, 17.07), // The two-body equation.
        ["addition-spectrum.toml"] = (1, 11.14), // The two-body equation.
        ["caloric-curve.toml"] = (0, 7.081), // Diagonalisation.
        ["elliptic-dot.toml"] = (3, 11.07), // The two-body equation.
        ["impurity.toml"] = (0, 1.129), // The two-body equation.
        ["lithium-spins.toml"] = (3, 363), // Between first order in g and the case g = 3 of reference/strong.json.
        ["lithium.toml"] = (0, 218.2), // The ideal gas.
        ["pairing.toml"] = (1, 0.8215), // The two-body equation.
        ["paper.toml"] = (4, 66.96), // The ideal gas, which this force hardly changes.
        ["pauli-crystal.toml"] = (0, 5), // The filled shells.
        ["polarised-dot.toml"] = (0, 18.2), // The ideal gas, and what the force adds in path integrals at T = 1/3.
        ["quantum-dot.toml"] = (0, 83.8), // Diffusion Monte Carlo at λ = 1 and 1.89, extrapolated to 1.99.
        ["singlet-triplet.toml"] = (11, 11.18), // The two-body equation.
        ["wigner-molecule.toml"] = (0, 76), // Five point charges around one, and ħω/2 for each of their twelve modes.
    };

    private readonly Workspace _workspace = new();

    public static TheoryData<string> Examples =>
        [.. Directory.GetFiles(Repository.PathOf("examples"), "*.toml").Select(file => Path.GetFileName(file))];

    public static TheoryData<string> Simulated => [.. Examples.Cast<string>().Where(example => example != SolvedExample)];

    public void Dispose() => _workspace.Dispose();

    /// <summary>A cold point's few samples give its energy to better than 1 %, and the rougher estimates are good to 2 %.</summary>
    [Theory, Trait("Stage", "2")]
    [MemberData(nameof(Simulated))]
    public async Task Example_Runs_AndAColdPointHasItsKnownEnergy(string example)
    {
        (int point, double known) = KnownEnergies[example];

        // The larger of these dots would take up to a minute. The README's test runs all of the addition spectrum.
        string[] fewer = example is "elliptic-dot.toml" or "addition-spectrum.toml" ? ["--set", "system.particles=1,2,3"] : [];
        JsonNode results = await _workspace.JsonAsync("run", [Repository.PathOf($"examples/{example}"), .. Shortened, .. fewer]);

        Assert.NotEmpty(results.Bits());
        Assert.Equal(Path.GetFileNameWithoutExtension(example), (string?)results["name"]);
        Assert.Equal(known, (double)results["points"]![point]!["energy"]!["mean"]!, 0.05 * known);
    }

    /// <summary>Three electrons go through the magic angular momenta 1, 2, 3, 6 and 9, and are polarised at each multiple of 3.</summary>
    [Fact, Trait("Stage", "2")]
    public async Task SolvedExample_NamesTheGroundStatesInItsFigure()
    {
        string[] smaller = ["--set", "system.particles=1,2,3", "--set", "system.field={from=0,to=8,count=17}"];
        string study = Repository.PathOf($"examples/{SolvedExample}");

        await _workspace.JsonAsync("exact", [study, .. smaller, "--out", _workspace.PathOf("out")]);

        string figure = File.ReadAllText(_workspace.PathOf("out/plots/chemical-potentials.svg"));
        string[] states = ["0, 1/2", "0, 0", "1, 1", "1, 1/2", "2, 1/2", "3, 3/2", "6, 3/2", "9, 3/2"];
        Assert.All(states, state => Assert.Contains($">{state}<", figure));
    }

    [Theory, Trait("Stage", "2")]
    [InlineData("dot", "correlated")]
    [InlineData("atoms", "correlated")]
    [InlineData("paper", "thermometer correlated")]
    public async Task FirstStudy_RunsUnchanged_AndIsWarnedOnlyOfItsMethodsBiases(string kind, string methods)
    {
        (await _workspace.CallAsync($"init --like {kind}", _workspace.PathOf("s.toml"))).Expect(0);

        Outcome run = (await _workspace.CallAsync("run --json", _workspace.PathOf("s.toml"))).Expect(0);

        JsonArray points = run.Json["points"]!.AsArray();
        Assert.DoesNotContain("s.toml:", run.Error);
        Assert.Equal(methods.Split(' '), points.Select(point => (string)point!["method"]!).Distinct());
        Assert.All(points, point => Assert.Subset(
            (string?)point!["method"] == "thermometer"
                ? ["biased_range", "temperature_mismatch", "mean_field"]
                : new HashSet<string> { "known_bias", "no_reference" },
            point["warnings"]!.AsArray().Select(warning => (string)warning!["kind"]!).ToHashSet()));
    }

    [Fact]
    public async Task FirstStudy_TakesFlags_AndKeepsItsUnitsAsTyped()
    {
        (await _workspace.CallAsync("init --like atoms --replicas 6", _workspace.PathOf("s.toml"))).Expect(0);

        Assert.All(
            ["\nreplicas = 6", "\nomega = \"2π × 1.5 kHz\""], line => Assert.Contains(line, File.ReadAllText(_workspace.PathOf("s.toml"))));
    }

    [Fact]
    public async Task Help_ListsOnlyWhatApplies()
    {
        Assert.DoesNotMatch("--tls|--cluster|--data|--threads", (await InProcess.CallAsync("init", "--help")).Expect(0).Output);
        Assert.Contains("--like", (await InProcess.CallAsync("init", "--help")).Output);
        Assert.Contains("--tls-certificate", (await InProcess.CallAsync("run", "--help")).Output);
    }

    [Fact]
    public void Links_LeadToAFileAndAHeading()
    {
        string[] pages =
            [.. Directory.GetFiles(Repository.PathOf("docs"), "*.md"), Repository.PathOf("README.md"),
            Repository.PathOf("Physics/README.md"), Repository.PathOf("examples/README.md")];
        static IEnumerable<string> Anchors(string page) => File.ReadLines(page).Where(line => line.StartsWith('#'))
            .Select(heading => Regex.Replace(heading.ToLowerInvariant(), @"^#+ |[^\w -]", "").Replace(' ', '-'));

        Assert.Empty(
            from page in pages
            from link in Regex.Matches(File.ReadAllText(page), @"\]\((?!http)(?<file>[^)#]*)#?(?<anchor>[^)]*)\)")
            let target = link.Groups["file"].Length == 0 ? page : Path.Combine(Path.GetDirectoryName(page)!, link.Groups["file"].Value)
            where !Path.Exists(target) || (link.Groups["anchor"].Length > 0 && !Anchors(target).Contains(link.Groups["anchor"].Value))
            select $"{Path.GetFileName(page)}: {link}");
    }

    /// <summary>Follows a page from top to bottom. A TOML block that starts with a file's name is saved under it.</summary>
    [Theory, Trait("Stage", "2")]
    [InlineData("README.md", true)]
    [InlineData("docs/tutorial.md", false)]
    public async Task Page_CommandsRunInOrder(string page, bool shorten)
    {
        foreach (string example in Examples)
        {
            _workspace.Write($"examples/{example}", File.ReadAllText(Repository.PathOf($"examples/{example}")));
        }

        int commands = 0;
        foreach (Match block in CodeBlock().Matches(File.ReadAllText(Repository.PathOf(page))))
        {
            string code = block.Groups["code"].Value;
            if (FileName().Match(code) is { Success: true } file)
            {
                _workspace.Write(file.Groups["name"].Value, code);
            }

            foreach (Match command in ThermostatCommand().Matches(block.Groups["language"].Value is "text" ? "" : code))
            {
                string[] arguments = [.. CommandLineParser.SplitCommandLine(command.Groups["arguments"].Value)];
                bool isLong = shorten && arguments[0] == "run";
                IEnumerable<string[]> flags = Shortened.Chunk(2).Where(flag => isLong && !arguments.Contains(flag[0]));
                (await _workspace.RunAsync([.. arguments, .. flags.SelectMany(flag => flag)])).Expect(0);
                commands++;
            }
        }

        Assert.NotEqual(0, commands);
    }

    /// <summary>This page puts commands in the background, so a shell runs it.</summary>
    [SkippableFact, Trait("Stage", "2")]
    public async Task SeveralSweepsPage_RunsInAShell()
    {
        Skip.If(OperatingSystem.IsWindows());
        string script = $"set -e\nthermostat() {{ '{Workspace.Dotnet}' '{Workspace.ThermostatAssembly}' \"$@\"; }}\n";
        foreach (Match block in CodeBlock().Matches(File.ReadAllText(Repository.PathOf("docs/several-sweeps.md"))))
        {
            string code = block.Groups["code"].Value;
            if (FileName().Match(code) is { Success: true } file)
            {
                _workspace.Write(file.Groups["name"].Value, code);
            }
            else
            {
                script += code;
            }
        }

        (await _workspace.StartProgram("sh", "-c", script).ExitAsync()).Expect(0);

        JsonArray PointsOf(string sweep) =>
            JsonNode.Parse(File.ReadAllText(_workspace.PathOf($"results/{sweep}/results.json")))!["points"]!.AsArray();
        Assert.Equal([8000, 8000, 8000], PointsOf("cold").Select(point => (int)point!["runs"]![0]!["length"]!));
        Assert.All(PointsOf("warm"), point => Assert.InRange((double)point!["energy"]!["error"]!, 0, 0.1));
        Assert.Empty((await _workspace.JsonAsync("list")).AsArray());
    }

    [Fact]
    public void IndexOfTheExamples_NamesEveryOne()
    {
        string page = File.ReadAllText(Repository.PathOf("examples/README.md"));

        Assert.All(Examples.Cast<string>(), example => Assert.Contains($"]({example})", page));
    }

    [Fact]
    public void StudyFilePage_NamesEveryKey()
    {
        string page = File.ReadAllText(Repository.PathOf("docs/study-file.md"));

        Assert.All(StudyKeys.All, key => Assert.Contains($"| `{key.Name}` |", page));
    }

    [Fact]
    public void CommandsPage_NamesEveryCommandAndOption()
    {
        string page = File.ReadAllText(Repository.PathOf("docs/commands.md"));
        Command root = CommandLine.Build();

        Assert.All(
            root.Subcommands.Concat<Symbol>(root.Subcommands.Append(root).SelectMany(command => command.Options)),
            symbol => Assert.Matches($"`{symbol.Name}[ `]", page));
    }

    [GeneratedRegex(@"^```(?<language>\w*)\n(?<code>.*?)^```", RegexOptions.Multiline | RegexOptions.Singleline)]
    private static partial Regex CodeBlock();

    [GeneratedRegex(@"\A# (?<name>[\w-]+\.toml)\n")]
    private static partial Regex FileName();

    [GeneratedRegex(@"^(thermostat|dotnet run -c Release --project Client --) (?<arguments>[^#\n]*)", RegexOptions.Multiline)]
    private static partial Regex ThermostatCommand();
}
