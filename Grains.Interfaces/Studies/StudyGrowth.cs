using System.Collections;
using OrleansThermostat.Grains.Interfaces.Keys;
using OrleansThermostat.Grains.Interfaces.Sweeps;
using static System.FormattableString;
using static OrleansThermostat.Grains.Interfaces.Studies.StudyRules;

namespace OrleansThermostat.Grains.Interfaces.Studies;

/// <summary>How the study of a stored sweep may change: in its swept values, and upwards in its size.</summary>
internal static class StudyGrowth
{
    private const string Temperatures = "temperatures";

    /// <summary>The keys of the size, which can only rise.</summary>
    public static IReadOnlyList<string> Sizes { get; } = ["replicas", "run.cycles", "run.samples"];

    /// <summary>Whether a sweep keeps its work when this key changes.</summary>
    public static bool MayChange(StudyKey key) =>
        key.Swept is not null || Sizes.Contains(key.Name) || key.Name == StudyKeys.CheckpointSeconds;

    /// <summary>The stored study with all that may change taken from the wanted one, which must have the same units.</summary>
    public static Study Revised(Study stored, Study wanted)
    {
        // What is given in physical units has other numbers in other traps.
        bool keepsTraps = SweptTraps.Key.Get(stored).SequenceEqual(SweptTraps.Key.Get(wanted));
        StudyKey[] keys = [.. StudyKeys.All.Where(key => MayChange(key)
            || (!keepsTraps && !key.DefinesUnits && wanted.Typed?.ContainsKey(key.Name) == true))];
        Study asked = wanted with
        {
            Replicas = Math.Max(stored.Replicas, wanted.Replicas),
            Cycles = Math.Max(stored.Cycles, wanted.Cycles),
            Samples = Math.Max(stored.Samples, wanted.Samples),
        };
        asked =
            asked.ByTrap is null ? keys.OfType<StudyKey<double[]>>().Aggregate(asked, (study, key) => AsStored(key, stored, study)) : asked;

        // Only what differs, so that a default stays one; and twice, since the system decides defaults that come before it.
        return keys.Concat(keys).Aggregate(
            stored with { ByTrap = wanted.ByTrap, Typed = wanted.Typed },
            (study, key) => AreEqual(key, study, asked) ? study : key.Copy(asked, study));
    }

    /// <summary>Refuses a change after which the points that both studies have would no longer be the same runs.</summary>
    /// <exception cref="SweepRefusedException">With the reason.</exception>
    public static void RequireSamePoints(string name, Study stored, Study revised)
    {
        const string OwnName = "or give the new study its own --name.";
        Require(
            stored.Ranges.Length > 1 == revised.Ranges.Length > 1 || !stored.Ranges.Intersect(revised.Ranges).Any(),
            $"The sweep '{name}' cannot go between one {StudyKeys.Range} and several. The range enters the seeds only where there are "
            + $"several, so the stored points would get other seeds. "
            + $"Keep {(stored.Ranges.Length > 1 ? "two or more" : "the one")}, {OwnName}");
        Require(
            stored.HasPapersDefaults == revised.HasPapersDefaults
                || (stored.Methods.Intersect(revised.Methods).Any() && stored.Strengths.Intersect(revised.Strengths).Any()),
            $"The sweep '{name}' cannot {(stored.HasPapersDefaults ? "leave" : "become")} the paper's system, since the defaults of method "
            + "and interaction.strength would change under its stored points. "
            + Invariant($"Give them as stored ({string.Join(", ", stored.Methods)}; {SweptValue.Write(stored.Strengths[0])}), {OwnName}"));
    }

    /// <summary>The stored study with the grown one's size and temperatures; the very same object if nothing grows.</summary>
    /// <exception cref="SweepRefusedException">Something would shrink.</exception>
    public static Study Extended(string name, Study stored, Study grown)
    {
        RequireNoSmaller(name, stored, grown);
        Require(TemperaturesByTrap(stored) == TemperaturesByTrap(grown)
            && (TemperaturesByTrap(stored) is null || stored.Temperatures.Length == grown.Temperatures.Length),
            "These temperatures are in hbar omega, and so differ from trap to trap. Revise the whole study instead.");
        Require(!stored.Temperatures.Except(grown.Temperatures).Any(),
            $"The sweep '{name}' cannot lose temperatures. Keep all that it has.");

        Study extended = stored with { Cycles = grown.Cycles, Samples = grown.Samples, Replicas = grown.Replicas };
        double[] temperatures = SweptValue.WithoutTwinsOf(stored.Temperatures, grown.Temperatures);
        if (temperatures.Length > stored.Temperatures.Length && stored.Typed?.GetValueOrDefault(Temperatures) is { } typed)
        {
            extended = extended with { Typed = new(stored.Typed) { [Temperatures] = typed with { Json = null } } };
        }

        return extended == stored && temperatures.Length == stored.Temperatures.Length
            ? stored
            : Checked(name, extended with { Temperatures = temperatures });
    }

    /// <exception cref="SweepRefusedException">The size would shrink.</exception>
    public static void RequireNoSmaller(string name, Study stored, Study grown)
    {
        Require(grown.Cycles >= stored.Cycles, Shrinks("cycles", stored.Cycles));
        Require(grown.Samples >= stored.Samples, Shrinks("samples", stored.Samples));
        Require(grown.Replicas >= stored.Replicas, Shrinks("replicas", stored.Replicas));

        string Shrinks(string key, double value) =>
            Invariant($"The sweep '{name}' has {value} {key} and cannot shrink. Give the new total, at least {value}.");
    }

    private static string? TemperaturesByTrap(Study study) =>
        study.ByTrap?.Keys.Contains(Temperatures) == true ? study.Typed?[Temperatures].Json : null;

    private static bool AreEqual(StudyKey key, Study first, Study second) =>
        StructuralComparisons.StructuralEqualityComparer.Equals(key.ValueIn(first), key.ValueIn(second));

    /// <summary>A value that differs from a stored one by rounding alone is that one.</summary>
    private static Study AsStored(StudyKey<double[]> key, Study stored, Study study)
    {
        double[] known = key.Get(stored), given = key.Get(study);
        double[] values = Array.ConvertAll(
            given, value => known.Contains(value) ? value : known.FirstOrDefault(old => SweptValue.DifferByRounding(old, value), value));
        return values.SequenceEqual(given) ? study : key.Set(study, values);
    }
}
