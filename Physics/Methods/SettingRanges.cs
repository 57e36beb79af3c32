using System.Numerics;
using OrleansThermostat.Physics.Dynamics;
using OrleansThermostat.Physics.Packets;
using OrleansThermostat.Physics.Plans;
using OrleansThermostat.Physics.Problems;
using OrleansThermostat.Physics.Runs;
using OrleansThermostat.Physics.Systems;
using static OrleansThermostat.Physics.Problems.SettingName;

namespace OrleansThermostat.Physics.Methods;

/// <summary>The ranges of a run's settings. The kernel checks no bounds, so nothing reaches it without passing here.</summary>
internal static class SettingRanges
{
    public const int MostWalkPairs = 16_384;
    public const double ShortestWalkStep = 1e-6;
    public const double NarrowestLabel = 0.1;
    public const double WidestLabel = 10;

    // The highest frequency over the lowest. A walk's steps must resolve the one, and its length follows the other.
    private const double LargestAspect = 100;

    // ω_c = 20 ω.
    public const double FastestRotation = 0.9951;

    // In quanta of the slower mode, 1 − |ν|. The ideal gas in a field is summed state by state.
    public const double HottestInAField = 50;

    /// <exception cref="ArgumentException">Names every setting that is outside its range.</exception>
    public static RunSettings Validated(this RunSettings settings)
    {
        ArgumentNullException.ThrowIfNull(settings);
        string problems = string.Join(" ", Problems(settings));
        return problems.Length == 0 ? settings : throw new ArgumentException(problems, nameof(settings));
    }

    public static IEnumerable<Problem> Problems(RunSettings settings) =>
        [.. OfPhysics(settings), .. settings.Method.ProblemsWith(settings), .. OfSampling(settings)];

    /// <summary>Those that no other method would mend.</summary>
    public static IEnumerable<Problem> WithAnyMethod(RunSettings settings) => [.. OfPhysics(settings), .. OfSampling(settings)];

    /// <summary>The margin is for the rounding of the frequencies' conversion.</summary>
    public static bool AllowsAspectOf(Trap trap) => trap.Aspect <= LargestAspect * (1 + 1e-9);

    public static IEnumerable<Problem> OfThermometer(Thermometer thermometer, IReadOnlyList<Packet> start) => Broken(
        (thermometer.Packets is >= 0 and <= RunSettings.MaxThermometerPackets,
            new($"{ThermometerPackets} must be from 0 to {RunSettings.MaxThermometerPackets}.")),
        (IsPositive(thermometer.MassRatio) && IsPositive(thermometer.OmegaRatio), new($"{MassRatio} and {OmegaRatio} must be positive.")),
        (double.IsFinite(thermometer.Coupling) && IsAtLeastZero(thermometer.Gain ?? 0),
            new($"{SettingName.Coupling} must be finite, and {Gain} 0 or more.")),
        (IsStartFor(start, thermometer.Packets), new($"{StartThermometer} must be empty, or one finite packet with Re α > 0 for each.")));

    private static IEnumerable<Problem> OfPhysics(RunSettings settings) =>
    [
        .. OfSystem(settings.System),
        .. settings.System.Forces.Select(force => force.ProblemIn(settings.System.Dimensions)).OfType<Problem>(),
        .. settings.System.Trap.HasField ? OfField(settings.System, settings.Temperature) : [],
    ];

    private static IEnumerable<Problem> OfSystem(FermionSystem system) => Broken(
        (system.Dimensions is >= 1 and <= 3, new($"{Dimensions} must be 1, 2 or 3.")),
        ((system.Dimensions > 1 || system.Trap.AspectY == 1) && (system.Dimensions > 2 || system.Trap.AspectZ == 1),
            new($"The trap has a frequency for an axis that it lacks. Raise {Dimensions}.", OmegaZ, OmegaY)),
        (system.Dimensions is < 1 or > 3 || AllowsAspectOf(system.Trap), new(
            $"The trap's frequencies may differ by a factor of up to {LargestAspect}. An axis that is stiffer still is frozen, so lower "
            + $"{Dimensions} instead.",
            OmegaZ, OmegaY)),
        (system.Species.Count is >= 1 and <= FermionSystem.MaxSpecies,
            new($"{SettingName.Species} must list 1 to {FermionSystem.MaxSpecies} species.")),
        (system.Species.All(count => count is >= 1 and <= FermionSystem.MaxPerSpecies) && system.Fermions <= FermionSystem.MaxFermions,
            new(
                $"Fermions must number 1 to {FermionSystem.MaxPerSpecies} in each species, and at most {FermionSystem.MaxFermions} in all.",
                SettingName.Species)));

    // The limits are given in the units of the bare trap, in which the field was.
    private static IEnumerable<Problem> OfField(FermionSystem system, double temperature)
    {
        double hottest = HottestInAField * system.Trap.SlowFrequency;
        string range = FormattableString.Invariant(
            $"{1.005 * RunSettings.MinTemperature * system.Stiffening:G3} to {0.995 * hottest * system.Stiffening:G3} hbar omega");
        return Broken(
            (system.Dimensions == 2, new(
                $"A magnetic field needs two dimensions: it does not move fermions on a line, and in space it is not "
                + $"simulated. Set {Dimensions} to 2, or leave {Field} out.")),
            (Math.Abs(system.Rotation) <= FastestRotation, new($"{Field} is too strong: the cyclotron frequency may be up to 20 omega.")),
            (temperature == 0 || (temperature >= RunSettings.MinTemperature && temperature <= hottest),
                new($"In this field, {Temperature} must be from {range} of the bare trap. Change that, or lower {Field}."))).Take(1);
    }

    private static IEnumerable<Problem> OfSampling(RunSettings settings)
    {
        int mostLevels = Grids.MostLevels(settings.System.Species.Count);
        long coordinates = Math.Max(1, settings.System.Species.Sum(count => (long)count) * settings.System.Dimensions);
        long mostShots = Math.Min(RunSettings.MostShots, RunSettings.MostShotCoordinates / coordinates);
        const double Coldest = RunSettings.MinTemperature, Hottest = RunSettings.MaxTemperature;
        return Broken(
            (settings.System.Trap.HasField || settings.Temperature is 0 or (>= Coldest and <= Hottest),
                new($"{Temperature} must be from {Coldest} to {Hottest}, or 0 for the ground state.")),
            (!settings.IsGroundState || settings.Method.FindsGroundStates, new(
                $"{Temperature} = 0 is the ground state, which only the method correlated finds. Give {SettingName.Method} that value "
                + $"alone, or leave the 0 out.")),
            (settings.Numerics is not var (tolerance, barrier, shift)
                || (IsPositive(tolerance) && IsAtLeastZero(barrier) && IsAtLeastZero(shift)),
                new($"{Tolerance} must be positive, and {SettingName.Barrier} and {MetricShift} 0 or more.")),
            (IsStartFor(settings.StartFermions, settings.System.Species.Sum(count => (long)count)),
                new($"{StartFermions} must be empty, or one finite packet with Re α > 0 for each.")),
            (!settings.System.Trap.IsRound || settings.StartFermions.All(packet => packet.IsRound),
                new($"In a round trap, each packet of {StartFermions} has one α for all axes.")),
            (IsAtLeastZero(settings.BurnIn ?? 0), new($"{BurnIn} must be 0 or more.")),
            (settings.Levels is not { } levels || (levels >= 1 && levels <= mostLevels), new($"{Levels} must be from 1 to {mostLevels}.")),
            (settings.Shots >= 0 && settings.Shots <= mostShots,
                new($"{Shots} must be from 0 to {mostShots} for these fermions, since every checkpoint holds them all.")),
            (settings.LabelWidth is null or >= NarrowestLabel and <= WidestLabel,
                new($"{LabelWidth} must be from {NarrowestLabel} to {WidestLabel} oscillator lengths.")),
            (settings.Walk.Guide is not { } guide || Enum.IsDefined(guide), new($"{SettingName.WalkGuide} must be Plain or Soft.")),
            (settings.Walk.Step is null or >= ShortestWalkStep and <= 1, new($"{WalkStep} must be from {ShortestWalkStep:0e0} to 1.")),
            (settings.Walk.Pairs is null or >= 1 and <= MostWalkPairs, new($"{WalkPairs} must be from 1 to {MostWalkPairs}.")),
            (settings.Walk.Every is null or >= 1, new($"{WalkEvery} must be at least 1.")));
    }

    private static IEnumerable<Problem> Broken(params (bool Holds, Problem Otherwise)[] rules) =>
        rules.Where(rule => !rule.Holds).Select(rule => rule.Otherwise);

    private static bool IsPositive(double value) => value is > 0 and < double.PositiveInfinity;

    private static bool IsAtLeastZero(double value) => value == 0 || IsPositive(value);

    private static bool IsStartFor(IReadOnlyList<Packet> start, long count) =>
        (start.Count == 0 || start.Count == count)
        && start.SelectMany(packet => Enumerable.Range(0, 3).Select(packet.Along))
            .All(factor => factor.Alpha.Real > 0 && Complex.IsFinite(factor.Alpha + factor.Beta));
}
