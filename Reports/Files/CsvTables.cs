using System.Globalization;
using CsvHelper;
using OrleansThermostat.Grains.Interfaces.Sweeps;
using OrleansThermostat.Physics.Statistics;
using OrleansThermostat.Physics.Thermostats;
using OrleansThermostat.Reports.Results;
using Cell = (string Header, object? Value);

namespace OrleansThermostat.Reports.Files;

/// <summary>The results as tidy tables, with the same columns for every sweep and each unit at the end of its header.</summary>
/// <remarks>No cell holds users' text or needs quotes, which numpy would not read. A missing value is an empty cell.</remarks>
internal sealed class CsvTables(SweepResults results)
{
    private static readonly CsvWriterOptions Dialect = new() { NewLine = "\n" };

    private readonly string _energy = InHeader(results.Study.Trap.EnergyUnit);
    private readonly string _length = InHeader(results.Study.Trap.LengthUnit);
    private readonly string _time = InHeader(results.Study.Trap.TimeUnit);

    public void WriteSummary(Stream stream) => Write(stream, _ => 1, (point, _) =>
    [
        ("runs_completed", point.CountRuns(RunState.Completed)),
        ("runs_failed", point.CountRuns(RunState.Failed)),
        ("reference", Notation.Name(point.Reference.Kind)),
        .. Compared("energy", _energy, point.Energy),
        ("energy_distance_sigma", point.Energy.Distance),
        .. Compared("heat_capacity", "_kB", point.HeatCapacity),
        ("heat_capacity_distance_sigma", point.HeatCapacity.Distance),
        ("occupation_largest_residual", point.OccupationResidual),
        ("occupation_distance_sigma", point.OccupationDistance),
        .. Measured("fermion_temperature", _energy, point.FermionTemperature),
        .. Measured("thermometer_temperature", _energy, point.ThermometerTemperature),
        ("samples", point.Convergence?.Samples),
        ("autocorrelation_time_samples", point.Convergence?.AutocorrelationTime),
        ("effective_samples", point.Convergence?.EffectiveSamples),
        ("r_hat", point.Convergence?.RHat),
        ("warnings", string.Join(' ', point.Warnings.Select(warning => Notation.Name(warning.Kind)))),
    ]);

    public void WriteOccupations(Stream stream) => Write(stream, point => point.Occupations.Count, (point, level) =>
        [("level", level), .. Compared("occupation", "", point.Occupations[level])]);

    public void WriteDensity(Stream stream) => Write(stream, point => point.Density.Count, (point, i) =>
        [($"position{_length}", point.Positions[i]), .. Compared("density", $"_per{_length}", point.Density[i])]);

    public void WriteTimeSeries(Stream stream) => Write(stream, point => point.Series.Count, (point, i) =>
    {
        SeriesRow? row = point.Series.ElementAtOrDefault(i);
        double? cycles = point.Method.LengthUnit == LengthUnit.Cycles ? row?.Length : null;

        // Single precision is ample for a thinned series, and halves the largest file.
        return
        [
            ("replica", point.TraceReplica),
            ("sample", cycles is null ? row?.Length : null),
            ("time_cycles", cycles),
            ($"time{_time}", cycles * results.Study.Trap.Cycle),
            ($"energy{_energy}", (float?)row?.Energy),
            ($"fermion_temperature{_energy}", (float?)row?.FermionTemperature),
            ($"fermion_temperature_running{_energy}", (float?)row?.RunningFermionTemperature),
            ($"thermometer_temperature{_energy}", (float?)row?.ThermometerTemperature),
            ($"thermometer_temperature_running{_energy}", (float?)row?.RunningThermometerTemperature),
            ("p0", (float?)row?.P0),
            ("p3", (float?)row?.P3),
            ("p6", (float?)row?.P6),
        ];
    });

    /// <summary>Such as "_fm_per_c": numpy drops from a header whatever an identifier cannot hold.</summary>
    private static string InHeader(string unit) =>
        "_" + unit.Replace("1/", "per_", StringComparison.Ordinal).Replace("/", "_per_", StringComparison.Ordinal)
            .Replace(' ', '_');

    private static Cell[] Measured(string name, string unit, Estimate? estimate) =>
        [($"{name}{unit}", estimate?.Mean), ($"{name}_error{unit}", estimate?.Error)];

    private static Cell[] Compared(string name, string unit, Quantity quantity) =>
    [
        .. Measured(name, unit, quantity.Measured),
        ($"{name}_ideal{unit}", quantity.Ideal),
        ($"{name}_exact{unit}", quantity.Exact),
    ];

    private static string Spell(object? value) => value switch
    {
        double number when !double.IsFinite(number) => "",
        float number when !float.IsFinite(number) => "",
        _ => Convert.ToString(value, CultureInfo.InvariantCulture) ?? "",
    };

    private Cell[] Keys(PointOutcome point) =>
    [
        ("method", point.Method.Name),
        ("fermions", point.Point.Fermions),
        ("strength_hbar_omega", point.Point.Strength),
        ("coupling_oscillator_units", point.Point.Coupling),
        ("gain", point.Point.Gain),
        ($"temperature{_energy}", point.Temperature),
    ];

    /// <summary>The headers are those of the first point's row 0, which must be given even if it has no rows.</summary>
    private void Write(Stream stream, Func<PointOutcome, int> rows, Func<PointOutcome, int, Cell[]> row)
    {
        using var csv = CsvWriter.Create(stream, Dialect, leaveOpen: true);
        csv.WriteHeader([.. Keys(results.Points[0]).Concat(row(results.Points[0], 0)).Select(cell => cell.Header)]);
        foreach (PointOutcome point in results.Points)
        {
            string[] keys = [.. Keys(point).Select(cell => Spell(cell.Value))];
            for (int i = 0; i < rows(point); i++)
            {
                csv.WriteRecord([.. keys, .. row(point, i).Select(cell => Spell(cell.Value))]);
            }
        }
    }
}
