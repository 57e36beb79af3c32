using OrleansThermostat.Grains.Interfaces.Keys;
using OrleansThermostat.Grains.Interfaces.Studies;
using OrleansThermostat.Physics.Problems;
using OrleansThermostat.Physics.Thermostats;
using OrleansThermostat.Physics.Units;

namespace OrleansThermostat.Client.Studies;

/// <summary>What a study may do, but hardly means to.</summary>
internal static class StudyNotes
{
    public static IEnumerable<StudyProblem> About(Study study) =>
        [.. study.ForEachTrap().SelectMany(ForceRules.Notes)
            .DistinctBy(note => note.Keys[0]), .. SpinRules.Notes(study), .. IgnoredKeys(study), .. OnStart(study)];

    /// <summary>"Atomic units" are Hartree's to a chemist, whose atoms have a Coulomb force, a mass of 1 and an omega near 1.</summary>
    public static IEnumerable<StudyProblem> OnUnits(Study study)
    {
        if (study.Units == UnitSystem.Atomic && (study.Coulombs.Length > 0 || study.Mass <= 1 || study.Omega < 2))
        {
            yield return new(
                "atomic units are those of cold atoms, so these have "
                + FormattableString.Invariant($"{study.Mass:G4} u in a trap of {study.Omega:G4} Hz. ")
                + "For electrons in Hartree atomic units, set units = \"hartree\"; system.permittivity = 1 then gives their Coulomb force.",
                "units");
        }
    }

    /// <summary>The default method is mean-field, which its results would say only once the work is done.</summary>
    public static IEnumerable<StudyProblem> OnMethod(Study study)
    {
        bool hasContact = study.Contacts.Concat(study.ScatteringLengths).Any(strength => strength != 0)
            && study.Species.Any(species => species.Length > 1);
        bool hasCoulomb = study.Coulombs.Concat(study.Permittivities).Any(strength => strength != 0)
            && study.Species.Select(species => species.Sum()).DefaultIfEmpty(study.Fermions.Max()).Max() > 1;
        if (study.GivenMethods is null && study.Methods.Contains(Method.Collapse.Name) && (hasContact || hasCoulomb))
        {
            yield return new(
                "the default method, collapse, treats this force in mean field, so the energy comes out too high. "
                + "Set method = \"correlated\" to remove most of that, or \"collapse\" to do without this note.",
                hasContact ? ["interaction.contact", StudyKeys.ScatteringLength] : ["interaction.coulomb", StudyKeys.Permittivity]);
        }
    }

    private static IEnumerable<StudyProblem> OnStart(Study study) => study.StartFermions.Length > 0 && study.HasField
        ? [new("the packets are in the oscillator units of the trap that the field stiffens, as `final` has them.", "start.fermions")]
        : study.StartFermions.Length > 0 && study.HasStretchedTrap
        ? [new("the packets are in the oscillator units of the trap's mean frequency, as `final` has them.", "start.fermions")]
        : [];

    private static IEnumerable<StudyProblem> IgnoredKeys(Study study)
    {
        bool IsIgnored(SettingName setting) => !study.Methods.Any(method => Method.Named(method).Takes(setting));
        if (IsIgnored(SettingName.WalkStep) && study is not { WalkGuide: null, WalkSteps: [], WalkPairs: null, WalkEvery: null })
        {
            yield return new(
                "only the method correlated has a walk, so [walk] is ignored.", "walk.guide", "walk.step", "walk.pairs", "walk.every");
        }

        if (IsIgnored(SettingName.FreeEnergy) && study.FreeEnergy == true)
        {
            yield return new("only the methods collapse and correlated have a free energy, so this key is ignored.", "run.free_energy");
        }

        if (study.HasGroundState && study.TargetError is not null)
        {
            yield return new(
                $"is on the occupations, which are not measured at T = 0. Only {Targets.EnergyKey} stops a ground state early.",
                Targets.OccupationsKey);
        }
        else if (study is { HasStretchedTrap: true, HasField: true, TargetError: not null })
        {
            yield return new(
                $"is on the occupations, which a trap that is not round lacks in a field. Only {Targets.EnergyKey} stops its runs early.",
                Targets.OccupationsKey);
        }

        if (IsIgnored(SettingName.LabelWidth) && study.LabelWidths.Length > 0)
        {
            yield return new("only the methods collapse and correlated collapse, so this key is ignored.", "collapse.width");
        }
    }
}
