using OrleansThermostat.Physics.Judging;
using OrleansThermostat.Physics.Observables;
using OrleansThermostat.Reports.Results;
using static OrleansThermostat.Reports.Results.Notation;

namespace OrleansThermostat.Reports.Summaries;

/// <summary>The summary of a sweep over system.particles: one table of the sums over spin, and one of their sectors.</summary>
internal sealed class TotalSheets(SweepResults results, int mostRows)
{
    public const string Key =
        "μ is F(N) − F(N − 1), and Δμ, the addition energy, is μ(N + 1) − μ(N). A sector's probability includes its mirror image.";

    public const string KeyOfGroundStates = "μ is E(N) − E(N − 1), and Δμ, the addition energy, is μ(N + 1) − μ(N).";

    public const string KeyWithAForce = "μ − ideal is the separation energy.";

    public const string KeyInField = "M is the magnetisation −∂F/∂ħω_c, with the share of the spins.";

    private readonly string _unit = EnergyUnit(results.Study);

    private readonly Places _places = new(results.Study, [.. results.Totals.Select(total => total.Point)], _ => true);

    public Sheet[] All => [Totals(), Sectors()];

    /// <summary>If not, F would only repeat E, and there are no probabilities.</summary>
    private bool IsWarm => results.Study.Temperatures.Any(temperature => temperature > 0);

    private Sheet Totals()
    {
        (string, string)[] beyondIdeal =
            [($"E − ideal\n{_unit}", Observable.InteractionEnergy), ($"μ − ideal\n{_unit}", Observable.SeparationEnergy)];
        (string Header, string Name)[] columns =
        [
            ($"E\n{_unit}", Observable.Energy), ($"F\n{_unit}", Observable.FreeEnergy), ("S\nk_B", Observable.Entropy),
            ($"μ\n{_unit}", Observable.ChemicalPotential), ($"Δμ\n{_unit}", Observable.AdditionEnergy), ("M\n", Observable.Magnetisation),
            .. results.Points.Any(point => point.ShowsInteractionEnergy) ? beyondIdeal : [],
        ];

        // The energy's column stays while it is empty, as it is until every sector has a free energy.
        bool IsShown(string name) =>
            (IsWarm || name != Observable.FreeEnergy) && results.Totals.Any(total => total.Scalar(name) != default);
        columns = [columns[0], .. columns[1..].Where(column => IsShown(column.Name))];
        (string Header, Func<Total, string?> Cell)[] ofStates = [.. OfGroundStates()];
        string[] RowOf(Total total) =>
        [
            .. _places.CellsOf(total.Point), .. columns.Select(column => Cell(total.Scalar(column.Name), total.Doubts(column.Name))),
            .. ofStates.Select(column => column.Cell(total) ?? Missing),
        ];

        return new(
            "All spin sectors together", results.IsSimulated ? null : ExactNote(),
            [.. _places.Headers, .. columns.Select(column => column.Header), .. ofStates.Select(column => column.Header)],
            [.. results.Totals.Take(mostRows).Select(RowOf)],
            _places.Leading);
    }

    private IEnumerable<(string Header, Func<Total, string?> Cell)> OfGroundStates()
    {
        if (results is { IsSimulated: true, Study.HasGroundState: true })
        {
            yield return ("spin\n", total => total.Spin is { } spin ? StateLabel.Spell(spin) : null);
        }
        else if (!results.IsSimulated && results.Totals.Any(total => total.GroundState is not null))
        {
            yield return ($"ground\n{StateLabel.Symbols(results.Points[0])}", total => total.GroundStateName);
        }

        if (results.Points.Any(point => point.ShowsBias))
        {
            yield return ($"bias\n{_unit}", total => Format(total.Scalar(Observable.Energy).Bias, "G2"));
        }
    }

    /// <summary>How precise the exact energies are, and why any are missing.</summary>
    private string? ExactNote()
    {
        string?[] sentences =
        [
            results.Totals.Max(total => total.Scalar(Observable.FreeEnergy).Truncation) is { } largest
                ? $"The truncation of F is at most {Format(largest, "0e0")} {_unit}."
                : null,
            .. results.Points.Where(point => Known(point, Observable.Energy).Exact is null).Select(point => point.Reference.WhyNotExact)
                .Concat(results.Totals.Select(total => total.WhyNotExact)).OfType<string>().Distinct().Take(2),
        ];
        return string.Join(' ', sentences.OfType<string>()) is { Length: > 0 } note ? note : null;
    }

    private Sheet Sectors()
    {
        IEnumerable<string[]> rows =
            from total in results.Totals
            from sector in total.Sectors
            let point = sector.Outcome
            select (string[])
            [
                .. _places.CellsOf(total.Point).Take(_places.Leading), string.Join('+', point.System.Species),
                Cell(Known(point, Observable.Energy), point.Doubts(Observable.Energy)),
                Cell(Known(point, Observable.FreeEnergy), point.Doubts(Observable.FreeEnergy)),
                Cell(sector.Probability, total.Doubts(Observable.Probability)),
            ];
        string[] headers = [.. _places.Headers.Take(_places.Leading), "spins", $"E\n{_unit}", $"F\n{_unit}", "probability"];
        Range shown = IsWarm ? .. : ..^2;
        string file = results.IsSimulated ? "summary.csv" : "summary.csv, which the option --out writes";
        return new(
            "The sectors", $"Without the Zeeman energy. Their other results are in {file}.",
            headers[shown], [.. rows.Take(mostRows).Select(row => row[shown])], _places.Leading + 1);
    }

    private static Quantity Known(PointOutcome point, string name) =>
        point.System.IsFree ? point.Scalar(name) with { Exact = point.Scalar(name).Ideal } : point.Scalar(name);

    private string Cell(Quantity value, bool isDoubted) =>
        results.IsSimulated ? Concise(value.Measured, isDoubted) : Padded(value.Exact, 6);
}
