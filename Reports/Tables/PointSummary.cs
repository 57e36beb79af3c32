using OrleansThermostat.Physics.Judging;
using OrleansThermostat.Physics.Observables;
using OrleansThermostat.Physics.Statistics;
using OrleansThermostat.Reports.Files;
using OrleansThermostat.Reports.Results;

namespace OrleansThermostat.Reports.Tables;

/// <summary>A point's row of the summary: every single number that results.json has of it, with its marks.</summary>
internal sealed class PointSummary(PointOutcome point, KeyColumns keys, bool hasOwnTrap)
{
    private readonly ColumnUnit _energy = ColumnUnit.Named(point.Trap.EnergyUnit);
    private readonly Convergence? _convergence = point.Convergence;

    public TablePart Row => new(Rows: 1,
    [
        .. keys.AroundSummary(point.Point, ReleasedColumns.Summary(point)),
        ReleasedColumns.Convergence("acceptance", _convergence?.Acceptance),
        ReleasedColumns.Convergence("log_weight_spread", _convergence?.LogWeightSpread),
        TableColumn.InCsvAlone(
            "mean_field", string.Join(' ', point.Observables.Where(it => it.IsMeanField).Select(it => ResultColumns.Stem(it.Name)))),
        .. Scalars(ReleasedFields.Later(point)).SelectMany(Values),
        .. Scalars(point.Observables).SelectMany(Marks),
        .. ((TableColumn[])[.. FurtherConvergence(), .. Rest(), .. Exactness(), .. Published(), .. Trap()]).Select(it => it.Appended()),
        .. Shots(),
    ]);

    private static IEnumerable<Comparison> Scalars(IEnumerable<Comparison> results) => results.Where(result => result.Axes.Count == 0);

    private IEnumerable<TableColumn> Values(Comparison scalar) =>
        ResultColumns.OfScalar(scalar, point.Trap).Select(column => ReleasedColumns.IsAppended(scalar) ? column.Appended() : column);

    private IEnumerable<TableColumn> Marks(Comparison scalar)
    {
        var columns = ResultColumns.Of(scalar, point.Trap);
        TableColumn meanField = columns.Flag("mean_field", scalar.IsMeanField, $"{columns.Name}_") with { Header = null };

        // The temperatures' released columns have no references.
        IEnumerable<TableColumn> references = scalar.Values[0].Reference is null ? [] : columns.References.Select(it => it.Appended());
        return [.. references, .. ResultColumns.MarksOfScalar(scalar, point.Trap, point.Doubts(scalar.Name)), meanField];
    }

    private IEnumerable<TableColumn> FurtherConvergence()
    {
        (TableColumn Column, double? Value)[] optional =
        [
            Optional("spread_between_samples", ColumnUnit.None, _convergence?.SpreadBetweenSamples),
            Optional("clipped_energy", _energy, _convergence?.ClippedEnergy * point.Trap.Energy),
            Optional("overlap", ColumnUnit.None, _convergence?.Overlap),
        ];
        return
        [
            ReleasedColumns.Convergence("degrees_of_freedom", _convergence?.DegreesOfFreedom),
            .. optional.Where(entry => entry.Value is not null).Select(entry => entry.Column),
        ];

        static (TableColumn, double?) Optional(string name, ColumnUnit unit, double? value) =>
            (unit.Constant(name, $"convergence/{name}", value), value);
    }

    private TableColumn[] Rest()
    {
        var rest = new ResultColumns("occupation_rest", "occupations/rest", ColumnUnit.None, _ => point.Rest);
        return [rest.Measured[0], .. rest.References];
    }

    private IEnumerable<TableColumn> Exactness()
    {
        TableColumn whyNot = TableColumn.Constant(header: null, "why_not_exact", "why_not_exact", point.Reference.WhyNotExact);
        IEnumerable<TableColumn> truncation =
            from estimate in point.Truncation
            select ColumnUnit.Of(point.Trap, estimate.Dimension)
                .Constant($"truncation_{estimate.Name}", $"truncation/{estimate.Name}", estimate.Value);
        return [.. truncation, whyNot];
    }

    private TableColumn[] Published() => point.Reference.PublishedHere is not { } published ? [] :
    [
        _energy.Constant("published_energy", "published/energy", published.In(point.Trap).Mean),
        _energy.Constant("published_energy_error", "published/error", published.In(point.Trap).Error),
        TableColumn.Constant(header: null, "published_source", "published/source", published.Source.Credit),
    ];

    private TableColumn[] Shots() =>
        point.Shots is { Count: var count } ? [TableColumn.Constant(Observable.Shots, Observable.Shots, count).Appended()] : [];

    private TableColumn[] Trap() => !hasOwnTrap ? [] :
    [
        _energy.Constant("hbar_omega", "trap/hbar_omega", point.BareTrap.Energy),
        ColumnUnit.Named(point.Trap.LengthUnit).Constant("oscillator_length", "trap/oscillator_length", point.BareTrap.Length),
        ColumnUnit.Named(point.Trap.TimeUnit).Constant("cycle", "trap/cycle", point.BareTrap.Cycle),
    ];
}
