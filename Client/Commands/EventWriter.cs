using System.Text;
using System.Text.Json.Nodes;

namespace OrleansThermostat.Client.Commands;

/// <summary>Standard error, which for a program that reads it becomes one JSON object a line, whoever writes to it.</summary>
internal sealed class EventWriter(TextWriter target) : TextWriter(target.FormatProvider)
{
    private readonly StringBuilder _line = new();

    public bool WritesJson { get; set; }

    public override Encoding Encoding => target.Encoding;

    public void WriteEvent(string kind, JsonObject fields)
    {
        fields.Insert(0, "event", kind);
        target.WriteLine(fields.ToJsonString());
    }

    public override void Write(char value) => Write($"{value}");

    public override void Write(char[] buffer, int index, int count) => Write(new string(buffer, index, count));

    public override void WriteLine(string? value) => Write(value + NewLine);

    public override void Write(string? value)
    {
        if (!WritesJson)
        {
            target.Write(value);
        }
        else if (_line.Append(value) is [.., '\n'])
        {
            WriteEvent("message", new() { ["text"] = _line.ToString().TrimEnd() });
            _line.Clear();
        }
    }

    public override void Flush() => target.Flush();
}
