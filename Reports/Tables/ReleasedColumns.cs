using OrleansThermostat.Grains.Interfaces.Sweeps;
using OrleansThermostat.Physics.Judging;
using OrleansThermostat.Physics.Observables;
using OrleansThermostat.Reports.Results;

namespace OrleansThermostat.Reports.Tables;

/// <summary>The columns that scripts rely on, by name and by place. Whatever came later follows them.</summary>
internal static class ReleasedColumns
{
    /// <summary>How many of a study's key columns open a released table. Its further keys follow the released values.</summary>
    public const int Keys = 6;

    public static bool IsTable(string observable) => observable is Observable.Occupations or Observable.Density;

    /// <summary>Whether a released sweep gains this result, whose columns or table must then follow those that it had.</summary>
    public static bool IsAppended(Comparison result) =>
        result.Name is Observable.InteractionEnergy or Observable.SeparationEnergy || result.Name == Observable.SpeciesDensity(axis: null);

    /// <summary>Null where the column is named after its observable.</summary>
    public static string? ValueName(string observable) => observable == Observable.Occupations ? "occupation" : null;

    public static TableColumn[] Summary(PointOutcome point)
    {
        var ofEnergy = ColumnUnit.Named(point.Trap.EnergyUnit);
        ResultColumns Scalar(string name, ColumnUnit unit) => new(name, name, unit, _ => point.Scalar(name));

        ResultColumns energy = Scalar(Observable.Energy, ofEnergy), heat = Scalar(Observable.HeatCapacity, ColumnUnit.Boltzmann);
        return
        [
            TableColumn.Constant("runs_completed", "runs_completed", point.CountRuns(RunState.Completed)),
            TableColumn.Constant("runs_failed", "runs_failed", point.CountRuns(RunState.Failed)),
            TableColumn.Constant("reference", "reference", Notation.Name(point.Reference.Kind)),
            .. energy.Compared, energy.Distance,
            .. heat.Compared, heat.Distance,
            ColumnUnit.None.Constant("occupation_largest_residual", "occupations/largest_residual", point.OccupationResidual),
            ColumnUnit.Sigma.Constant("occupation_distance", "occupations/distance", point.OccupationDistance),
            .. Scalar(Observable.FermionTemperature, ofEnergy).Measured,
            .. Scalar(Observable.ThermometerTemperature, ofEnergy).Measured,
            Convergence("samples", point.Convergence?.Samples),
            Convergence("autocorrelation_time", point.Convergence?.AutocorrelationTime) with { Header = "autocorrelation_time_samples" },
            Convergence("effective_samples", point.Convergence?.EffectiveSamples),
            Convergence("r_hat", point.Convergence?.RHat),
            .. WarningColumns.Of(point.Warnings),
        ];
    }

    public static TableColumn Convergence(string name, object? value) => TableColumn.Constant(name, $"convergence/{name}", value);

    /// <summary>Single precision is ample for a thinned series, and halves the largest file.</summary>
    public static TableColumn[] Series(PointOutcome point)
    {
        double? Cycles(SeriesRow row) => point.Method.Length.InCycles(row.Length);
        TableColumn Of(string name, ColumnUnit unit, Func<SeriesRow, object?> value) =>
            unit.Column(name, field: null, row => value(point.Series[row]));

        (ColumnUnit energy, ColumnUnit none) = (ColumnUnit.Named(point.Trap.EnergyUnit), ColumnUnit.None);
        return
        [
            Of("replica", none, _ => point.TraceReplica),
            Of("sample", none, row => Cycles(row) is null ? row.Length : null),
            Of("time_cycles", none, row => Cycles(row)),
            Of("time", ColumnUnit.Named(point.Trap.TimeUnit), row => Cycles(row) * point.Trap.Cycle),
            Of("energy", energy, row => (float?)row.Energy),
            Of("fermion_temperature", energy, row => (float?)row.FermionTemperature),
            Of("fermion_temperature_running", energy, row => (float?)row.RunningFermionTemperature),
            Of("thermometer_temperature", energy, row => (float?)row.ThermometerTemperature),
            Of("thermometer_temperature_running", energy, row => (float?)row.RunningThermometerTemperature),
            Of("p0", none, row => (float?)row.P0),
            Of("p3", none, row => (float?)row.P3),
            Of("p6", none, row => (float?)row.P6),
        ];
    }
}
