using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using OrleansThermostat.Grains.Interfaces.Files;
using Spectre.Console;

namespace OrleansThermostat.Client.Commands;

/// <summary>Where a command writes: results to standard output, progress and messages to standard error. No write throws.</summary>
internal sealed class Terminal
{
    // Wide enough that no table is folded in a file or a pipe.
    private const int PipeWidth = 200;

    private static readonly JsonSerializerOptions Indented =
        new() { WriteIndented = true, NewLine = "\n", Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    private readonly Lazy<IAnsiConsole> _tables;
    private readonly Lazy<IAnsiConsole>? _screen;
    private bool _isOfProcess;

    public Terminal(TextWriter output, TextWriter error, bool outputIsScreen = false, bool errorIsScreen = false)
    {
        Output = new ForgivingWriter(output);
        Events = new EventWriter(TextWriter.Synchronized(new ForgivingWriter(error)));
        Error = TextWriter.Synchronized(Events);
        _tables = new(() => ConsoleOn(Output, outputIsScreen));
        _screen = errorIsScreen ? new(() => ConsoleOn(Error, isScreen: true)) : null;
    }

    public ForgivingWriter Output { get; }

    public TextWriter Error { get; }

    /// <summary>Opens standard input.</summary>
    public Func<Stream> Input { get; init; } = Console.OpenStandardInput;

    /// <summary>Whether standard error is one JSON object a line.</summary>
    public bool WritesEvents { get => Events.WritesJson; set => Events.WritesJson = value; }

    /// <summary>Standard output, for tables.</summary>
    public IAnsiConsole Tables => _tables.Value;

    /// <summary>Standard error, where it can show a view that redraws itself.</summary>
    public IAnsiConsole? Screen => !WritesEvents && _screen?.Value is { Profile.Capabilities.Ansi: true } screen ? screen : null;

    private EventWriter Events { get; }

    public static Terminal OfProcess()
    {
        Console.OutputEncoding = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
        var terminal =
            new Terminal(Console.Out, Console.Error, !Console.IsOutputRedirected, !Console.IsErrorRedirected) { _isOfProcess = true };

        // A silo in this process logs there.
        Console.SetError(terminal.Error);
        return terminal;
    }

    /// <summary>The exit code of a command that has ended. One whose result was not printed has failed, and this says why.</summary>
    public int Conclude(int exitCode)
    {
        if ((Output.Failure ?? FailureToFlush()) is not { } failure)
        {
            return exitCode;
        }

        Error.WriteLine(
            $"Standard output cannot be written ({failure.GetBaseException().Message.TrimEnd('.')}). "
            + "Only the printed result is lost: send it somewhere else.");
        return exitCode == ExitCode.Done ? ExitCode.Failed : exitCode;
    }

    /// <summary>May be called from any thread, also while the live view is showing.</summary>
    public void Warn(string message)
    {
        if (Screen is { } screen)
        {
            screen.WriteLine(message);
        }
        else
        {
            Error.WriteLine(message);
        }
    }

    /// <summary>Says something that a program may want to tell from other messages.</summary>
    /// <param name="kind">The event's name.</param>
    /// <param name="text">For people.</param>
    /// <param name="fields">For programs, beside the text.</param>
    public void Tell(string kind, string text, JsonObject? fields = null)
    {
        if (WritesEvents)
        {
            fields ??= [];
            fields["text"] = text;
            Events.WriteEvent(kind, fields);
        }
        else
        {
            Error.WriteLine(text);
        }
    }

    public void PrintJson(JsonNode document) => Output.WriteLine(document.ToJsonString(Indented));

    private IOException? FailureToFlush()
    {
        try
        {
            if (_isOfProcess && Output.HasWritten)
            {
                DurableFile.Flush(descriptor: 1, "standard output");
            }

            return null;
        }
        catch (IOException failure)
        {
            return failure;
        }
    }

    private static IAnsiConsole ConsoleOn(TextWriter writer, bool isScreen)
    {
        bool plain = !isScreen || Environment.GetEnvironmentVariable("NO_COLOR") is { Length: > 0 }
            || Environment.GetEnvironmentVariable("TERM") == "dumb";
        IAnsiConsole console = AnsiConsole.Create(new AnsiConsoleSettings
        {
            Out = new AnsiConsoleOutput(writer),
            Ansi = plain ? AnsiSupport.No : AnsiSupport.Yes,
            ColorSystem = plain ? ColorSystemSupport.NoColors : ColorSystemSupport.Standard,
            Interactive = plain ? InteractionSupport.No : InteractionSupport.Yes,
            // The enrichers would turn colours on in a CI service's logs.
            Enrichment = new ProfileEnrichment { UseDefaultEnrichers = false },
        });
        if (!isScreen)
        {
            console.Profile.Width = PipeWidth;
        }

        return console;
    }
}
