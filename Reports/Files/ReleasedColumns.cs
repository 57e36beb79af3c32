using OrleansThermostat.Grains.Interfaces.Sweeps;
using OrleansThermostat.Physics.Observables;
using OrleansThermostat.Reports.Results;
using Cell = (string Header, object? Value);

namespace OrleansThermostat.Reports.Files;

/// <summary>The columns that scripts rely on, by name and by place. Whatever came later follows them.</summary>
internal static class ReleasedColumns
{
    /// <summary>How many of a study's key columns open a released table. Its further keys follow the released values.</summary>
    public const int Keys = 6;

    public static bool IsTable(string observable) => observable is Observable.Occupations or Observable.Density;

    /// <summary>Null where the column is named after its observable.</summary>
    public static string? ValueName(string observable) => observable == Observable.Occupations ? "occupation" : null;

    public static Cell[] Summary(PointOutcome point, Columns columns) =>
    [
        ("runs_completed", point.CountRuns(RunState.Completed)),
        ("runs_failed", point.CountRuns(RunState.Failed)),
        ("reference", Notation.Name(point.Reference.Kind)),
        .. Columns.Compared("energy", columns.Energy, point.Energy),
        ("energy_distance_sigma", point.Energy.Distance),
        .. Columns.Compared("heat_capacity", "_kB", point.HeatCapacity),
        ("heat_capacity_distance_sigma", point.HeatCapacity.Distance),
        ("occupation_largest_residual", point.OccupationResidual),
        ("occupation_distance_sigma", point.OccupationDistance),
        .. Columns.Measured("fermion_temperature", columns.Energy, point.FermionTemperature),
        .. Columns.Measured("thermometer_temperature", columns.Energy, point.ThermometerTemperature),
        ("samples", point.Convergence?.Samples),
        ("autocorrelation_time_samples", point.Convergence?.AutocorrelationTime),
        ("effective_samples", point.Convergence?.EffectiveSamples),
        ("r_hat", point.Convergence?.RHat),
        ("warnings", string.Join(' ', point.Warnings.Select(warning => Notation.Name(warning.Kind)))),
    ];

    /// <summary>Single precision is ample for a thinned series, and halves the largest file.</summary>
    public static Cell[] Moment(PointOutcome point, SeriesRow? row, Columns columns)
    {
        double? cycles = point.Method.Length.InCycles(row?.Length);
        return
        [
            ("replica", point.TraceReplica),
            ("sample", cycles is null ? row?.Length : null),
            ("time_cycles", cycles),
            ($"time{columns.Time}", cycles * point.Trap.Cycle),
            ($"energy{columns.Energy}", (float?)row?.Energy),
            ($"fermion_temperature{columns.Energy}", (float?)row?.FermionTemperature),
            ($"fermion_temperature_running{columns.Energy}", (float?)row?.RunningFermionTemperature),
            ($"thermometer_temperature{columns.Energy}", (float?)row?.ThermometerTemperature),
            ($"thermometer_temperature_running{columns.Energy}", (float?)row?.RunningThermometerTemperature),
            ("p0", (float?)row?.P0),
            ("p3", (float?)row?.P3),
            ("p6", (float?)row?.P6),
        ];
    }
}
