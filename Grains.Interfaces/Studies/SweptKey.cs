using System.Globalization;
using System.Text.Json.Nodes;
using OrleansThermostat.Grains.Interfaces.Keys;
using OrleansThermostat.Physics.Runs;

namespace OrleansThermostat.Grains.Interfaces.Studies;

/// <summary>A key of the study that may hold several values, and how those become points.</summary>
public sealed class SweptKey
{
    internal SweptKey(string symbol, string title, int rank) => (Symbol, Title, Rank) = (symbol, title, rank);

    /// <summary>As in the study file, with its section.</summary>
    public string Name => NameInPoints ?? Row.Name;

    /// <summary>Stands for the key in labels; empty if its values speak for themselves.</summary>
    public string Symbol { get; }

    /// <summary>Whether it says what is simulated, rather than how.</summary>
    public bool DescribesSystem { get; internal init; }

    /// <summary>What it is in a few words, for an axis.</summary>
    internal string Title { get; }

    /// <summary>The row of the table that it is a part of.</summary>
    internal StudyKey Row { get; set; } = null!;

    /// <summary>Its place in the order in which keys unfold into points. That order also adds the forces, so it decides bits.</summary>
    internal int Rank { get; }

    /// <summary>Null where points use the name of its row.</summary>
    internal string? NameInPoints { get; init; }

    /// <summary>False if a point is to get the random numbers of the study that has only this value.</summary>
    internal bool EntersSeeds { get; init; } = true;

    /// <summary>Every point has it, so a study that gives it no value has no points.</summary>
    internal bool IsRequired { get; init; }

    /// <summary>Whether the key matters at a point. It is asked only if the method takes it, and sees the keys of lower rank.</summary>
    internal Func<Study, SweepPoint, bool> AppliesAt { get; init; } = (_, _) => true;

    /// <summary>Its value where that follows from the keys of lower rank; else null.</summary>
    internal Func<Study, SweepPoint, object?> DerivedAt { get; init; } = (_, _) => null;

    /// <summary>A key of lower rank that may stand for several values of this one, and those values; null for most keys.</summary>
    internal (string Key, Func<Study, object, IEnumerable<object>> Values)? SpreadsFrom { get; init; }

    /// <summary>Whether a point with this value would be the same without the key, which is then no part of its identity.</summary>
    internal Func<SweepPoint, object, bool> IsImplied { get; init; } = (_, _) => false;

    /// <summary>What its value does to a run's settings, after the keys of lower rank.</summary>
    internal Func<RunSettings, Choice, RunSettings> Apply { get; init; } = (run, _) => run;

    internal Func<Study, string> Unit { get; init; } = _ => "";

    /// <summary>The header of its CSV column, where that is not the name without its section, followed by the unit.</summary>
    internal string? Column { get; init; }

    /// <summary>The unit that labels show unless another was typed, and its size in <see cref="Unit"/>. Null shows none.</summary>
    internal Func<Study, (string Symbol, double Size)?> LabelUnit { get; init; } = _ => null;

    internal int LabelDigits { get; init; } = 5;

    /// <summary>The unit of its values, in plain letters; empty for a pure number.</summary>
    public string UnitIn(Study study) => Unit(study);

    /// <summary>Whether the study gives it several values.</summary>
    public bool IsSweptIn(Study study) =>
        Given(study).Length > 1 || (SpreadsFrom is { Key: var source } && SweptKeys.Named(source).Given(study).Length > 0);

    /// <summary>A string, a double or an array of int; null if the point lacks the key.</summary>
    public object? ValueAt(SweepPoint point) => point[Name];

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
        string? text = RoundedAt(study, point);
        return text is null || Symbol.Length == 0 ? text : $"{Symbol} = {text} {ShownUnit(study).Symbol}".TrimEnd();
    }

    /// <inheritdoc/>
    public override string ToString() => Name;

    internal bool Has(SweepPoint point) => point.Values.ContainsKey(Name);

    internal double? NumberAt(SweepPoint point) => ValueAt(point) as double?;

    internal string ColumnIn(Study study) => Column ?? ColumnWith(Unit(study));

    internal string ColumnWith(string unit) => ColumnOf(Name, unit);

    /// <summary>The header of any key's CSV column.</summary>
    internal static string ColumnOf(string key, string unit) => $"{key.Replace("system.", "").Replace("interaction.", "")} {unit}".TrimEnd()
        .Replace(' ', '_').Replace('.', '_').Replace("/", "_per_").Replace("^", "");

    /// <summary>The unit in which its values were typed; null if that is the one of bare numbers.</summary>
    internal Unit? TypedUnit(Study study) => study.Typed?.GetValueOrDefault(Row.Name)?.Unit is { } symbol
        && symbol != Row.Measure.BareUnit(study.Units)?.Symbol
            ? Row.Measure.UnitsIn(study.Units).FirstOrDefault(unit => unit.Symbol == symbol)
            : null;

    /// <summary>The unit in which people read its values, and the size of that in bare numbers in the study's first trap.</summary>
    internal (string Symbol, double Size) ShownUnit(Study study) =>
        TypedUnit(study) is { } typed ? (typed.Shown, typed.SizeIn(study.Trap)) : LabelUnit(study) ?? ("", 1);

    /// <summary>Its number in that unit, without the rounding of the conversion.</summary>
    internal double? ShownAt(Study study, SweepPoint point) => (NumberAt(point), ShownUnit(study.At(point)).Size) switch
    {
        (var bare, 1) => bare,
        ({ } bare, var size) => double.Parse((bare / size).ToString("G14", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture),
        _ => null,
    };

    /// <summary>The same, or its words, with the digits that tell it from the study's other values.</summary>
    internal string? RoundedAt(Study study, SweepPoint point)
    {
        if (ShownAt(study, point) is not { } shown)
        {
            return TextAt(point);
        }

        double[] others = Given(Row.DefinesUnits ? study : study.At(point)) as double[] ?? [];
        int digits = SweptValue.DigitsToTellApart(NumberAt(point)!.Value, others, LabelDigits);
        return shown.ToString($"G{digits}", CultureInfo.InvariantCulture);
    }

    /// <summary>The points that each value of this key makes of a point that has the keys of lower rank.</summary>
    internal IEnumerable<SweepPoint> Unfold(Study study, SweepPoint point) =>
        DerivedAt(study, point) is { } derived ? [point.With(this, derived)]
        : SpreadsFrom is var (source, spread) && point[source] is { } whole
            ? spread(study, whole).Select(value => point.With(this, value))
        : Given(study) is var values && (IsRequired || (values.Length > 0 && Row.IsTakenAt(point) && AppliesAt(study, point)))
            ? values.Cast<object>().Select(value => point.With(this, value))
            : [point];

    private Array Given(Study study) => (Array)Row.ValueIn(study)!;

    /// <summary>A key's value at a point of a study.</summary>
    internal readonly record struct Choice(Study Study, SweepPoint Point, object Value)
    {
        public double Number => (double)Value;

        public int Count => (int)Number;
    }
}
