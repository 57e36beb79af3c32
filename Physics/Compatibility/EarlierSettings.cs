using OrleansThermostat.Physics.Methods;
using OrleansThermostat.Physics.Observables;
using OrleansThermostat.Physics.Plans;
using OrleansThermostat.Physics.Runs;
using OrleansThermostat.Physics.Thermostats;

namespace OrleansThermostat.Physics.Compatibility;

/// <summary>Reads a program's settings as the version that began a run would have, so that the run does not seem foreign.</summary>
internal static class EarlierSettings
{
    /// <summary>The settings to compare with this stored plan.</summary>
    public static RunSettings AsBegun(RunPlan plan, RunSettings settings)
    {
        if (plan.DefaultsFormat > 2)
        {
            return settings;
        }

        // A chain that began in format 1 has neither the Metropolis test nor its acceptance, whatever its program asks for today.
        bool beganInFormat1 = !plan.Observables.Contains(Acceptance.Id);
        return AsBeforePlans(beganInFormat1 ? settings with { Metropolis = plan.Settings.Metropolis } : settings);
    }

    /// <summary>Opens again what <see cref="RunSettings.WithDefaults"/> fills in today, and formats 1 and 2 did not know.</summary>
    /// <remarks>Those are the free energy of the method correlated, and its soft guide with that guide's own defaults.</remarks>
    public static RunSettings AsBeforePlans(RunSettings settings)
    {
        if (settings.Method != Method.Correlated)
        {
            return settings;
        }

        if (settings.Walk.Guide != WalkGuide.Soft)
        {
            return settings with { FreeEnergy = null };
        }

        RunSettings today = (settings with { LabelWidth = null, Walk = new() { Guide = WalkGuide.Soft } }).WithDefaults();
        return settings with
        {
            FreeEnergy = null,
            LabelWidth = OpenIfDefault(settings.LabelWidth, today.LabelWidth),
            Walk = new()
            {
                Step = OpenIfDefault(settings.Walk.Step, today.Walk.Step),
                Pairs = OpenIfDefault(settings.Walk.Pairs, today.Walk.Pairs),
                Every = OpenIfDefault(settings.Walk.Every, today.Walk.Every),
            },
        };
    }

    private static T? OpenIfDefault<T>(T? given, T? byDefault)
        where T : struct => given.Equals(byDefault) ? null : given;
}
