using System.Collections;
using OrleansThermostat.Grains.Interfaces.Keys;
using OrleansThermostat.Grains.Interfaces.Sweeps;
using static System.FormattableString;
using static OrleansThermostat.Grains.Interfaces.Studies.StudyRules;

namespace OrleansThermostat.Grains.Interfaces.Studies;

/// <summary>How the study of a stored sweep may change while the sweep keeps its work.</summary>
/// <remarks>
/// A sweep has a point for each combination of the values of its study's swept keys, and a number of runs of some length at each point.
/// Swept values may come and go, since they only add and remove points. The size may rise and the <see cref="Targets"/> tighten, since
/// runs can be added and continued. The g-factors and the largest spin are free, since they enter no run. Any other change would
/// give the stored runs another meaning. There are two ways to change a study: <see cref="Revised"/> takes a whole edited one, and
/// <see cref="Extended"/> only adds temperatures and size.
/// </remarks>
internal static class StudyGrowth
{
    private const string Temperatures = "temperatures";

    /// <summary>The keys of the size, which can only rise.</summary>
    public static IReadOnlyList<string> Sizes { get; } = ["replicas", "run.cycles", "run.samples"];

    /// <summary>Whether a sweep keeps its work when this key changes.</summary>
    public static bool MayChange(StudyKey key) =>
        key.Swept is not null || Sizes.Contains(key.Name) || Targets.Keys.Contains(key.Name)
        || key.Name is StudyKeys.CheckpointSeconds or StudyKeys.GFactor or StudyKeys.LargestSpin;

    /// <summary>Whether the revised study sums its spin sectors with a g-factor that the stored one lacks. None stands for 0.</summary>
    public static bool GainsGFactor(Study stored, Study revised) =>
        revised.GFactors.DefaultIfEmpty(0).Except(stored.GFactors.DefaultIfEmpty(0)).Any();

    /// <summary>The stored study, with each key that may change taken from the wanted one. Both must have the same units.</summary>
    /// <remarks>A smaller size or a looser target is ignored. So is any other key, which the caller finds by comparing.</remarks>
    /// <exception cref="SweepRefusedException">The default method would change.</exception>
    public static Study Revised(Study stored, Study wanted)
    {
        RequireSameMethod(stored, wanted);
        wanted = Targets.Tightest(stored, wanted);
        StudyKey[] keys = KeysToTake(stored, wanted);
        Study asked = WithStoredRounding(keys, stored, wanted) with
        {
            Replicas = Math.Max(stored.Replicas, wanted.Replicas),
            Cycles = Math.Max(stored.Cycles, wanted.Cycles),
            Samples = Math.Max(stored.Samples, wanted.Samples),
        };

        // How the values were typed, and what they come to in each trap, always go with the wanted study.
        Study revised = stored with { ByTrap = wanted.ByTrap, Typed = wanted.Typed };

        // The default method depends on the system, whose keys come later in the table. A second pass sees the method after they changed.
        revised = TakeDifferences(keys, asked, revised);
        return TakeDifferences(keys, asked, revised);
    }

    /// <summary>Refuses the two revisions after which the points that both studies have would no longer be the same runs.</summary>
    /// <param name="name">The sweep's, for the message.</param>
    /// <param name="stored">The sweep's study.</param>
    /// <param name="revised">What <see cref="Revised"/> made of it.</param>
    /// <exception cref="SweepRefusedException">It names the reason and the remedy.</exception>
    public static void RequireSamePoints(string name, Study stored, Study revised)
    {
        const string OwnName = "or give the new study its own --name.";

        // A point's seeds come from its values, and the force's range is one of those only where the study has several.
        bool hadSeveralRanges = stored.Ranges.Length > 1, hasSeveralRanges = revised.Ranges.Length > 1;
        bool keepsARange = stored.Ranges.Intersect(revised.Ranges).Any();
        Require(
            hadSeveralRanges == hasSeveralRanges || !keepsARange,
            $"The sweep '{name}' cannot go between one {StudyKeys.Range} and several. The range enters the seeds only where there are "
            + $"several, so the stored points would get other seeds. Keep {(hadSeveralRanges ? "two or more" : "the one")}, {OwnName}");

        // A study of the system in Schnack's paper has his method and his force as defaults, and any other study has others.
        bool keepsDefaults = stored.HasPapersDefaults == revised.HasPapersDefaults;
        bool keepsAMethod = stored.Methods.Intersect(revised.Methods).Any();
        bool keepsAStrength = stored.Strengths.Intersect(revised.Strengths).Any();

        // One stored strength is enough to pass, so the message names only the first.
        string storedValues = $"{string.Join(", ", stored.Methods)}; {SweptValue.Write(stored.Strengths[0])}";
        Require(
            keepsDefaults || (keepsAMethod && keepsAStrength),
            $"The sweep '{name}' cannot {(stored.HasPapersDefaults ? "leave" : "become")} the paper's system, since the defaults of method "
            + $"and interaction.strength would change under its stored points. Give them as stored ({storedValues}), {OwnName}");
    }

    /// <summary>The stored study with the grown one's size and temperatures; the very same object if nothing grows.</summary>
    /// <remarks>The grown study must list the stored temperatures exactly, as one does that was made from the stored study.</remarks>
    /// <exception cref="SweepRefusedException">Something would shrink, or the temperatures cannot be added this way.</exception>
    public static Study Extended(string name, Study stored, Study grown)
    {
        RequireNoSmaller(name, stored, grown);

        // Temperatures that differ from trap to trap are a list for each trap, and only the first list would grow here.
        string? perTrap = TemperaturesPerTrap(stored);
        bool isSameCount = stored.Temperatures.Length == grown.Temperatures.Length;
        Require(
            perTrap == TemperaturesPerTrap(grown) && (perTrap is null || isSameCount),
            "These temperatures are in hbar omega, and so differ from trap to trap. Revise the whole study instead.");
        Require(
            !stored.Temperatures.Except(grown.Temperatures).Any(), $"The sweep '{name}' cannot lose temperatures. Keep all that it has.");

        Study resized = stored with { Cycles = grown.Cycles, Samples = grown.Samples, Replicas = grown.Replicas };
        double[] temperatures = SweptValue.WithoutTwinsOf(stored.Temperatures, grown.Temperatures);
        if (resized == stored && temperatures.Length == stored.Temperatures.Length)
        {
            return stored;
        }

        // The text in which the temperatures were typed lacks the new ones, so only its unit is kept.
        if (temperatures.Length > stored.Temperatures.Length && stored.Typed?.GetValueOrDefault(Temperatures) is { } typed)
        {
            resized = resized with { Typed = new(stored.Typed) { [Temperatures] = typed with { Json = null } } };
        }

        resized = resized with { Temperatures = temperatures };
        RequireSameMethod(stored, resized);
        return Checked(name, resized);
    }

    /// <exception cref="SweepRefusedException">The size would shrink.</exception>
    public static void RequireNoSmaller(string name, Study stored, Study grown)
    {
        string Shrinks(string key, double value) =>
            Invariant($"The sweep '{name}' has {value} {key} and cannot shrink. Give the new total, at least {value}.");

        Require(grown.Cycles >= stored.Cycles, Shrinks("cycles", stored.Cycles));
        Require(grown.Samples >= stored.Samples, Shrinks("samples", stored.Samples));
        Require(grown.Replicas >= stored.Replicas, Shrinks("replicas", stored.Replicas));
    }

    /// <summary>A point that needs walks changes the default method, which must not take a stored sweep's runs from it.</summary>
    private static void RequireSameMethod(Study stored, Study wanted) => Require(
        wanted.GivenMethods is not null || wanted.NeedsWalks == stored.NeedsWalks || wanted.Methods.SequenceEqual(stored.Methods),
        $"The stored sweep has the method {string.Join(" and ", stored.Methods)}, and keeps it. With a temperature of 0, a trap that is "
        + "not round or a softened Coulomb force the default is correlated, and otherwise it is not. Set method = \"correlated\", or give "
        + "the new study its own --name.");

    /// <summary>The keys that may change, and those that must follow a change of the trap frequencies.</summary>
    /// <remarks>
    /// A value typed with a unit, such as "2 nm", is kept in the trap's units, and so differs in another trap. Such a key is taken as
    /// it is typed now. No stored run changes its meaning by that, since each point keeps the settings that were stored with it.
    /// </remarks>
    private static StudyKey[] KeysToTake(Study stored, Study wanted)
    {
        bool changesTraps = !SweptTraps.Key.Get(stored).SequenceEqual(SweptTraps.Key.Get(wanted));
        bool FollowsTrap(StudyKey key) => !key.DefinesUnits && wanted.Typed?.ContainsKey(key.Name) == true;
        return [.. StudyKeys.All.Where(key => MayChange(key) || (changesTraps && FollowsTrap(key)))];
    }

    /// <summary>Replaces each wanted value that differs from a stored one by rounding alone by that one, whose runs then count.</summary>
    private static Study WithStoredRounding(StudyKey[] keys, Study stored, Study wanted)
    {
        // A study with values for each trap holds them twice, and the copies must stay equal.
        if (wanted.ByTrap is not null)
        {
            return wanted;
        }

        foreach (StudyKey<double[]> key in keys.OfType<StudyKey<double[]>>())
        {
            double[] known = key.Get(stored), given = key.Get(wanted);
            double AsStored(double value) =>
                known.Contains(value) ? value : known.FirstOrDefault(old => SweptValue.DifferByRounding(old, value), defaultValue: value);

            double[] values = Array.ConvertAll(given, AsStored);
            wanted = values.SequenceEqual(given) ? wanted : key.Set(wanted, values);
        }

        return wanted;
    }

    /// <summary>Copies only the keys whose values differ, since copying a default would turn it into a given value.</summary>
    private static Study TakeDifferences(StudyKey[] keys, Study from, Study to)
    {
        foreach (StudyKey key in keys)
        {
            bool areEqual = StructuralComparisons.StructuralEqualityComparer.Equals(key.ValueIn(to), key.ValueIn(from));
            to = areEqual ? to : key.Copy(from, to);
        }

        return to;
    }

    /// <summary>The temperatures as they were typed, if that makes them differ between the study's traps; otherwise null.</summary>
    private static string? TemperaturesPerTrap(Study study) =>
        study.ByTrap?.Keys.Contains(Temperatures) == true ? study.Typed?[Temperatures].Json : null;
}
