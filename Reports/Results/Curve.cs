using OrleansThermostat.Grains.Interfaces.Studies;
using OrleansThermostat.Physics.Forces;
using OrleansThermostat.Physics.Systems;
using OrleansThermostat.Physics.Thermostats;
using OrleansThermostat.Physics.Units;

namespace OrleansThermostat.Reports.Results;

/// <summary>The points of a sweep that differ only in temperature, from cold to hot.</summary>
internal sealed class Curve(Study study, IReadOnlyList<PointOutcome> points)
{
    public IReadOnlyList<PointOutcome> Points => points;

    public Method Method => points[0].Method;

    public FermionSystem System => points[0].System;

    public TrapUnits Trap => points[0].Trap;

    /// <summary>Such as "N = 4, V0 = 0.8": the fermions, and the other keys of the system where the study sweeps them.</summary>
    public string SystemLabel => Join([FermionsLabel, .. Swept(key => key.DescribesSystem && !SaysFermions(key))]);

    /// <summary>The same with the forces, for a figure that must stand by itself. The paper's system goes without saying.</summary>
    public string FullSystemLabel =>
        System.IsPapers || System.ActiveForces.Count > 2
            ? SystemLabel
            : Join([FermionsLabel, .. Swept(key => key.Row.DefinesUnits), .. System.Bare.ActiveForces.Select(Describe), .. Field]);

    /// <summary>Such as "N = 4", or "2D, N = 3+3".</summary>
    public string FermionsLabel => (System.Dimensions == 1 ? "" : $"{System.Dimensions}D, ") + $"N = {string.Join('+', System.Species)}";

    /// <summary>What tells it from the other curves of its system, such as "thermometer, gain = 0.002".</summary>
    public string MethodLabel => Join([Method.Name, .. Swept(key => !key.DescribesSystem && key != SweptKeys.Method)]);

    /// <summary>What tells it from all other curves.</summary>
    public string Label => Join([MethodLabel, .. Swept(key => key.DescribesSystem)]);

    private string[] Field => Total.FieldKey.LabelAt(study, points[0].Point) is { } label ? [label] : [];

    private static string Describe(IForce force) =>
        Join(force.Parameters.Select(number => $"{number.Symbol} = {Notation.Short(number.Value)}"));

    private static string Join(IEnumerable<string> parts) => string.Join(", ", parts);

    private static bool SaysFermions(SweptKey key) =>
        key.Name is "system.dimensions" or "system.particles" or "system.species" or "system.fermions";

    private IEnumerable<string> Swept(Func<SweptKey, bool> only) =>
        SweptKeys.All.Where(key => key != SweptKeys.Temperature && key.IsSweptIn(study) && only(key))
            .Select(key => key.LabelAt(study, points[0].Point)).OfType<string>();
}
