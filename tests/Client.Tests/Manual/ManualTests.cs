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
    private static readonly string[] Shortened = ["--replicas", "2", "--cycles", "3", "--samples", "100"];

    private readonly Workspace _workspace = new();

    public static TheoryData<string> Examples =>
        [.. Directory.GetFiles(Repository.PathOf("examples"), "*.toml").Select(file => Path.GetFileName(file))];

    public void Dispose() => _workspace.Dispose();

    [Theory]
    [MemberData(nameof(Examples))]
    public async Task Example_RunsWithoutAFailure(string example)
    {
        JsonNode results = await _workspace.JsonAsync("run", [Repository.PathOf($"examples/{example}"), .. Shortened]);

        Assert.NotEmpty(results.Bits());
        Assert.Equal(Path.GetFileNameWithoutExtension(example), (string?)results["name"]);
    }

    /// <summary>Follows a page from top to bottom. A TOML block that starts with a file's name is saved under it.</summary>
    [Theory]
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
