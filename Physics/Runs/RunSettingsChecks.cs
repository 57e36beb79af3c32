using System.Numerics;
using OrleansThermostat.Physics.Dynamics;
using OrleansThermostat.Physics.Packets;
using static System.FormattableString;

namespace OrleansThermostat.Physics.Runs;

/// <summary>The ranges of a run's settings. The kernel checks no bounds, so nothing reaches it without passing here.</summary>
internal static class RunSettingsChecks
{
    /// <exception cref="ArgumentException">Names every setting that is outside its range.</exception>
    public static RunSettings Validated(this RunSettings settings)
    {
        ArgumentNullException.ThrowIfNull(settings);
        (_, PairForce force, Thermometer thermometer, NumericalSettings numerics) = settings.Dynamics;
        int fewestPackets = settings.Method.HasFeedback ? 1 : 0;
        (bool Holds, string Rule)[] rules =
        [
            (settings.Fermions is >= 1 and <= RunSettings.MaxFermions, $"Fermions must be from 1 to {RunSettings.MaxFermions}"),
            (settings.Temperature is >= RunSettings.MinTemperature and <= RunSettings.MaxTemperature,
                Invariant($"Temperature must be from {RunSettings.MinTemperature} to {RunSettings.MaxTemperature}")),
            (double.IsFinite(force.Strength) && IsPositive(force.Range), "Interaction needs a finite Strength and a positive Range"),
            (thermometer.Packets >= fewestPackets && thermometer.Packets <= RunSettings.MaxThermometerPackets,
                $"Thermometer.Packets must be from {fewestPackets} to {RunSettings.MaxThermometerPackets}"),
            (IsPositive(thermometer.MassRatio) && IsPositive(thermometer.OmegaRatio),
                "Thermometer.MassRatio and OmegaRatio must be positive"),
            (double.IsFinite(thermometer.Coupling) && IsAtLeastZero(thermometer.Gain ?? 0),
                "Thermometer needs a finite Coupling and a Gain of 0 or more"),
            (IsPositive(numerics.Tolerance) && IsAtLeastZero(numerics.Barrier) && IsAtLeastZero(numerics.MetricShift),
                "Numerics needs a positive Tolerance, and a Barrier and a MetricShift of 0 or more"),
            (IsAtLeastZero(settings.BurnIn ?? 0), "BurnIn must be 0 or more"),
            (IsStartFor(settings.StartFermions, settings.Fermions),
                "StartFermions must be empty, or one finite packet with Re α > 0 for each"),
            (!settings.Method.HasThermometer || IsStartFor(settings.StartThermometer, thermometer.Packets),
                "StartThermometer must be empty, or one finite packet with Re α > 0 for each"),
        ];
        string broken = string.Join("; ", rules.Where(rule => !rule.Holds).Select(rule => rule.Rule));
        return broken.Length == 0 ? settings : throw new ArgumentException(broken + ".", nameof(settings));
    }

    private static bool IsPositive(double value) => value is > 0 and < double.PositiveInfinity;

    private static bool IsAtLeastZero(double value) => value == 0 || IsPositive(value);

    private static bool IsStartFor(IReadOnlyList<Packet> start, int count) =>
        (start.Count == 0 || start.Count == count)
        && start.All(packet => packet.Alpha.Real > 0 && Complex.IsFinite(packet.Alpha) && Complex.IsFinite(packet.Beta));
}
