using System.Text;

namespace OrleansThermostat.Client.Commands;

/// <summary>Drops what cannot be written, so that a full disk or a closed terminal never ends a computation.</summary>
internal sealed class ForgivingWriter(TextWriter target) : TextWriter(target.FormatProvider)
{
    /// <summary>Why the first text was dropped; null while none was.</summary>
    public Exception? Failure { get; private set; }

    public bool HasWritten { get; private set; }

    public override Encoding Encoding => target.Encoding;

    public override void Write(char value) => Try(() => target.Write(value));

    public override void Write(char[] buffer, int index, int count) => Try(() => target.Write(buffer, index, count));

    public override void Write(string? value) => Try(() => target.Write(value));

    public override void WriteLine(string? value) => Try(() => target.WriteLine(value));

    public override void Flush() => Try(target.Flush);

    private void Try(Action write)
    {
        try
        {
            write();
            HasWritten = true;
        }
        // .NET reports a closed descriptor as denied access, and a file at its size limit as an argument out of range.
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentOutOfRangeException)
        {
            Failure ??= error;
        }
    }
}
