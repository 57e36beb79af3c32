using System.CommandLine;
using OrleansThermostat.Client.Studies;
using OrleansThermostat.Grains.Interfaces.Keys;
using OrleansThermostat.Grains.Interfaces.Studies;
using OrleansThermostat.Silo.Hosting;

namespace OrleansThermostat.Client.Commands;

/// <summary>The options that override keys of a study. Each is named like its key.</summary>
internal static class StudyOptions
{
    public static readonly Option<string> Name = HostOptions.Text("--name", "NAME", "The sweep's name (default: the file's name)");

    public static readonly Option<string[]> Set =
        new("--set") { HelpName = "section.key=value", Description = "Override a key; for extend, add to it. Repeatable" };

    public static readonly Argument<string?> File =
        new("STUDY.toml") { Description = "The study file, or - (default: the paper's study)", Arity = ArgumentArity.ZeroOrOne };

    /// <summary>Stands for standard input in place of a file.</summary>
    public const string Piped = "-";

    public static Option[] Overrides { get; } =
    [
        Name,
        HostOptions.Text("--method", "LIST", "thermometer, collapse, correlated or none"),
        HostOptions.Text("--temperatures", "LIST", "Such as 5,10,20 or 50nK,0.1uK"),
        HostOptions.Text("--replicas", "N", "Independent runs of each point"),
        HostOptions.Text("--cycles", "N", "The length of a run (thermometer, none)"),
        HostOptions.Text("--samples", "N", "The length of a run (collapse, correlated)"),
        HostOptions.Text("--seed", "N", "The same seed gives the same numbers"),
        Set,
    ];

    /// <summary>The key that an option such as --cycles stands for, if there is one.</summary>
    public static string? KeyNamedLike(string option) =>
        StudyKeys.All.FirstOrDefault(key => $"--{key.Leaf.Replace('_', '-')}" == option.Replace('_', '-'))?.Name;

    /// <summary>The reader's study. Its notes are printed even if that is refused, since they may explain why.</summary>
    /// <param name="reader">Holds the file and the flags.</param>
    /// <param name="invocation">Takes the notes.</param>
    /// <param name="simulated">False where only references are wanted, so that it does not matter what a method can run.</param>
    /// <param name="defaults">What the file and the flags change.</param>
    public static Study Resolve(this StudyReader reader, Invocation invocation, bool simulated = true, Study? defaults = null)
    {
        try
        {
            return reader.Resolve(defaults, simulated);
        }
        finally
        {
            reader.Notes.ForEach(note => invocation.Terminal.Tell("note", note));
        }
    }

    /// <summary>The command's study file, then its --set options, then its named flags: the later wins.</summary>
    public static StudyReader Reader(Invocation invocation, StudyReader? begun = null)
    {
        ParseResult parsed = invocation.Parsed;
        StudyReader reader = begun ?? new();
        if (parsed.GetValue(File) is { } path)
        {
            _ = path == Piped ? reader.AddPiped(invocation.Terminal.Input()) : reader.AddFile(HomeFolder.Find(path));
        }

        foreach (string assignment in parsed.GetValue(Set) ?? [])
        {
            reader.AddAssignment(assignment);
        }

        foreach (Option<string> option in parsed.CommandResult.Command.Options.OfType<Option<string>>())
        {
            if (KeyNamedLike(option.Name) is { } key && parsed.GetValue(option) is { } text)
            {
                reader.AddFlag(option.Name, key, text);
            }
        }

        return reader;
    }
}
