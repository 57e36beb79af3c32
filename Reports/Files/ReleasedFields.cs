using System.Text.Json;
using OrleansThermostat.Physics.Judging;
using OrleansThermostat.Physics.Observables;
using OrleansThermostat.Physics.Statistics;
using OrleansThermostat.Reports.Results;

namespace OrleansThermostat.Reports.Files;

/// <summary>Where the released results.json departs from what the observables alone would give: its order, and a few extras.</summary>
internal static class ReleasedFields
{
    private static readonly string[] Leading = [Observable.Occupations, Observable.Energy, Observable.HeatCapacity, Observable.Density];
    private static readonly string[] Following = [Observable.FermionTemperature, Observable.ThermometerTemperature];

    /// <summary>A simulated point has a heat capacity only if its method measures one.</summary>
    public static IEnumerable<Comparison> BeforeLevels(PointOutcome point, bool isSimulated) =>
        Named(point, Leading.Where(name => name != Observable.HeatCapacity || point.Gives(name) || !isSimulated));

    public static IEnumerable<Comparison> AfterLevels(PointOutcome point) => Named(point, Following).Concat(Later(point));

    /// <summary>The observables that have no released field or column.</summary>
    public static IEnumerable<Comparison> Later(PointOutcome point) =>
        point.Observables.Where(observable => !Leading.Contains(observable.Name) && !Following.Contains(observable.Name));

    /// <summary>A density's axis keeps its name where it is a radius, so that one script reads it in any dimension.</summary>
    public static string AxisName(Axis axis) => axis.Name == "radius" ? "position" : axis.Name;

    public static void WriteOccupationExtras(Utf8JsonWriter json, PointOutcome point, bool isSimulated)
    {
        if (isSimulated)
        {
            json.Number("largest_residual", point.OccupationResidual);
            json.Number("distance", point.OccupationDistance);
        }

        if (point.Quanta is { } quanta)
        {
            json.Numbers("quanta", quanta.SelectMany(level => level).Select(n => (double?)n), [quanta.Length, point.System.Dimensions]);
        }

        json.Object("rest", () =>
        {
            json.NumberIfAny("mean", point.Rest.Measured?.Mean);
            json.Number("ideal", point.Rest.Ideal);
            json.NumberIfAny("exact", point.Rest.Exact);
        });
    }

    private static IEnumerable<Comparison> Named(PointOutcome point, IEnumerable<string> names) =>
        names.Select(point.Find).OfType<Comparison>();
}
