using System.Text;
using OrleansThermostat.Client.Input;
using OrleansThermostat.Client.Studies;
using OrleansThermostat.Grains.Interfaces.Studies;

namespace OrleansThermostat.Client.Tests.Studies;

/// <summary>Reads a text as the file s.toml, with --set assignments.</summary>
internal static class StudyText
{
    public static Study Read(string text, params string[] assignments) =>
        assignments.Aggregate(new StudyReader().AddText(text, "s.toml"), (reader, next) => reader.AddAssignment(next)).Resolve();

    public static Study Read(string text, bool simulated) => new StudyReader().AddText(text, "s.toml").Resolve(simulated: simulated);

    /// <summary>Reads it as from standard input, where a study without a name gets one from its content.</summary>
    public static Study Piped(string text) => new StudyReader().AddPiped(new MemoryStream(Encoding.UTF8.GetBytes(text))).Resolve();

    public static IReadOnlyList<string> Problems(string text, params string[] assignments) =>
        Assert.Throws<InputException>(() => Read(text, assignments)).Problems;

    /// <summary>Bit for bit: the document's numbers are the shortest texts that read back exactly.</summary>
    public static void AssertSame(Study expected, Study actual) =>
        Assert.Equal(StudyDocument.ToJson(expected).ToJsonString(), StudyDocument.ToJson(actual).ToJsonString());
}
