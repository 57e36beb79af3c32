using OrleansThermostat.Physics.Problems;
using OrleansThermostat.Physics.Thermostats;
using static OrleansThermostat.Grains.Interfaces.Keys.StudyKeys;

namespace OrleansThermostat.Grains.Interfaces.Studies;

/// <summary>The part of <see cref="StudyRules"/> about the sums over spin sectors.</summary>
internal static class SpinRules
{
    public static IEnumerable<StudyProblem> Problems(Study study)
    {
        if (HasZeemanEnergy(study) && !study.Trap.HasElectrons)
        {
            yield return new("is that of electrons. Set units = \"electronic\" or \"hartree\", or leave it out.", GFactor, "units");
        }

        if (study.Particles.Length == 0)
        {
            yield break;
        }

        if (study.Species.Length > 0)
        {
            yield return new($"{Particles} gives the fermions already. Keep one of the two keys.", Species, Particles);
        }

        if (study.FreeEnergy == false || study.Methods.Any(method => !Method.Named(method).Takes(SettingName.FreeEnergy)))
        {
            yield return new(
                $"the sectors of {Particles} are weighed by their free energies. Use the method correlated or collapse, and leave "
                + $"run.free_energy out; or give {Species} instead.",
                study.FreeEnergy == false ? "run.free_energy" : "method", Particles);
        }

        if (study.StartFermions.Length > 0)
        {
            yield return new($"packets belong to one spin sector. Leave the start out, or give {Species} instead.", "start.fermions");
        }
    }

    public static IEnumerable<StudyProblem> Notes(Study study)
    {
        if (HasZeemanEnergy(study) && (study.Particles.Length == 0 || study.NumbersOf(Field).Length == 0))
        {
            yield return new($"acts only in the sums over spin sectors in a field. Give {Particles} and {Field}.", GFactor);
        }

        if (study.LargestSpin is not null && study.Particles.Length == 0)
        {
            yield return new($"acts only on the spin sectors of {Particles}, so it is ignored.", LargestSpin);
        }

        bool sumsInAField = study.Particles.Length > 0 && study.HasField;
        if (sumsInAField && study.GFactors.Count == 0 && study.Trap.HasElectrons)
        {
            yield return new(
                $"without {GFactor}, the spins do not feel this field. Give one, such as -0.44 for GaAs, or 0 to leave the Zeeman "
                + "energy out. It can be added later, and repeats no run.",
                Field);
        }
    }

    private static bool HasZeemanEnergy(Study study) => study.GFactors.Any(gFactor => gFactor != 0);
}
