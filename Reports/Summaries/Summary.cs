using OrleansThermostat.Grains.Interfaces.Sweeps;
using OrleansThermostat.Physics.Judging;
using OrleansThermostat.Physics.Observables;
using OrleansThermostat.Physics.Systems;
using OrleansThermostat.Reports.Results;
using static OrleansThermostat.Reports.Results.Notation;

namespace OrleansThermostat.Reports.Summaries;

/// <summary>A table as plain text. A header's unit follows a line break.</summary>
internal sealed record Sheet(string? Title, string? Note, IReadOnlyList<string> Headers, IReadOnlyList<string[]> Rows)
{
    /// <summary>Whether a column says nothing without the one to its left.</summary>
    public bool LeansLeft(int column) => Headers[column].Split('\n')[0] is "ideal" or "exact" or "off";
}

/// <summary>The results at a glance, in words and tables that the console and the report share.</summary>
/// <param name="results">What to summarise.</param>
/// <param name="mostPoints">Further points are left to summary.csv.</param>
internal sealed class Summary(SweepResults results, int mostPoints)
{
    // Larger sweeps leave their occupations to the report and the files.
    private const int MostPointsWithOccupations = 8;
    private const int LevelsShown = 8;

    private readonly SummaryColumns _columns = new(results.Study);
    private readonly string _unit = EnergyUnit(results.Study);

    public string Headline => results.Status switch
    {
        null => "reference values",
        { Runs: var runs, State: var state } => $"{Name(state)}, {runs.Completed} of {runs.Total} runs done"
            + (runs.Failed > 0 ? $", {runs.Failed} failed" : "")
            + (state == SweepState.Completed ? "" : "; the averages are partial"),
    };

    public IEnumerable<Sheet> Sheets => results.Totals.Count > 0 ? new TotalSheets(results, mostPoints).All :
        from row in Rows.Take(mostPoints)
        group row.Point by (row.Curve, row.Point.Reference.Kind, Solved: row.Point.Reference.Levels.Count > 0) into points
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

            if (Key() is { Length: > 0 } key)
            {
                yield return key;
            }

            foreach (string note in results.Totals.Count > 0 ? [] : Notes())
            {
                yield return note;
            }

            foreach (Citation source in results.Points.Select(point => point.Reference.PublishedHere?.Source).OfType<Citation>().Distinct())
            {
                yield return $"Published: {source.Credit}";
            }
        }
    }

    private IEnumerable<(Curve Curve, PointOutcome Point)> Rows =>
        from curve in results.DistinctCurves from point in curve.Points select (curve, point);

    private static Sheet Tabulate(string title, string note, PointOutcome[] points, Column[] columns) => new(
        title, note, [.. columns.Select(column => column.Header)],
        [.. points.Select(point => columns.Select(column => column.Cell(point)).ToArray())]);

    private static string ReferenceNote(PointOutcome point) => point.Reference.Kind switch
    {
        _ when point.Method.WhyNoReference is { } reason => $"No reference: {reason}.",
        ReferenceKind.IdealGas => "Reference: the ideal gas, which is exact here.",
        ReferenceKind.Diagonalisation => "Reference: exact diagonalisation.",
        ReferenceKind.TwoBody => "Reference: the two-body equation.",
        ReferenceKind.NearlyIdealGas => "Reference: the ideal gas, which lacks the weak force's energy. So E has no σ.",
        _ => "No exact reference is known for this system.",
    };

    /// <summary>Explains the columns that the tables have.</summary>
    private string Key()
    {
        PointOutcome[] points = [.. results.Points.Where(point => point.Convergence is not null)];
        (Func<PointOutcome, bool> Applies, string Sentences)[] parts =
        [
            (_ => true, "78.91(12) is 78.91 ± 0.12, one standard error."),
            (point => point.Doubts(Observable.FreeEnergy) || point.Scalar(Observable.HeatCapacityFromEnergies).Measured is { Error: null }
                || results.Totals.Any(total => total.Doubts(Observable.FreeEnergy)),
                $"{Doubt} marks a number that may be further off than it looks: see the warnings."),
        ];
        (Func<PointOutcome, bool> Applies, string Sentences)[] ofCurves =
        [
            (point => point.HasReference(Observable.Energy),
                "\"off\" is the distance from the reference in error bars (σ), widened by what the reference leaves open; "
                + "a point that has not converged gets none."),
            (point => point.HasReference(Observable.Occupations),
                "For the occupations, the largest difference Δp and the largest distance of any level are shown."),
            (point => point.Gives(Observable.FermionTemperature) && point.ReadsFermions, "T_f is the fermions' temperature."),
            (point => point.ReadsThermometer, "T_th is the thermometer's."),
            (point => point.Gives(Observable.MeanFieldEnergy),
                "E is corrected for correlations, and is neither exact nor a bound. * marks a mean-field value, which is not corrected."),
            (point => point.IsSoftened,
                "E* is that of determinants which a softened force has cooled, and lies above the energy that collapse gives."),
            (point => point.Find(Observable.HeatCapacityFromEnergies) is not null,
                "ΔE/ΔT is the mean heat capacity between the neighbouring temperatures, from the corrected energies."),
            (point => point.Find(Observable.FreeEnergy) is not null, "F is the free energy, and S the entropy."),
            (point => point.System.Rotation != 0, "M is the orbital magnetisation, −∂F/∂ħω_c."),
        ];
        parts = [.. parts, .. results.Totals.Count > 0 ? [(_ => true, TotalSheets.Key)] : ofCurves];
        return string.Join(' ', parts.Where(part => points.Any(part.Applies)).Select(part => part.Sentences));
    }

    /// <summary>What single results say of themselves, once for all their points.</summary>
    private IEnumerable<string> Notes() =>
        from point in results.Points
        from observable in point.Observables
        where observable.Note is not null
        group Short(point.Temperature) by observable.Note into temperatures
        select $"At T = {string.Join(", ", temperatures.Distinct())} {_unit}: {temperatures.Key}";

    private IEnumerable<Sheet> SheetsOf(Curve curve, PointOutcome[] points)
    {
        yield return results.IsSimulated
            ? Tabulate($"{curve.MethodLabel}, {curve.SystemLabel}", ReferenceNote(points[0]), points, _columns.OfAverages(points))
            : Tabulate(curve.SystemLabel, ExactNote(points), points, _columns.OfReferences(points));
        bool hasSamples = points.Any(point => point.Convergence is not null);
        if (!results.IsSimulated || (hasSamples && results.Points.Count <= MostPointsWithOccupations))
        {
            yield return Occupations(points);
        }
    }

    private string ExactNote(PointOutcome[] points) => points[0].Reference switch
    {
        { Levels.Count: > 0, Levels: var levels, Kind: var kind } => (kind == ReferenceKind.TwoBody ? "By the two-body equation. " : "")
            + $"Lowest levels ({_unit}): {string.Join(", ", levels.Select(level => Padded(level * points[0].Trap.Energy, 7)))}.",
        { Kind: ReferenceKind.IdealGas } => "Without a force the ideal gas is exact.",
        { Kind: var kind } => string.Join(' ', points.Select(point => point.Reference.WhyNotExact).Distinct().Take(2))
            + (kind == ReferenceKind.NearlyIdealGas
                ? " The force is weak, so the ideal gas is close."
                : " The ideal gas is not the truth with this force."),
    };

    /// <summary>The levels around the Fermi level, each measured row above its reference.</summary>
    private Sheet Occupations(PointOutcome[] points)
    {
        FermionSystem system = points[0].System;
        int lowest = system.Dimensions == 1 ? Math.Max(0, system.Species.Max() - LevelsShown / 2) : 0;
        int[] levels = [.. Enumerable.Range(Math.Min(lowest, points.Min(at => at.Occupations.Count) - LevelsShown), LevelsShown)];
        string[] Row(string label, PointOutcome point, Func<Quantity, double?> value, string doubt = "") =>
            [label, .. levels.Select(level => value(point.Occupations[level]) is { } p ? Format(p, "F4") + doubt : Missing)];
        string[][] RowsOf(PointOutcome point, string reference) => results.IsSimulated
            ? [Row(Short(point.Temperature), point, p => p.Measured?.Mean, point.IsDoubted ? Doubt : ""), Row(
                reference, point, p => p.Reference)]
            : [Row($"{Short(point.Temperature)} {reference}", point, p => p.Reference)];

        string Mark(int level) => points.Any(point => level >= point.Find(Observable.Occupations)!.Corrected?.Count)
            ? "*"
            : SummaryColumns.Mark(points, Observable.Occupations);
        return new Sheet(
            null, null, [$"T ({_unit})", .. levels.Select(level => $"p_{level}{Mark(level)}")],
            [.. points.SelectMany(point => RowsOf(point, SummaryColumns.ReferenceName(point, Observable.Occupations)))]);
    }
}
