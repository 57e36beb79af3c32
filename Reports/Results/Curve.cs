using OrleansThermostat.Grains.Interfaces.Studies;
using OrleansThermostat.Physics.Systems;
using OrleansThermostat.Physics.Thermostats;
using OrleansThermostat.Physics.Units;

namespace OrleansThermostat.Reports.Results;

/// <summary>The points of a sweep that differ only in one key: mostly the temperature, and then from cold to hot.</summary>
internal sealed class Curve(Study study, IReadOnlyList<PointOutcome> points, SweptKey along)
{
    public IReadOnlyList<PointOutcome> Points => points;

    public SweptKey Along => along;

    public Method Method => points[0].Method;

    /// <summary>That of its first point, as are the units.</summary>
    public FermionSystem System => points[0].System;

    public TrapUnits Trap => points[0].Trap;

    /// <summary>Such as "N = 4, V0 = 0.8": the fermions, and the other keys of the system where the study sweeps them.</summary>
    public string SystemLabel => Join([FermionsLabel, .. Swept(key => key.DescribesSystem && !SaysFermions(key))]);

    /// <summary>Such as "N = 4", or "2D, N = 3+3".</summary>
    public string FermionsLabel => SystemFacts.Fermions(points);

    /// <summary>What tells it from the other curves of its system, such as "thermometer, gain = 0.002".</summary>
    public string MethodLabel => Join([Method.Name, .. Swept(key => !key.DescribesSystem && key != SweptKeys.Method)]);

    /// <summary>What tells it from all other curves.</summary>
    public string Label => Join([MethodLabel, .. Swept(key => key.DescribesSystem)]);

    /// <summary>The same as briefly as a legend needs it: the method is named only if it is swept, or nothing else is.</summary>
    public string Legend => Join(Swept(_ => true)) is { Length: > 0 } label ? label : Method.Name;

    /// <summary>The curves along a key. Physical values differ from trap to trap, so they are told apart as they were typed.</summary>
    public static Curve[] Of(Study study, IEnumerable<PointOutcome> points, SweptKey along) =>
    [
        .. points.GroupBy(point => study.Label(point.Point, key => key != along)).Select(curve =>
            new Curve(study, [.. curve.OrderBy(point => along.NumberAt(point.Point) ?? point.System.Fermions)], along)),
    ];

    /// <summary>The part of it that has such points; null if there are none.</summary>
    public Curve? Where(Func<PointOutcome, bool> keeps) => points.Any(keeps) ? new(study, [.. points.Where(keeps)], along) : null;

    /// <summary>Such as "T = 4 K": what tells a point from the curve's others.</summary>
    public string PlaceOf(PointOutcome point) => along.LabelAt(study, point.Point) ?? Method.Name;

    private static string Join(IEnumerable<string> parts) => string.Join(", ", parts);

    private static bool SaysFermions(SweptKey key) =>
        key.Name is "system.dimensions" or "system.particles" or "system.species" or "system.fermions";

    private IEnumerable<string> Swept(Func<SweptKey, bool> only) =>
        SweptKeys.All.Where(key => key != along && key.IsSweptIn(study) && only(key))
            .Select(key => key.LabelAt(study, points[0].Point)).OfType<string>();
}
