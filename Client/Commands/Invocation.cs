using System.CommandLine;
using System.Text.Json.Nodes;
using OrleansThermostat.Client.Input;
using OrleansThermostat.Client.Studies;
using OrleansThermostat.Silo;
using OrleansThermostat.Silo.Embedded;

namespace OrleansThermostat.Client.Commands;

/// <summary>One call of the command: its arguments, its streams and its signal to stop.</summary>
internal sealed record Invocation(ParseResult Parsed, Terminal Terminal, CancellationToken Stop)
{
    public static Option<bool> JsonOption { get; } =
        new("--json") { Description = "Print one JSON document on standard output", Recursive = true };

    public static Option<string> ProgressOption { get; } = new("--progress")
    {
        HelpName = "text|json",
        Description = "With json, progress and messages on standard error are one JSON object a line",
        Recursive = true,
    };

    public bool WantsJson => Parsed.GetValue(JsonOption);

    public HostSettings Host { get => field ??= HostOptions.Read(Parsed); init; }

    /// <summary>Where the outputs go without --out; null for the folder of the sweep's name.</summary>
    public string? OwnFolder { get; init; }

    /// <summary>Whether the study comes from standard input, as from a program.</summary>
    public bool IsPiped => Parsed.GetValue(StudyOptions.File) == StudyOptions.Piped;

    public bool OnCluster => Host.Cluster is not null;

    public Task<SweepConnection> ConnectAsync(StoreAccess access) =>
        SweepConnection.OpenAsync(Host, access, Parsed.CommandResult.Command.Name, Terminal.Warn, Stop);

    /// <summary>Whether there is a sweep of this name, whole or damaged. An embedded store needs no silo for that.</summary>
    public async Task<bool> IsStoredAsync(string sweep)
    {
        if (!OnCluster)
        {
            return new StoreFolder(Host.Data).HasRecordOf(sweep);
        }

        await using SweepConnection connection = await ConnectAsync(StoreAccess.Look);
        return (await connection.ListAsync(Stop)).Contains(sweep);
    }

    /// <exception cref="InputException">It is neither of its words.</exception>
    public void CheckProgress() => ProgressOption.Choose(Parsed.GetValue(ProgressOption) ?? "text", ["text", "json"]);

    /// <summary>Prints a command's result: the document with --json, otherwise the text.</summary>
    public int Answer(JsonNode document, string text)
    {
        if (WantsJson)
        {
            Terminal.PrintJson(document);
        }
        else
        {
            Terminal.Output.WriteLine(text);
        }

        return ExitCode.Done;
    }

    /// <summary>A command to type next, which reaches the same store. A connection string is never repeated.</summary>
    public string Suggest(string command, string sweep, params Option<string>[] alsoKept) => string.Join(' ',
    [
        "thermostat", command, SweepName.InCommand(sweep),
        .. from option in HostOptions.ToReachStore.Concat(alsoKept)
           let value = option == HostOptions.Data && Host.WaitsForStore ? Host.Data : Parsed.GetValue(option)
           where value is not null
           select $"{option.Name} {(option == HostOptions.Cluster ? option.HelpName : SweepName.InCommand(value))}",
    ]);
}
