using System.CommandLine;
using System.Text.Json.Nodes;
using OrleansThermostat.Client.Input;
using OrleansThermostat.Client.Progress;
using OrleansThermostat.Client.Studies;
using OrleansThermostat.Grains.Interfaces.Sweeps;
using OrleansThermostat.Silo.Hosting;

namespace OrleansThermostat.Client.Commands;

/// <summary>A command on stored sweeps, each of which is given by its name or by its study's file.</summary>
internal abstract class SweepCommand : Subcommand
{
    private readonly Argument _names;

    protected SweepCommand(string name, string description, params string[] examples)
        : this(name, description, takesSeveral: false, examples)
    {
    }

    protected SweepCommand(string name, string description, bool takesSeveral, params string[] examples)
        : base(name, description, examples)
    {
        _names = takesSeveral ? new Argument<string[]>("NAME") { Arity = ArgumentArity.OneOrMore } : new Argument<string>("NAME");
        _names.Description = "The sweep, as `thermostat list` shows it, or the file of its study";
        Add(_names);
    }

    protected IReadOnlyList<string> Sweeps { get; private set; } = [];

    protected string Sweep => Sweeps.Single();

    public override void Read(Invocation invocation) =>
        InputException.ReadAll(Given(invocation).Where(given => !IsFile(given)), Checked);

    public override async Task FindNamesAsync(Invocation invocation)
    {
        List<string> names = [];
        foreach (string given in Given(invocation))
        {
            // A sweep may itself have a name such as dot.toml.
            bool isName = !IsFile(given) || (!IsPath(given) && await invocation.IsStoredAsync(given));
            names.Add(isName ? given : new StudyReader().AddFile(HomeFolder.Find(given)).ResolveName());
        }

        Sweeps = [.. names.Distinct()];
    }

    /// <summary>Says where sweeps that are not running stand, and what to type next. A deleted one has no status.</summary>
    /// <remarks>The JSON is an array if several were given, even if those are one sweep.</remarks>
    protected int AnswerWith(IReadOnlyList<(string Name, SweepStatus? Status)> sweeps, Invocation invocation)
    {
        (JsonNode Document, string Text) Describe((string Name, SweepStatus? Status) sweep) => sweep.Status is not { } status
            ? (new JsonObject { ["name"] = sweep.Name, ["state"] = "deleted" }, $"Deleted {sweep.Name}. Its output folder stays.")
            : (StatusDocument.Of(status), $"{Wording.HeadlineAndProblem(status)}\n{NextStep(sweep.Name, status, invocation)}".TrimEnd());

        (JsonNode Document, string Text)[] answers = [.. sweeps.Select(Describe)];
        bool isOne = Given(invocation).Length == 1;
        return invocation.Answer(
            isOne ? answers[0].Document : new JsonArray([.. answers.Select(answer => answer.Document)]),
            string.Join('\n', answers.Select(answer => answer.Text)));
    }

    protected virtual string NextStep(string sweep, SweepStatus status, Invocation invocation) => status.State == SweepState.Paused
        ? $"Continue with: {invocation.Suggest("resume", sweep)}"
        : $"Write its outputs with: {invocation.Suggest("report", sweep)}";

    private static bool IsPath(string given) => given.AsSpan().ContainsAny('/', Path.DirectorySeparatorChar);

    private static bool IsFile(string given) =>
        File.Exists(HomeFolder.Find(given)) && (IsPath(given) || Path.GetExtension(given).ToLowerInvariant() is ".toml" or ".json");

    private string[] Given(Invocation invocation) => [.. invocation.Parsed.GetResult(_names)!.Tokens.Select(token => token.Value)];

    private string Checked(string name) => IsPath(name) && Path.HasExtension(name)
        ? throw new InputException($"There is no file '{Spelling.Show(name)}'. Give a study's file, or a sweep's name.")
        : SweepName.Check(name, new Origin(_names.Name, 0, ""));
}
