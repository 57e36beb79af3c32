using System.Globalization;
using OrleansThermostat.Physics.Forces;
using OrleansThermostat.Physics.Methods;
using OrleansThermostat.Physics.Plans;
using OrleansThermostat.Physics.Problems;

namespace OrleansThermostat.Physics.Runs;

/// <summary>Finds the first setting that a stored plan contradicts. One that is left open agrees with any plan.</summary>
internal static class PlanComparison
{
    /// <summary>Null if the plan is that of a run with these settings.</summary>
    public static string? OfRun(RunPlan plan, RunSettings settings) => Compare(plan, settings, except: []);

    /// <summary>Null if the plan is that of a replica, which may have a seed and a burn-in of its own.</summary>
    public static string? OfReplica(RunPlan plan, RunSettings settings) =>
        Compare(plan, settings, except: [SettingName.Seed, SettingName.BurnIn]);

    private static string? Compare(RunPlan plan, RunSettings settings, SettingName[] except)
    {
        bool Counts(SettingName name) => plan.Settings.Method.Takes(name) && !except.Contains(name);


        // A run without occupations ignores the levels that were asked for.
        int? levels = plan.Grids.Levels > 0 ? plan.Grids.Levels : settings.Levels;
        return (
            from pair in Values(plan.Settings with { Levels = levels }).Zip(Values(settings))
            where Counts(pair.First.Name) && pair.Second.Value is not null && !Equals(pair.First.Value, pair.Second.Value)
            select string.Create(CultureInfo.InvariantCulture, $"its {pair.First.Name} is {pair.First.Value}, not {pair.Second.Value}"))
            .FirstOrDefault();
    }

    private static (SettingName Name, object? Value)[] Values(RunSettings settings) =>
    [
        (SettingName.Method, settings.Method),
        (SettingName.Temperature, settings.Temperature),
        (SettingName.Dimensions, settings.System.Dimensions),
        (SettingName.OmegaY, settings.System.Trap.AspectY),
        (SettingName.OmegaZ, settings.System.Trap.AspectZ),
        (SettingName.Species, string.Join(" + ", settings.System.Species)),
        (SettingName.Forces, $"[{string.Join("; ", settings.System.ActiveForces.Select(Describe).Order(StringComparer.Ordinal))}]"),
        (SettingName.Field, settings.System.Rotation),
        (SettingName.ThermometerPackets, settings.ReadThermometer?.Packets ?? 0),
        (SettingName.OmegaRatio, settings.ReadThermometer?.OmegaRatio),
        (SettingName.MassRatio, settings.ReadThermometer?.MassRatio),
        (SettingName.Coupling, settings.ReadThermometer?.Coupling),
        (SettingName.Gain, settings.ReadThermometer?.Gain),
        (SettingName.WalkGuide, settings.Walk.Guide),
        (SettingName.FreeEnergy, settings.FreeEnergy),
        (SettingName.LabelWidth, settings.LabelWidth),
        (SettingName.Metropolis, settings.Metropolis),
        (SettingName.WalkStep, settings.Walk.Step),
        (SettingName.WalkPairs, settings.Walk.Pairs is { } pairs ? WalkSchedule.InWholeVectors(pairs) : null),
        (SettingName.WalkEvery, settings.Walk.Every),
        (SettingName.Tolerance, settings.Numerics?.Tolerance),
        (SettingName.Barrier, settings.Numerics?.Barrier),
        (SettingName.MetricShift, settings.Numerics?.MetricShift),
        (SettingName.Levels, settings.Levels),
        (SettingName.Shots, settings.Shots),
        (SettingName.BurnIn, settings.BurnIn),
        (SettingName.Seed, settings.Seed),
    ];

    private static string Describe(IForce force) =>
        string.Join(", ", force.Parameters.Select(number => FormattableString.Invariant($"{number.Symbol} = {number.Value}")));
}
