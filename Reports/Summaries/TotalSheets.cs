using OrleansThermostat.Grains.Interfaces.Studies;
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

    private readonly string _unit = EnergyUnit(results.Study);

    private readonly SweptKey[] _keys =
    [
        .. SweptKeys.All.Where(key => key != Total.ParticlesKey && key.IsSweptIn(results.Study) && key.Has(results.Totals[0].Point)),
    ];

    public Sheet[] All => [Totals(), Sectors()];

    private IEnumerable<string> Place => ["N", .. _keys.Select(key => key.Symbol == "" ? key.Name : key.Symbol)];

    private IEnumerable<string> PlaceOf(Total total) =>
        [$"{total.Particles}", .. _keys.Select(key => key.LabelAt(results.Study, total.Point)?.Split(" = ")[^1] ?? Missing)];

    private Sheet Totals()
    {
        (string Header, string Name)[] columns =
        [
            ($"E\n{_unit}", Observable.Energy), ($"F\n{_unit}", Observable.FreeEnergy), ("S\nk_B", Observable.Entropy),
            ($"μ\n{_unit}", Total.ChemicalPotential), ($"Δμ\n{_unit}", Total.AdditionEnergy),
        ];
        columns = [.. columns.Where(column => results.Totals.Any(total => total.Scalar(column.Name) != default))];
        return new(
            "All spin sectors together", results.Temperatures is [var only] ? $"At T = {Short(only)} {_unit}." : "",
            [.. Place, .. columns.Select(column => column.Header)],
            [
                .. results.Totals.Take(mostRows).Select(total =>
                    PlaceOf(total).Concat(columns.Select(column => Cell(total.Scalar(column.Name), total.Doubts(column.Name)))).ToArray()),
            ]);
    }

    private Sheet Sectors()
    {
        IEnumerable<string[]> rows =
            from total in results.Totals
            from sector in total.Sectors
            let point = sector.Outcome
            select (string[])
            [
                .. PlaceOf(total), string.Join('+', point.System.Species), Cell(Known(point, Observable.Energy), point.IsDoubted),
                Cell(Known(point, Observable.FreeEnergy), point.Doubts(Observable.FreeEnergy)),
                Cell(sector.Probability, total.Doubts(Observable.FreeEnergy)),
            ];
        return new(
            "The sectors", "Without the Zeeman energy. Their other results are in summary.csv.",
            [.. Place, "spins", $"E\n{_unit}", $"F\n{_unit}", "probability"], [.. rows.Take(mostRows)]);
    }

    private static Quantity Known(PointOutcome point, string name) =>
        point.System.IsFree ? point.Scalar(name) with { Exact = point.Scalar(name).Ideal } : point.Scalar(name);

    private string Cell(Quantity value, bool isDoubted) =>
        results.IsSimulated ? Concise(value.Measured, isDoubted) : Padded(value.Exact, 6);
}
