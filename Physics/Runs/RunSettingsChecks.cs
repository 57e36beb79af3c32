using System.Numerics;
using OrleansThermostat.Physics.Dynamics;
using OrleansThermostat.Physics.Observables;
using OrleansThermostat.Physics.Packets;
using OrleansThermostat.Physics.Systems;
using OrleansThermostat.Physics.Walks;
using static System.FormattableString;

namespace OrleansThermostat.Physics.Runs;

/// <summary>The ranges of a run's settings. The kernel checks no bounds, so nothing reaches it without passing here.</summary>
internal static class RunSettingsChecks
{
    private const int MostWalkPairs = 16_384;
    private const double ShortestWalkStep = 1e-6;

    /// <exception cref="ArgumentException">Names every setting that is outside its range.</exception>
    public static RunSettings Validated(this RunSettings settings)
    {
        ArgumentNullException.ThrowIfNull(settings);
        string problems = string.Join(" ", Problems(settings));
        return problems.Length == 0 ? settings : throw new ArgumentException(problems, nameof(settings));
    }

    public static IEnumerable<string> Problems(RunSettings settings) =>
        Broken(SystemRules(settings.System))
            .Concat(settings.System.Forces.Select(force => force.ProblemIn(settings.System)).OfType<string>())
            .Concat(Broken(DynamicsRules(settings)))
            .Concat(Broken(SamplingRules(settings)));

    private static IEnumerable<string> Broken((bool Holds, string Rule)[] rules) =>
        rules.Where(rule => !rule.Holds).Select(rule => rule.Rule);

    private static (bool, string)[] SystemRules(FermionSystem system) =>
    [
        (system.Dimensions is >= 1 and <= 3, "system.dimensions must be 1, 2 or 3."),
        (system.Species.Count is >= 1 and <= FermionSystem.MaxSpecies,
            $"system.species must list 1 to {FermionSystem.MaxSpecies} species."),
        (system.Species.All(count => count is >= 1 and <= FermionSystem.MaxPerSpecies) && system.Fermions <= FermionSystem.MaxFermions,
            $"Fermions must number 1 to {FermionSystem.MaxPerSpecies} in each species, and at most {FermionSystem.MaxFermions} in all."),
    ];

    private static (bool, string)[] DynamicsRules(RunSettings settings)
    {
        (FermionSystem system, Thermometer thermometer, NumericalSettings numerics) = settings.Dynamics;
        int fewestPackets = settings.Method.HasFeedback && system.IsPapers ? 1 : 0;
        return
        [
            (settings.Temperature is >= RunSettings.MinTemperature and <= RunSettings.MaxTemperature,
                Invariant($"Temperature must be from {RunSettings.MinTemperature} to {RunSettings.MaxTemperature}.")),
            (system.IsPapers || !settings.Method.HasFeedback,
                "The method 'thermometer' takes only one species in one dimension, with one Gaussian force. "
                + "Use the method 'collapse' or 'correlated'."),
            (thermometer.Packets >= fewestPackets && thermometer.Packets <= RunSettings.MaxThermometerPackets,
                $"Thermometer.Packets must be from {fewestPackets} to {RunSettings.MaxThermometerPackets}."),
            (IsPositive(thermometer.MassRatio) && IsPositive(thermometer.OmegaRatio),
                "Thermometer.MassRatio and OmegaRatio must be positive."),
            (double.IsFinite(thermometer.Coupling) && IsAtLeastZero(thermometer.Gain ?? 0),
                "Thermometer needs a finite Coupling and a Gain of 0 or more."),
            (IsPositive(numerics.Tolerance) && IsAtLeastZero(numerics.Barrier) && IsAtLeastZero(numerics.MetricShift),
                "Numerics needs a positive Tolerance, and a Barrier and a MetricShift of 0 or more."),
            (IsStartFor(settings.StartFermions, system.Species.Sum(count => (long)count)),
                "StartFermions must be empty, or one finite packet with Re α > 0 for each."),
            (!settings.HasThermometer || IsStartFor(settings.StartThermometer, thermometer.Packets),
                "StartThermometer must be empty, or one finite packet with Re α > 0 for each."),
        ];
    }

    private static (bool, string)[] SamplingRules(RunSettings settings)
    {
        int mostLevels = LayoutChoice.MostLevels(settings.System);
        string? obstacle = settings.Method.IsCorrelated ? WalkDefaults.Obstacle(settings.Walk, settings.System) : null;
        return
        [
            (IsAtLeastZero(settings.BurnIn ?? 0), "BurnIn must be 0 or more."),
            (settings.Levels is not { } levels || (levels >= 1 && levels <= mostLevels), $"run.levels must be from 1 to {mostLevels}."),
            (settings.LabelWidth is null or >= 0.1 and <= 10, "collapse.width must be from 0.1 to 10 oscillator lengths."),
            (settings.Walk.Step is null or >= ShortestWalkStep and <= 1, Invariant($"walk.step must be from {ShortestWalkStep:0e0} to 1.")),
            (settings.Walk.Pairs is null or >= 1 and <= MostWalkPairs, $"walk.pairs must be from 1 to {MostWalkPairs}."),
            (settings.Walk.Every is null or >= 1, "walk.every must be at least 1."),
            (obstacle is null, obstacle ?? ""),
        ];
    }

    private static bool IsPositive(double value) => value is > 0 and < double.PositiveInfinity;

    private static bool IsAtLeastZero(double value) => value == 0 || IsPositive(value);

    private static bool IsStartFor(IReadOnlyList<Packet> start, long count) =>
        (start.Count == 0 || start.Count == count)
        && start.All(packet => packet.Alpha.Real > 0 && Complex.IsFinite(packet.Alpha + packet.Beta + packet.BetaY + packet.BetaZ));
}
