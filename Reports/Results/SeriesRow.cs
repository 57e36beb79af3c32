using OrleansThermostat.Grains.Interfaces.Sweeps;
using OrleansThermostat.Physics.Dynamics;
using OrleansThermostat.Physics.Ensembles;
using OrleansThermostat.Physics.Runs;
using OrleansThermostat.Physics.Units;

namespace OrleansThermostat.Reports.Results;

/// <summary>One moment of a run, with its excitations read as temperatures. Energies are in the study's unit.</summary>
/// <remarks>A running temperature is that of the running mean energy, as in the averages.</remarks>
internal sealed record SeriesRow(
    double Length,
    double Energy,
    double? FermionTemperature,
    double? RunningFermionTemperature,
    double? ThermometerTemperature,
    double? RunningThermometerTemperature,
    double P0,
    double P3,
    double P6)
{
    public static IReadOnlyList<SeriesRow> Of(PointResult result, RunSettings settings, TrapUnits trap)
    {
        double unit = trap.Energy;
        IdealGas? gas = settings is { System.IsPapers: true, IsGroundState: false } ? new(settings.System.Fermions) : null;
        Thermometer? thermometer = settings.ReadThermometer;
        double? Reading(double excitation) => thermometer?.Reading(excitation) * unit;
        SeriesRow Row(Moment moment) => new(
            moment.Length,
            moment.Energy * unit,
            gas?.Temperature(moment.FermionExcitation) * unit,
            gas?.Temperature(moment.MeanFermionExcitation) * unit,
            Reading(moment.ThermometerExcitation),
            Reading(moment.MeanThermometerExcitation),
            moment.P0,
            moment.P3,
            moment.P6);

        // The last moments of a run that blew up may have no temperature.
        static bool IsWhole(Moment moment) => double.IsFinite(moment.MeanFermionExcitation);
        IReadOnlyList<Moment> series = result.Trace?.Series ?? [];
        return Spool.Map(series.All(IsWhole) ? series : [.. series.TakeWhile(IsWhole)], Row);
    }
}
