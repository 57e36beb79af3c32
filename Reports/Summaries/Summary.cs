using OrleansThermostat.Grains.Interfaces.Sweeps;
using OrleansThermostat.Reports.Results;
using static OrleansThermostat.Reports.Results.Notation;

namespace OrleansThermostat.Reports.Summaries;

/// <summary>A table as plain text. A header's unit follows a line break.</summary>
internal sealed record Sheet(string? Title, string? Note, IReadOnlyList<string> Headers, IReadOnlyList<string[]> Rows);

/// <summary>The results at a glance, in words and tables that the console and the report share.</summary>
/// <param name="results">What to summarise.</param>
/// <param name="mostPoints">Further points are left to summary.csv.</param>
internal sealed class Summary(SweepResults results, int mostPoints)
{
    // Larger sweeps leave their occupations to the report and the files.
    private const int MostPointsWithOccupations = 8;
    private const int LevelsShown = 8;

    private readonly string _unit = EnergyUnit(results.Study);
    private readonly double _quantum = results.Study.Trap.Energy;

    public string Headline => results.Status switch
    {
        null => "reference values",
        { Runs: var runs, State: var state } => $"{Name(state)}, {runs.Completed} of {runs.Total} runs done"
            + (runs.Failed > 0 ? $", {runs.Failed} failed" : "")
            + (state == SweepState.Completed ? "" : "; the averages are partial"),
    };

    public IEnumerable<Sheet> Sheets =>
        from row in Rows.Take(mostPoints)
        group row.Point by (row.Curve, row.Point.Reference.Kind, Diagonalised: row.Point.Reference.Exact is not null) into points
        from sheet in SheetsOf(points.Key.Curve, [.. points])
        select sheet;

    public IEnumerable<string> Footnotes
    {
        get
        {
            if (Rows.Count() - mostPoints is > 0 and var leftOut)
            {
                yield return $"{leftOut} more points are in summary.csv and results.json.";
            }

            if (results.Points.Any(point => point.Convergence is not null))
            {
                bool withThermometer = results.Points.Any(point => point.HasThermometer);
                yield return "78.91(12) is 78.91 ± 0.12, one standard error. \"off\" is the distance from the reference in error "
                    + "bars (σ), widened by what the reference leaves open. For the occupations, the largest difference Δp and "
                    + "the largest distance of any level are shown."
                    + (withThermometer ? " T_f is the fermions' temperature, T_th the thermometer's." : "");
            }
        }
    }

    private IEnumerable<(Curve Curve, PointOutcome Point)> Rows =>
        from curve in results.IsSimulated ? results.Curves : results.Systems from point in curve.Points select (curve, point);

    private Column TemperatureColumn => new($"T\n{_unit}", point => Short(point.Temperature));

    private static Sheet Tabulate(string title, string note, PointOutcome[] points, Column[] columns) => new(
        title, note, [.. columns.Select(column => column.Header)],
        [.. points.Select(point => columns.Select(column => column.Cell(point)).ToArray())]);

    private static string ReferenceName(PointOutcome point) =>
        point.Reference.Kind == ReferenceKind.Diagonalisation ? "exact" : "ideal";

    private static string Bars(double? distance, string sign) =>
        Format(distance, Math.Abs(distance ?? 0) < 99.95 ? $"{sign}0.0;-0.0;0.0" : $"{sign}0;-0");

    private IEnumerable<Sheet> SheetsOf(Curve curve, PointOutcome[] points)
    {
        yield return results.IsSimulated
            ? Tabulate($"{curve.MethodLabel}, {curve.SystemLabel}", ReferenceNote(points), points, [.. AverageColumns(points[0])])
            : Tabulate(curve.SystemLabel, ExactNote(points), points, [.. ReferenceColumns(points[0])]);
        bool hasSamples = points.Any(point => point.Convergence is not null);
        if (!results.IsSimulated || (hasSamples && results.Points.Count <= MostPointsWithOccupations))
        {
            yield return Occupations(points);
        }
    }

    private string ReferenceNote(PointOutcome[] points) => points[0].Reference.Kind switch
    {
        _ when !points[0].HasThermostat => "No reference: without a thermostat, T only sets the start.",
        ReferenceKind.IdealGas => "Reference: the ideal gas, which is exact here.",
        ReferenceKind.Diagonalisation => "Reference: exact diagonalisation.",
        ReferenceKind.NearlyIdealGas => "Reference: the ideal gas. σ allows for the weak force's energy"
            + (points.Select(point => point.PairEnergy).MaxBy(energy => Math.Abs(energy ?? 0)) is { } most
                ? $", {Significant(most, 2)} {_unit}."
                : "."),
        _ => "No reference: with this force the ideal gas is only an orientation.",
    };

    private string ExactNote(PointOutcome[] points) => points[0].Reference switch
    {
        { Exact: { } exact } =>
            $"Lowest levels ({_unit}): {string.Join(", ", exact.Levels.Select(level => Padded(level * _quantum, 7)))}.",
        { Kind: ReferenceKind.IdealGas } => "Without a force the ideal gas is exact.",
        { Kind: var kind } => string.Join(' ', points.Select(point => point.Reference.WhyNotExact).Distinct().Take(2))
            + (kind == ReferenceKind.NearlyIdealGas
                ? " The force is weak, so the ideal gas is close."
                : " The ideal gas is not the truth with this force."),
    };

    private IEnumerable<Column> AverageColumns(PointOutcome first)
    {
        IEnumerable<Column> Compared(string symbol, string itsUnit, Func<PointOutcome, Quantity> quantity, int digits) =>
        [
            new($"{symbol}\n{itsUnit}", point => Concise(quantity(point).Measured)),
            new($"{ReferenceName(first)}\n{itsUnit}", point => Padded(quantity(point).Reference, digits)),
            .. If(first.HasReference, new Column("off\nσ", point => Bars(quantity(point).Distance, "+"))),
        ];

        return
        [
            TemperatureColumn,
            new("runs\ndone", point => $"{point.CountRuns(RunState.Completed)}"),
            .. Compared("E", _unit, point => point.Energy, digits: 6),
            .. If(first.HasReference,
                new Column("max\n|Δp|", point => Format(point.OccupationResidual, "F4")),
                new Column("off\nσ", point => Bars(point.OccupationDistance, ""))),
            .. first.Method.IsCanonical
                ? Compared("C", "k_B", point => point.HeatCapacity, digits: 4)
                : [new Column($"T_f\n{_unit}", point => Concise(point.FermionTemperature))],
            .. If(first.HasThermometer, new Column($"T_th\n{_unit}", point => Concise(point.ThermometerTemperature))),
        ];
    }

    private IEnumerable<Column> ReferenceColumns(PointOutcome first)
    {
        bool exact = first.Reference.Kind == ReferenceKind.Diagonalisation;
        return
        [
            TemperatureColumn,
            new($"E ideal\n{_unit}", point => Padded(point.Energy.Ideal, 8)),
            .. If(exact,
                new Column($"E exact\n{_unit}", point => Padded(point.Energy.Exact, 8)),
                new Column($"truncation\n{_unit}", point => Format(point.Reference.Exact?.Truncation.Energy * _quantum, "0e0"))),
            new("C ideal\nk_B", point => Padded(point.HeatCapacity.Ideal, 5)),
            .. If(exact, new Column("C exact\nk_B", point => Padded(point.HeatCapacity.Exact, 5))),
        ];
    }

    /// <summary>The levels around the Fermi level, each measured row above its reference.</summary>
    private Sheet Occupations(PointOutcome[] points)
    {
        int lowest = Math.Max(0, points[0].Point.Fermions - LevelsShown / 2), listed = points.Min(at => at.Occupations.Count);
        int[] levels = [.. Enumerable.Range(Math.Min(lowest, listed - LevelsShown), LevelsShown)];
        string[] Row(string label, PointOutcome point, Func<Quantity, double?> value) =>
            [label, .. levels.Select(level => Format(value(point.Occupations[level]), "F4"))];
        string[][] RowsOf(PointOutcome point) => results.IsSimulated
            ? [Row(Short(point.Temperature), point, p => p.Measured?.Mean), Row(ReferenceName(point), point, p => p.Reference)]
            : [Row($"{Short(point.Temperature)} {ReferenceName(point)}", point, p => p.Reference)];

        return new Sheet(null, null, [$"T ({_unit})", .. levels.Select(level => $"p_{level}")], [.. points.SelectMany(RowsOf)]);
    }

    private static Column[] If(bool shown, params Column[] columns) => shown ? columns : [];

    private sealed record Column(string Header, Func<PointOutcome, string> Cell);
}
