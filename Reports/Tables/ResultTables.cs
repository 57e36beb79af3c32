using OrleansThermostat.Grains.Interfaces.Keys;
using OrleansThermostat.Grains.Interfaces.Studies;
using OrleansThermostat.Physics.Ensembles.FewBody;
using OrleansThermostat.Physics.Judging;
using OrleansThermostat.Physics.Observables;
using OrleansThermostat.Reports.Results;

namespace OrleansThermostat.Reports.Tables;

/// <summary>The one definition of a sweep's tidy tables, for the CSV files and for Python.</summary>
internal sealed class ResultTables(SweepResults results)
{
    private const string Points = "points";
    private const string Totals = "totals";

    private readonly KeyColumns _keys = new(results.Study);

    public IEnumerable<Table> All
    {
        get
        {
            bool sweepsTrap = SweptTraps.Key.Swept!.IsSweptIn(results.Study);
            yield return new("summary", Points, results.Points.Select(point => new PointSummary(point, _keys, sweepsTrap).Row));

            IEnumerable<Comparison> profiles = results.Points.SelectMany(point => point.Observables).Where(result => result.Axes.Count > 0);
            ILookup<bool, Table> byLateness = profiles.DistinctBy(profile => profile.Name)
                .ToLookup(ReleasedColumns.IsAppended, profile => new ProfileTable(results, _keys, profile).Table);
            foreach (Table table in byLateness[false])
            {
                yield return table;
            }

            yield return new("timeseries", Entries: null, results.Points.Select(Series));
            if (results.Totals.Count > 0)
            {
                yield return new(Totals, Totals, results.Totals.Select(Sum)) { Stem = "total" };
                yield return new("sectors", Totals, results.Totals.Select(Sectors))
                {
                    Loops = [new(StudyKeys.Species, "sectors")],
                    Stem = Observable.Probability,
                };
            }

            if (results.Points.Any(point => point.Spectrum.Count > 0))
            {
                yield return new("levels", Points, results.Points.Select(Levels)) { Loops = [new("state", "levels")], Stem = "level" };
                yield return new("spectrum", Points, results.Points.Select(Spectrum))
                {
                    Loops = [new("state", "spectrum")],
                    Stem = "spectrum",
                };
            }

            foreach (Table table in byLateness[true])
            {
                yield return table;
            }

            if (results.Points.Any(point => point.Shots is not null))
            {
                yield return new(Observable.Shots, Entries: null, results.Points.Select(Shots));
            }
        }
    }

    private static ResultColumns Probability(string name, string field, Func<int, Quantity> valueAt) =>
        new(name, $"sectors/{field}/{Observable.Probability}", ColumnUnit.None, valueAt);

    private static TableColumn[] Exactness(Total total) =>
    [
        .. total.Observables.SelectMany(result => ResultColumns.Of(result, total.Trap).Truncation),
        .. total.Point.Temperature == 0 ? [ColumnUnit.None.Constant("spin", "spin", total.Spin)] : (TableColumn[])[],
        .. from label in StateLabel.Of(total.Sectors[0].Outcome)
           where total.GroundState is not null
           let value = label.OfGroundState(total.GroundState!)
           select ColumnUnit.None.Constant($"ground_state_{label.Name}", $"ground_state/{label.Name}", value),
        TableColumn.Constant(header: null, "why_not_exact", "why_not_exact", total.WhyNotExact),
    ];

    private TablePart Series(PointOutcome point) => new(point.Series.Count, _keys.Around(point.Point, ReleasedColumns.Series(point)));

    private TablePart Shots(PointOutcome point) => point.Shots is not { } shots ? new(Rows: 0, []) : new(shots.Rows,
    [
        .. _keys.Around(point.Point, []),
        ColumnUnit.None.Column("shot", field: null, row => shots.ShotOf(row)),
        ColumnUnit.None.Column(ProfileTable.SpeciesIndex, field: null, row => shots.SpeciesOf(row)),
        .. from axis in Enumerable.Range(0, point.System.Dimensions)
           select ColumnUnit.Named(point.Trap.LengthUnit)
               .Column($"{Observable.AxisNames[axis]}", field: null, row => shots.Coordinate(row, axis)),
    ]);

    private TablePart Levels(PointOutcome point) => new(point.Spectrum.Count,
    [
        .. _keys.Around(point.Point, []),
        ColumnUnit.None.Column("state", "#0", state => state),
        ColumnUnit.Named(point.Trap.EnergyUnit).Column("level_energy", "levels/#0", state => point.Spectrum[state].Energy),
    ]);

    private TablePart Spectrum(PointOutcome point)
    {
        TableColumn Column(string name, ColumnUnit unit, Func<Level, double?> value) =>
            unit.Column(name, $"spectrum/#0/{name}", state => value(point.Spectrum[state]));

        var energy = ColumnUnit.Named(point.Trap.EnergyUnit);
        return new(point.Spectrum.Count,
        [
            .. _keys.Around(point.Point, []),
            ColumnUnit.None.Column("state", "#0", state => state),
            Column("energy", energy, level => level.Energy),
            .. StateLabel.Of(point).Select(label => Column(label.Name, ColumnUnit.None, label.OfLevel)),
            Column("centre_of_mass_quanta", ColumnUnit.None, level => level.CentreQuanta),
            Column("truncation", energy, level => level.Truncation),
        ]);
    }

    private TablePart Sum(Total total)
    {
        // Python has the probabilities in the table of the sectors.
        ResultColumns[] probabilities =
        [
            .. total.Sectors.Select((sector, index) =>
                Probability($"probability_excess_{total.Particles % 2 + 2 * index}", $"{index}", _ => sector.Probability)),
        ];
        static TableColumn InCsvAlone(TableColumn column) => column with { Name = null };

        IEnumerable<TableColumn> OfResult(Comparison result) => ResultColumns.OfScalar(result, total.Trap)
            .Select(column => result.Name == Observable.Magnetisation || ReleasedColumns.IsAppended(result) ? column.Appended() : column)
            .Concat(ResultColumns.MarksOfScalar(result, total.Trap, total.Doubts(result.Name)));

        return new(Rows: 1,
        [
            .. _keys.OfTotal(total),
            .. total.Observables.SelectMany(OfResult),
            .. probabilities.SelectMany(probability => probability.Measured).Select(InCsvAlone),
            .. probabilities.SelectMany(probability => probability.References).Select(column => InCsvAlone(column).Appended()),
            .. WarningColumns.Of(total.Warnings),
            .. Exactness(total).Select(column => column.Appended()),
        ]);
    }

    private TablePart Sectors(Total total)
    {
        ResultColumns probability = Probability(Observable.Probability, "#0", sector => total.Sectors[sector].Probability);
        bool isDoubted = total.Sectors[0].Probability.Measured is not null && total.Doubts(Observable.Probability);
        TableColumn[] marks = [probability.Bias, probability.Flag("doubted", isDoubted, $"{Observable.Probability}_")];
        string Species(int sector) => string.Join('+', total.Sectors[sector].Outcome.System.Species);

        return new(total.Sectors.Count,
        [
            .. _keys.OfTotal(total),
            new("species", StudyKeys.Species, "sectors/#0/species", Species) { IsKey = true },
            .. probability.Compared,
            .. results.IsSimulated ? marks : [],
            .. probability.Truncation,
        ]);
    }
}
