using System.CommandLine;
using OrleansThermostat.Client.Input;

namespace OrleansThermostat.Client.Commands;

/// <summary>Parses the arguments, and explains those that do not fit.</summary>
internal static class ArgumentReader
{
    private static readonly ParserConfiguration Literal = new() { EnablePosixBundling = false, ResponseFileTokenReplacer = null };

    public static ParseResult Read(Command root, string[] arguments, List<string> problems)
    {
        Command command = root.Parse(arguments, Literal).CommandResult.Command;
        ParseResult parsed = root.Parse(WithoutUnknownOptions(root, command, arguments, problems), Literal);
        if (command == root && parsed.Errors.Count > 0)
        {
            string[] commands = [.. root.Subcommands.Select(known => known.Name)];
            problems.Add(parsed.UnmatchedTokens is [var word, ..]
                ? $"{Spelling.Show(word)}: unknown command. {Spelling.Suggest(word, commands)}"
                : $"A command is missing. Use one of: {string.Join(", ", commands)}.");
        }
        else if (parsed.Errors.Count > 0)
        {
            // The parser's own words for a stray argument offer no remedy.
            problems.AddRange(parsed.Errors
                .Where(error => !parsed.UnmatchedTokens.Any(token => error.Message.Contains($"'{token}'", StringComparison.Ordinal)))
                .Select(error => $"{error.Message} See `thermostat {command.Name} --help`."));
            problems.AddRange(parsed.UnmatchedTokens.Select(token =>
                $"{Spelling.Show(token)}: unexpected argument. Join a list with commas (5,10,20); quote a value with spaces."));
        }

        return parsed;
    }

    /// <summary>The parser would take a misspelt option for a file's or a sweep's name.</summary>
    private static List<string> WithoutUnknownOptions(Command root, Command command, string[] arguments, List<string> problems)
    {
        Dictionary<string, Option> known = command.Options.Union(root.Options.Where(option => option.Recursive))
            .SelectMany(option => option.Aliases.Prepend(option.Name), (option, name) => (name, option))
            .ToDictionary();
        List<string> kept = [];
        for (int at = 0; at < arguments.Length; at++)
        {
            string argument = arguments[at];
            if (argument == "--")
            {
                return [.. kept, .. arguments[at..]];
            }

            string name = argument.Split('=')[0];
            bool isUnknown = name is ['-', not (>= '0' and <= '9'), ..] && !known.ContainsKey(name);
            string? meant = isUnknown ? Nearest(name, known.Keys) : name;
            bool takesValue = meant is null || known.GetValueOrDefault(meant)?.Arity.MinimumNumberOfValues > 0;
            bool valueFollows = name == argument && at + 1 < arguments.Length && arguments[at + 1] is not ['-', '-', ..];
            int end = takesValue && valueFollows ? at + 1 : at;
            if (isUnknown)
            {
                problems.Add($"{Spelling.Show(name)}: {WhyUnknown(name, meant, root, command)}");
            }
            else
            {
                kept.AddRange(arguments[at..(end + 1)]);
            }

            at = end;
        }

        return kept;
    }

    private static string? Nearest(string name, IEnumerable<string> known) =>
        Spelling.Nearest(name.TrimStart('-'), from option in known where option is ['-', '-', ..] select option[2..]) is { } word
            ? $"--{word}"
            : null;

    private static string WhyUnknown(string name, string? meant, Command root, Command command)
    {
        string[] owners =
            [.. root.Subcommands.Where(other => other.Options.Any(option => option.Name == name)).Select(other => other.Name)];
        string? key = command.Options.Contains(StudyOptions.Set) ? StudyOptions.KeyNamedLike(name) : null;
        return owners.Length > 0 ? $"is not an option of {command.Name}, only of {string.Join(", ", owners)}."
            : key is not null ? $"unknown option. Did you mean --set {key}=VALUE?"
            : meant is not null ? $"unknown option. Did you mean {meant}?"
            : $"unknown option. See `thermostat {(command == root ? "" : command.Name + " ")}--help`.";
    }
}
