using System.Text;
using System.Text.RegularExpressions;
using OrleansThermostat.Client.Input;
using OrleansThermostat.Client.Studies;
using OrleansThermostat.Client.Tests.Studies;
using OrleansThermostat.Grains.Interfaces.Studies;

namespace OrleansThermostat.Client.Tests.Manual;

/// <summary>Every example, as editors save it and as people copy or type it.</summary>
public sealed class ExampleFormTests : IDisposable
{
    private static readonly Encoding[] Encodings =
        [new UTF8Encoding(true), Encoding.Unicode, Encoding.BigEndianUnicode, new UnicodeEncoding(false, false), Encoding.UTF32];

    private static readonly Func<string, string>[] Forgiven =
    [
        text => text.ReplaceLineEndings("\r\n"),
        text => text.ReplaceLineEndings("\r"),
        text => text.TrimEnd(),
        text => Replace(text, "^", "\t  "),
        text => text.Replace(" = ", "="),
        text => text.Replace(' ', '\u00A0'),
        text => text.Replace('"', '\''),
        text => Replace(text, "\"([^\"\n]*)\"", "“$1”").Replace("“-", "“−"),
        text => Regex.Replace(text, @"^[\w\[\]]+", key => key.Value.ToUpperInvariant(), RegexOptions.Multiline),
        text => Replace(text, @"(?<=""[-0-9.]+) ", ""),
        text => text.Replace("µ", "u"),
    ];

    /// <summary>Each with the words of the message, where it changes anything.</summary>
    private static readonly (Func<string, string> Slip, string Cause)[] Slips =
    [
        (text => Replace(text, @"(?<=[0-9])\.(?=[0-9])", ","), "comma"),
        (text => text.Replace("\"", ""), "quotes"),
        (text => text.Replace(" = ", ": "), "key = value"),
        (text => text.Replace("#", "//"), "#"),
        (text => $"```toml\n{text}```\n", "key = value"),
        (text => Replace(text, @"^\[\w+\]", ""), "belongs under"),
        (text => Replace(text, @"(?<==.*), ", "; "), "semicolon"),
        (text => Replace(text, @"(?<=temperatures = )\[(.*)\]", "$1"), "brackets"),
        (text => text + text, "twice"),
    ];

    private readonly Workspace _workspace = new();

    public void Dispose() => _workspace.Dispose();

    [Theory, Trait("Stage", "2")]
    [MemberData(nameof(ManualTests.Simulated), MemberType = typeof(ManualTests))]
    public void Example_HoweverItIsSavedOrTyped_IsTheSameStudyOrNamesTheCause(string example)
    {
        string text = File.ReadAllText(Repository.PathOf($"examples/{example}"));
        StudyReader reader = Reader(text);
        Study clean = reader.Resolve();

        Assert.Empty(reader.Notes);
        Assert.All(Encodings, encoding => StudyText.AssertSame(clean, Reader(text, encoding).Resolve()));
        Assert.All(Forgiven, change => StudyText.AssertSame(clean, Reader(change(text)).Resolve()));
        StudyText.AssertSame(clean, StudyText.Read("", [.. AsFlags(text)]));
        Assert.All(Slips, slip =>
        {
            List<string> problems = [];
            InputException.Collect(problems, () => StudyText.AssertSame(clean, Reader(slip.Slip(text)).Resolve()));
            Assert.True(problems.Count == 0 || problems.Any(problem => problem.Contains(slip.Cause)), string.Join('\n', problems));
        });
    }

    private static string Replace(string text, string pattern, string by) => Regex.Replace(text, pattern, by, RegexOptions.Multiline);

    /// <summary>Each line as the value of --set, from which a shell has taken the quotes.</summary>
    private static IEnumerable<string> AsFlags(string text)
    {
        string section = "";
        foreach (string line in text.Split('\n').Select(line => line.Split('#')[0].Trim()).Where(line => line != ""))
        {
            if (line[0] == '[')
            {
                section = $"{line[1..^1]}.";
            }
            else
            {
                yield return section + line.Replace("\"", "");
            }
        }
    }

    private StudyReader Reader(string text, Encoding? encoding = null)
    {
        File.WriteAllText(_workspace.PathOf("s.toml"), text, encoding ?? new UTF8Encoding(false));
        return new StudyReader().AddFile(_workspace.PathOf("s.toml"));
    }
}
