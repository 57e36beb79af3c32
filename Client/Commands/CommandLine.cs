using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using OrleansThermostat.Client.Input;
using OrleansThermostat.Grains.Interfaces.Sweeps;
using OrleansThermostat.Silo;
using OrleansThermostat.Silo.Hosting;

namespace OrleansThermostat.Client.Commands;

/// <summary>Runs a subcommand, and turns what stops it into a message and an exit code.</summary>
internal static partial class CommandLine
{
    private static readonly string[] FirstSteps = ["init", "run study.toml", "run --help"];

    public static Command Build()
    {
        var root = new Command("thermostat", "Finite-temperature quantum molecular dynamics of trapped fermions.")
        {
            new InitCommand(), new RunCommand(), new ResumeCommand(), new ExtendCommand(), new ListCommand(), new StatusCommand(),
            new WatchCommand(), new WaitCommand(), new PauseCommand(), new CancelCommand(), new DeleteCommand(),
            new ReportCommand(), new ExactCommand(), new SiloCommand(), new JoinCommand(),
            Invocation.JsonOption, Invocation.ProgressOption, new HelpOption { Action = new HelpWithExamples() }, new VersionOption(),
        };
        Array.ForEach(HostOptions.ForEveryCommand, root.Options.Add);
        return root;
    }

    public static async Task<int> RunAsync(string[] arguments, Terminal terminal, CancellationToken stop)
    {
        AddressSpace.Economise();

        // Before parsing, whose own problems are to be told in that form too.
        terminal.WritesEvents =
            string.Join('=', arguments).Contains($"{Invocation.ProgressOption.Name}=json", StringComparison.OrdinalIgnoreCase);
        List<string> problems = [];
        ParseResult parsed = ArgumentReader.Read(Build(), arguments.Length == 0 ? ["--help"] : arguments, problems);
        if (parsed.Action is SynchronousCommandLineAction and not ParseErrorAction)
        {
            // --help or --version.
            return parsed.Invoke(new InvocationConfiguration { Output = terminal.Output, Error = terminal.Error });
        }

        var invocation = new Invocation(parsed, terminal, stop);
        try
        {
            if (parsed.CommandResult.Command is not Subcommand command || parsed.Errors.Count > 0)
            {
                throw new InputException(problems);
            }

            // Read on despite unknown options, so that the user learns of all problems at once.
            InputException.Collect(problems, () => HostOptions.Read(parsed));
            InputException.Collect(problems, () => TimeLimit.Read(parsed, note: _ => { }));
            InputException.Collect(problems, invocation.CheckProgress);

            // Reading may wait for standard input, or take seconds. It changes nothing, so a signal simply leaves it behind.
            await Task.Run(() => InputException.Collect(problems, () => command.Read(invocation)), CancellationToken.None).WaitAsync(stop);
            if (problems.Count > 0)
            {
                throw new InputException(problems);
            }

            bool computes = command is RunCommand or ResumeCommand or ExtendCommand or JoinCommand or SiloCommand;
            AddressSpace.WarnIfTight(computes ? invocation.Host.Threads : 0, terminal.Warn);
            await command.FindNamesAsync(invocation);
            return await command.ExecuteAsync(invocation);
        }
        catch (Exception stopped) when (ExitCodeOf(stopped, stop) is { } exitCode)
        {
            // Messages quote arguments, and one of those may be a misplaced connection string.
            string message = stopped switch
            {
                OperationCanceledException => "Interrupted.",
                OutOfMemoryException => "The process is out of memory. Raise its limit (ulimit -v, or the job's), or lower --threads. "
                    + "The checkpoints are kept.",
                _ => Secret().Replace(stopped.Message, "..."),
            };
            terminal.Tell("error", message, new() { ["exit_code"] = exitCode });
            if (arguments.Contains(Invocation.JsonOption.Name))
            {
                terminal.PrintJson(new JsonObject { ["exit_code"] = exitCode, ["error"] = message });
            }

            return exitCode;
        }
    }

    /// <summary>Null for a bug, whose stack trace is wanted.</summary>
    private static int? ExitCodeOf(Exception stopped, CancellationToken stop) => stopped switch
    {
        CommandStoppedException known => known.ExitCode,
        InputException or SweepRefusedException or InvalidSettingsException => ExitCode.BadInput,
        HostFailedException or IOException or UnauthorizedAccessException or OutOfMemoryException => ExitCode.Failed,
        OperationCanceledException when stop.IsCancellationRequested => ExitCode.Interrupted,
        _ => null,
    };

    [GeneratedRegex(@"(?<=(AccountKey|SharedAccessSignature)=)[^;\s']+", RegexOptions.IgnoreCase)]
    private static partial Regex Secret();

    private sealed class HelpWithExamples : SynchronousCommandLineAction
    {
        public override bool ClearsParseErrors => true;

        public override int Invoke(ParseResult parseResult)
        {
            TextWriter output = parseResult.InvocationConfiguration.Output;
            ParseResult shown = parseResult;
            if (parseResult.CommandResult.Command is Subcommand command)
            {
                // The same command under a root that has only the options which mean something to it.
                Command root = Build();
                Option[] idle = [.. HostOptions.ForEveryCommand.Except(command.HostOptionsThatApply)];
                Array.ForEach(command is InitCommand ? [.. idle, Invocation.ProgressOption] : idle, option => root.Options.Remove(option));
                shown = root.Parse([command.Name]);
                shown.InvocationConfiguration.Output = output;
            }

            new HelpAction().Invoke(shown);
            output.WriteLine("Examples:");
            foreach (string example in (parseResult.CommandResult.Command as Subcommand)?.Examples ?? FirstSteps)
            {
                output.WriteLine($"  thermostat {example}");
            }

            return ExitCode.Done;
        }
    }
}
