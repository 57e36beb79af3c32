using System.Globalization;
using System.Runtime.CompilerServices;

namespace OrleansThermostat.Physics.Problems;

/// <summary>Why a run cannot start or go on, with the remedy.</summary>
/// <param name="Text">The cause and the remedy.</param>
/// <param name="Causes">The settings that are most likely at fault, ahead of those that the text mentions.</param>
internal sealed record Problem(ProblemText Text, params SettingName[] Causes)
{
    /// <summary>All that have a part in it, the likeliest cause first.</summary>
    public IEnumerable<SettingName> Settings => Causes.Union(Text.Settings);

    public override string ToString() => Text.With(setting => setting.InLibrary);
}

/// <summary>An interpolated string that keeps its <see cref="SettingName"/>s until it is known what the reader calls them.</summary>
[InterpolatedStringHandler]
internal sealed class ProblemText(int literalLength, int formattedCount)
{
    private readonly List<object> _parts = new(formattedCount + Math.Min(literalLength, formattedCount + 1));

    public IEnumerable<SettingName> Settings => _parts.OfType<SettingName>();

    public void AppendLiteral(string text) => _parts.Add(text);

    public void AppendFormatted(object value, string? format = null) =>
        _parts.Add(value is IFormattable number ? number.ToString(format, CultureInfo.InvariantCulture) : value);

    public string With(Func<SettingName, string> nameOf) => string.Concat(_parts.Select(part => part switch
    {
        SettingName setting => nameOf(setting),
        ProblemText inner => inner.With(nameOf),
        _ => part.ToString(),
    }));
}
