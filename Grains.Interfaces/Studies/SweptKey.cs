using System.Globalization;
using System.Text.Json.Nodes;
using OrleansThermostat.Physics.Runs;

namespace OrleansThermostat.Grains.Interfaces.Studies;

/// <summary>One row of <see cref="SweptKeys"/>: a key of the study that may hold several values.</summary>
public sealed class SweptKey
{
    private readonly Func<Study, Array> _given;

    internal SweptKey(string name, string symbol, Func<Study, Array> given) => (Name, Symbol, _given) = (name, symbol, given);

    /// <summary>As in the study file, with its section.</summary>
    public string Name { get; }

    /// <summary>Stands for the key in labels; empty if its values speak for themselves.</summary>
    public string Symbol { get; }

    /// <summary>Whether it says what is simulated, rather than how.</summary>
    public bool DescribesSystem { get; internal init; }

    /// <summary>Every point has it, so a study that gives it no value has no points.</summary>
    internal bool IsRequired { get; init; }

    /// <summary>Whether it means anything at a point, of which the keys above it in the table are known.</summary>
    internal Func<Study, SweepPoint, bool> AppliesAt { get; init; } = (_, _) => true;

    /// <summary>Its value where that follows from the keys above it; else null.</summary>
    internal Func<Study, SweepPoint, object?> DerivedAt { get; init; } = (_, _) => null;

    /// <summary>Whether a point with this value would be the same without the key, which is then no part of its identity.</summary>
    internal Func<SweepPoint, object, bool> GoesWithoutSaying { get; init; } = (_, _) => false;

    /// <summary>What its value does to a run's settings, after the keys above it.</summary>
    internal Func<RunSettings, Choice, RunSettings> Apply { get; init; } = (run, _) => run;

    internal Func<Study, string> Unit { get; init; } = _ => "";

    /// <summary>The header of its CSV column, where that is not the name without its section, followed by the unit.</summary>
    internal string? Column { get; init; }

    /// <summary>The unit that labels show, and its size in <see cref="Unit"/>. Null shows the bare number.</summary>
    internal Func<Study, (string Symbol, double Size)?> LabelUnit { get; init; } = _ => null;

    internal int LabelDigits { get; init; } = 5;

    /// <summary>The unit of its values, in plain letters; empty for a pure number.</summary>
    public string UnitIn(Study study) => Unit(study);

    /// <summary>Whether the study gives it several values.</summary>
    public bool IsSweptIn(Study study) => _given(study).Length > 1;

    /// <summary>A string, a double or an array of int; null if the point lacks the key.</summary>
    public object? ValueAt(SweepPoint point) => point.Values.TryGetValue(Name, out string? text) ? SweptValue.Read(text) : null;

    /// <inheritdoc cref="ValueAt"/>
    public JsonNode? JsonAt(SweepPoint point) => ValueAt(point) switch
    {
        double number => number,
        int[] counts => new JsonArray([.. counts.Select(count => (JsonNode)count)]),
        var word => (string?)word,
    };

    /// <summary>The exact value for a table's cell, with counts as 3+3; null if the point lacks the key.</summary>
    public string? TextAt(SweepPoint point) =>
        ValueAt(point) is int[] counts ? string.Join('+', counts) : point.Values.GetValueOrDefault(Name);

    /// <summary>Such as "V0 = 0.8", with the digits that tell it from the study's other values; null if the point lacks it.</summary>
    public string? LabelAt(Study study, SweepPoint point)
    {
        string? text = ValueAt(point) is double number ? Rounded(study, number) : TextAt(point);
        return text is null || Symbol.Length == 0 ? text : $"{Symbol} = {text}";
    }

    /// <inheritdoc/>
    public override string ToString() => Name;

    internal bool Has(SweepPoint point) => point.Values.ContainsKey(Name);

    internal double? NumberAt(SweepPoint point) => ValueAt(point) as double?;

    internal string ColumnIn(Study study) =>
        Column ?? $"{Name.Replace("system.", "").Replace("interaction.", "")} {Unit(study)}".TrimEnd().Replace(' ', '_').Replace('.', '_');

    /// <summary>The points that each value of this key makes of a point that has the keys above it.</summary>
    internal IEnumerable<SweepPoint> Unfold(Study study, SweepPoint point) =>
        DerivedAt(study, point) is { } derived ? [point.With(this, derived)]
        : _given(study) is var values && (IsRequired || (values.Length > 0 && AppliesAt(study, point)))
            ? values.Cast<object>().Select(value => point.With(this, value))
            : [point];

    private string Rounded(Study study, double number)
    {
        int digits = SweptValue.DigitsToTellApart(number, _given(study) as double[] ?? [], LabelDigits);
        (string unit, double size) = LabelUnit(study) ?? ("", 1);
        return $"{(number / size).ToString($"G{digits}", CultureInfo.InvariantCulture)} {unit}".TrimEnd();
    }

    /// <summary>A key's value at a point of a study.</summary>
    internal readonly record struct Choice(Study Study, SweepPoint Point, object Value)
    {
        public double Number => (double)Value;

        public int Count => (int)Number;
    }
}
