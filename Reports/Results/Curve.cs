using OrleansThermostat.Grains.Interfaces.Studies;
using OrleansThermostat.Physics.Thermostats;
using static System.FormattableString;

namespace OrleansThermostat.Reports.Results;

/// <summary>The points of a sweep that differ only in temperature, from cold to hot.</summary>
internal sealed class Curve(Study study, IReadOnlyList<PointOutcome> points)
{
    public IReadOnlyList<PointOutcome> Points => points;

    public Method Method => points[0].Method;

    public (int Fermions, double Strength) System => (Keys.Fermions, Keys.Strength);

    /// <summary>Such as "N = 4, V0 = 0.8"; the strength only where the study sweeps it.</summary>
    public string SystemLabel => Join(Invariant($"N = {Keys.Fermions}"), Strength);

    /// <summary>What tells it from the other curves of its system, such as "thermometer, gain = 0.002".</summary>
    public string MethodLabel => Join(
        Keys.Method,
        study.Couplings.Length > 1 && Keys.Coupling is { } coupling ? Invariant($"W0 = {coupling:G4}") : null,
        study.Gains.Length > 1 && Keys.Gain is { } gain ? Invariant($"gain = {gain:G4}") : null);

    /// <summary>What tells it from all other curves.</summary>
    public string Label => Join(MethodLabel, study.Fermions.Length > 1 ? SystemLabel : Strength);

    private SweepPoint Keys => points[0].Point;

    private string? Strength => study.Strengths.Length > 1 ? Invariant($"V0 = {Keys.Strength:G5}") : null;

    private static string Join(params string?[] parts) => string.Join(", ", parts.OfType<string>());
}
