using OrleansThermostat.Grains.Interfaces.Studies;
using OrleansThermostat.Grains.Interfaces.Sweeps;
using OrleansThermostat.Physics.Judging;
using OrleansThermostat.Physics.Observables;
using OrleansThermostat.Physics.Systems;
using OrleansThermostat.Reports.Results;
using static OrleansThermostat.Reports.Results.Notation;

namespace OrleansThermostat.Reports.Summaries;

/// <summary>A table as plain text. A header's unit follows a line break, and the leading columns say which row is which.</summary>
internal sealed record Sheet(string? Title, string? Note, IReadOnlyList<string> Headers, IReadOnlyList<string[]> Rows, int Leading = 1)
{
    /// <summary>Whether a column says nothing without the one to its left.</summary>
    public bool LeansLeft(int column) => Headers[column].Split('\n')[0] is "ideal" or "exact" or "reference" or "off";
}

/// <summary>The results at a glance, in words and tables that the console and the report share.</summary>
/// <param name="results">What to summarise.</param>
/// <param name="mostPoints">Further points are left to summary.csv.</param>
internal sealed class Summary(SweepResults results, int mostPoints)
{
    // Larger sweeps leave their occupations to the report and the files.
    private const int MostPointsWithOccupations = 8;
    private const int LevelsShown = 8;
    private const int Decimals = 4;

    private readonly SummaryColumns _columns = new(results.Study);
    private readonly string _unit = EnergyUnit(results.Study);

    public string Headline => results.Status switch
    {
        null => "reference values",
        { Runs: var runs, State: var state } => $"{Name(state)}, {runs.Completed} of {runs.Total} runs done"
            + (runs.Failed > 0 ? $", {runs.Failed} failed" : "")
            + (state == SweepState.Completed ? "" : "; the averages are partial"),
    };

    public string System => new SystemFacts(results.Study, results.Points).Everything;

    /// <summary>One table for each method, since their columns differ.</summary>
    public IEnumerable<Sheet> Sheets => results.Totals.Count > 0
        ? new TotalSheets(results, mostPoints).All
        : results.DistinctPoints.Take(mostPoints).GroupBy(point => point.Method).SelectMany(points => SheetsOf([.. points]));

    public IEnumerable<string> Footnotes
    {
        get
        {
            if (results.DistinctPoints.Count() - mostPoints is > 0 and var leftOut)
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

            if (results.Machines.Skip(1).Any())
            {
                yield return "Several builds or kinds of machine computed this sweep, so a rerun need not give the same bits.";
            }

            foreach (Citation source in results.Points.Select(point => point.Reference.PublishedHere?.Source).OfType<Citation>().Distinct())
            {
                yield return $"Published: {source.Credit}";
            }
        }
    }

    private static string NoteOnReference(PointOutcome point) => point.Reference.Kind switch
    {
        _ when point.Method.WhyNoReference is { } reason => $"No reference: {reason}.",
        ReferenceKind.IdealGas => "Reference: the ideal gas, which is exact here.",
        ReferenceKind.Diagonalisation => "Reference: exact diagonalisation.",
        ReferenceKind.TwoBody => "Reference: the two-body equation.",
        ReferenceKind.NearlyIdealGas => "Reference: the ideal gas, which lacks the weak force's energy. So E has no σ.",
        _ => "No exact reference is known for this system.",
    };

    private static string ReferenceNote(PointOutcome[] points) => points.Select(NoteOnReference).Distinct().ToArray() is [var only] ? only
        : "The reference, where there is one, is " + string.Join(", or ", points.Select(point => point.Reference.Kind switch
        {
            ReferenceKind.IdealGas => "the ideal gas without a force",
            ReferenceKind.Diagonalisation => "exact diagonalisation",
            ReferenceKind.TwoBody => "the two-body equation",
            ReferenceKind.NearlyIdealGas => "the ideal gas beside a weak force",
            _ => null,
        }).OfType<string>().Distinct()) + ".";

    /// <summary>Explains the columns that the tables have.</summary>
    private string Key()
    {
        PointOutcome[] points = [.. results.Points.Where(point => point.Convergence is not null)];
        bool hasDoubts = Sheets.SelectMany(sheet => sheet.Rows).SelectMany(row => row)
            .Any(cell => cell.EndsWith(Doubt, StringComparison.Ordinal));
        (Func<PointOutcome, bool> Applies, string Sentences)[] parts =
        [
            (_ => true, "78.91(12) is 78.91 ± 0.12, one standard error."),
            (_ => hasDoubts, $"{Doubt} marks a number that may be further off than it looks: see the warnings."),
            (point => point.ShowsInteractionEnergy, "E − ideal is the interaction energy: what the forces add to the ideal gas's energy."),
        ];
        (Func<PointOutcome, bool> Applies, string Sentences)[] ofCurves =
        [
            (point => point.HasReference(Observable.Energy),
                "\"off\" is the distance from the reference in error bars (σ), widened by what the reference leaves open; "
                + "a point that has not converged gets none."),
            (point => point.ShowsOccupations && point.HasReference(Observable.Occupations),
                "For the occupations, the largest difference Δp and the largest distance of any level are shown."),
            (point => point.Gives(Observable.FermionTemperature) && point.ReadsFermions, "T_f is the fermions' temperature."),
            (point => point.ReadsThermometer, "T_th is the thermometer's."),
            (point => point.Gives(Observable.MeanFieldEnergy),
                "E is corrected for correlations, and is neither exact nor a bound. * marks a mean-field value, which is not corrected."),
            (point => point.IsSoftened,
                "E* is that of determinants which a softened force has cooled, and lies above the energy that collapse gives."),
            (point => point.Find(Observable.HeatCapacityFromEnergies) is not null,
                "ΔE/ΔT is the mean heat capacity between the neighbouring temperatures, from the corrected energies."),
            (point => point.Find(Observable.Entropy) is not null, "F is the free energy, and S the entropy."),
            (point => point.System.Trap.HasField, "M is the orbital magnetisation, −∂F/∂ħω_c."),
        ];
        (Func<PointOutcome, bool> Applies, string Sentences)[] ofTotals =
        [
            (point => point.Temperature > 0, TotalSheets.Key),
            (_ => results.Study.Temperatures is [0], TotalSheets.KeyOfGroundStates),
            (point => point.ShowsInteractionEnergy, TotalSheets.KeyWithAForce),
            (point => point.System.Trap.HasField, TotalSheets.KeyInField),
        ];
        const string OfBias = "\"bias\" is how far the method may leave E off, however long it runs.";
        parts = [.. parts, .. results.Totals.Count > 0 ? ofTotals : ofCurves, (point => point.ShowsBias, OfBias)];
        return string.Join(' ', parts.Where(part => points.Any(part.Applies)).Select(part => part.Sentences));
    }

    /// <summary>What single results say of themselves, once for all their points.</summary>
    private IEnumerable<string> Notes() =>
        from point in results.Points
        from observable in point.Observables
        where observable.Note is not null
        group point by observable.Note into points
        select $"{WarningGroup.Describe(results, points)}: {points.Key}";

    private IEnumerable<Sheet> SheetsOf(PointOutcome[] points)
    {
        var places = new Places(
            results.Study, [.. points.Select(point => point.Point)],
            key => key != SweptKeys.Method && (results.IsSimulated || key.DescribesSystem || key == SweptKeys.Temperature));
        bool isOneSystem = points.DistinctBy(point => (point.System, point.Trap)).Count() == 1;
        Column[] columns = results.IsSimulated ? _columns.OfAverages(points) : _columns.OfReferences(points, withGround: !isOneSystem);
        yield return new(
            results.IsSimulated ? points[0].Method.Name : null,
            results.IsSimulated ? ReferenceNote(points) : ExactNote(points, isOneSystem),
            [.. places.Headers, .. columns.Select(column => column.Header)],
            [.. points.Select(point => places.CellsOf(point.Point).Concat(columns.Select(column => column.Cell(point))).ToArray())],
            places.Leading);
        bool isOneCurve = isOneSystem && points.DistinctBy(point => point.Temperature).Count() == points.Length;
        PointOutcome[] occupied = [.. points.Where(point => point.ShowsOccupations)];
        bool isShort = occupied.Any(point => point.Convergence is not null) && points.Length <= MostPointsWithOccupations;
        if (isOneCurve && (!results.IsSimulated || isShort))
        {
            yield return Occupations(occupied);
        }
    }

    private string ExactNote(PointOutcome[] points, bool isOneSystem) => string.Join(' ', (
        from alike in points.GroupBy(point => (point.Reference.Kind, Solved: point.Reference.Levels.Count > 0))
        let levels = alike.First().Reference.Levels.Select(level => Padded(level * points[0].Trap.Energy, 7))
        select alike.Key switch
        {
            { Kind: ReferenceKind.IdealGas } when !alike.Key.Solved || !alike.First().ReadsFermions =>
                "Without a force the ideal gas is exact.",
            { Solved: true, Kind: var kind } => (kind == ReferenceKind.TwoBody ? "By the two-body equation. " : "")
                + (isOneSystem ? $"Lowest levels ({_unit}): {string.Join(", ", levels)}." : "The lowest levels are in results.json.")
                + string.Concat(alike.Where(point => point.Reference.Few is not null).Select(point => $" {point.Reference.WhyNotExact}")
                    .OrderByDescending(reason => reason.Length).Take(1)),
            { Kind: var kind } => string.Join(' ', alike.Select(point => point.Reference.WhyNotExact).Distinct().Take(2))
                + (kind == ReferenceKind.NearlyIdealGas
                    ? " The force is weak, so the ideal gas is close."
                    : " The ideal gas is not the truth with this force."),
        }).Distinct());

    /// <summary>The levels around the Fermi level, each measured row above its reference.</summary>
    private Sheet Occupations(PointOutcome[] points)
    {
        FermionSystem system = points[0].System;
        int lowest = system.Dimensions == 1 ? Math.Max(0, system.Species.Max() - LevelsShown / 2) : 0;
        int[] levels = [.. Enumerable.Range(Math.Min(lowest, points.Min(at => at.Occupations.Count) - LevelsShown), LevelsShown)];
        string[][] RowsOf(PointOutcome point, string reference)
        {
            Quantity[] shown = [.. levels.Select(level => point.Occupations[level])];
            IEnumerable<string> measured = shown.Select(p => Fixed(p.Measured, Decimals, point.Doubts(Observable.Occupations)));
            IEnumerable<string> known = shown.Select(p => Format(p.Reference, $"F{Decimals}"));
            string temperature = Short(point.TypedTemperature);
            return results.IsSimulated ? [[temperature, .. measured], [reference, .. known]] : [[$"{temperature} {reference}", .. known]];
        }

        string Mark(int level) => points.Any(point => level >= point.Find(Observable.Occupations)!.Corrected?.Count)
            ? "*"
            : SummaryColumns.Mark(points, Observable.Occupations);
        return new Sheet(
            null, null, [$"T ({Unit(results.Study, SweptKeys.Temperature)})", .. levels.Select(level => $"p_{level}{Mark(level)}")],
            [.. points.SelectMany(point => RowsOf(point, SummaryColumns.ReferenceName([point], Observable.Occupations)))]);
    }
}
