using OrleansThermostat.Grains.Interfaces.Sweeps;
using OrleansThermostat.Physics.Judging;
using OrleansThermostat.Physics.Runs;
using OrleansThermostat.Physics.Statistics;

namespace OrleansThermostat.Reports.Results;

/// <summary>Gives a point's records with their long lists in a <see cref="Spool"/>.</summary>
internal static class Spooling
{
    public static PointResult Keep(this Spool spool, PointResult result) => result with
    {
        Averages = result.Averages is { } averages ? spool.Keep(averages) : null,
        Runs = Array.ConvertAll(result.Runs, run => run.Final is { } final ? run with { Final = spool.Keep(final) } : run),
        Trace = result.Trace is { } trace ? new(spool.Keep(trace.Initial), spool.Keep(trace.Final), spool.Keep(trace.Series)) : null,
    };

    public static Verdict Keep(this Spool spool, Verdict verdict) => verdict with
    {
        Comparisons = [.. verdict.Comparisons.Select(it => it with { Values = spool.Keep(it.Values), Axes = spool.KeepAxes(it.Axes) })],
    };

    private static Averages Keep(this Spool spool, Averages averages) => averages with
    {
        Occupations = spool.Keep(averages.Occupations),
        Positions = spool.Keep(averages.Positions),
        Density = spool.Keep(averages.Density),
        Shots = averages.Shots is { } shots ? shots with { Coordinates = spool.Keep(shots.Coordinates) } : null,
        Measurements = [.. averages.Measurements.Select(it => it with { Values = spool.Keep(it.Values), Axes = spool.KeepAxes(it.Axes) })],
    };

    private static Snapshot Keep(this Spool spool, Snapshot state) =>
        new(spool.Keep(state.Fermions), spool.Keep(state.Thermometer), spool.Keep(state.Occupations), state.Energy);

    private static Axis[] KeepAxes(this Spool spool, IReadOnlyList<Axis> axes) =>
        [.. axes.Select(axis => axis with { Values = spool.Keep(axis.Values) })];
}
