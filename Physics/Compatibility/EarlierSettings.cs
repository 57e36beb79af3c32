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
            bool isEarlier = plan.DefaultsFormat < StoredFormat.Newest;
            bool seemsForeign = isEarlier && PlanComparison.OfRun(plan, settings with { Seed = plan.Settings.Seed }) is not null;
            return seemsForeign ? WithChangedDefaultsOpen(settings, EarlierDefaults.Of(plan.DefaultsFormat)) : settings;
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

    /// <summary>Opens again each value that <see cref="RunSettings.WithDefaults"/> fills in today, but had another default then.</summary>
    private static RunSettings WithChangedDefaultsOpen(RunSettings settings, Defaults earlier)
    {
        RunSettings open = settings with { Numerics = null, BurnIn = null, LabelWidth = null, FreeEnergy = null, Walk = new() };

        // The walk's other defaults follow from its guide, so one that the program has chosen must stay.
        WalkGuide? chosenGuide = OpenIfDefault(settings.Walk.Guide, open.WithDefaults().Walk.Guide);
        open = open with { Walk = new() { Guide = chosenGuide } };
        (RunSettings today, RunSettings then) = (open.WithDefaults(), open.Method.WithDefaults(open, earlier));

        T? OpenIfChanged<T>(Func<RunSettings, T?> value) =>
            Equals(value(settings), value(today)) && !Equals(value(today), value(then)) ? default : value(settings);

        return settings with
        {
            Numerics = OpenIfChanged(run => run.Numerics),
            BurnIn = OpenIfChanged(run => run.BurnIn),
            LabelWidth = OpenIfChanged(run => run.LabelWidth),
            FreeEnergy = OpenIfChanged(run => run.FreeEnergy),
            Walk = new()
            {
                Guide = OpenIfChanged(run => run.Walk.Guide),
                Step = OpenIfChanged(run => run.Walk.Step),
                Pairs = OpenIfChanged(run => run.Walk.Pairs),
                Every = OpenIfChanged(run => run.Walk.Every),
            },
        };
    }

    private static T? OpenIfDefault<T>(T? given, T? byDefault)
        where T : struct => given.Equals(byDefault) ? null : given;
}
