using OrleansThermostat.Grains.Interfaces.Studies;
using OrleansThermostat.Reports.Results;

namespace OrleansThermostat.Reports.Summaries;

/// <summary>The columns that open a table, and say which point a row is.</summary>
internal sealed class Places
{
    private readonly (string Header, Func<SweepPoint, string?> Cell)[] _columns;

    /// <param name="study">Its swept keys come first, as they were typed, and then the values that they amount to.</param>
    /// <param name="points">Those of the rows.</param>
    /// <param name="shows">Narrows the keys.</param>
    public Places(Study study, IReadOnlyList<SweepPoint> points, Func<SweptKey, bool> shows)
    {
        SweptKey[] held = [.. Total.Keys.Where(key => points.Any(key.Has) && shows(key))];
        SweptKey[] swept = [.. held.Where(key => key.IsSweptIn(study) || key == Total.ParticlesKey).DefaultIfEmpty(SweptKeys.Temperature)];
        SweptKey[] derived =
        [
            .. held.Except([.. swept, PointIdentity.Fermions])
                .Where(key => key.DerivedAt(study.At(points[0]), points[0]) is not null && points.DistinctBy(key.TextAt).Count() > 1),
        ];
        (string, Func<SweepPoint, string?>) AsTyped(SweptKey key) =>
            ($"{(key.Symbol == "" ? key.Title : key.Symbol)}\n{Notation.Unit(study, key)}", point => key.RoundedAt(study, point));

        // A key that stands in for another says its amount through that one.
        _columns =
        [
            .. swept.Select(AsTyped),
            .. from key in swept
               where key.TypedUnit(study) is not null && key.Row.Setting is not null
               select ($"{key.Symbol}\n{Notation.Unit(study with { Typed = null }, key)}",
                   (Func<SweepPoint, string?>)(point => Notation.Significant(key.NumberAt(point), 4))),
            .. derived.Select(AsTyped),
        ];
        Leading = swept.Length;
    }

    /// <summary>How many of the columns a reader needs to find a row.</summary>
    public int Leading { get; }

    public IEnumerable<string> Headers => _columns.Select(column => column.Header);

    public IEnumerable<string> CellsOf(SweepPoint point) => _columns.Select(column => column.Cell(point) ?? Notation.Missing);
}
