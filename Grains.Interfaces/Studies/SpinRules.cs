using OrleansThermostat.Physics.Problems;
using OrleansThermostat.Physics.Thermostats;
using OrleansThermostat.Physics.Units;
using static OrleansThermostat.Grains.Interfaces.Keys.StudyKeys;

namespace OrleansThermostat.Grains.Interfaces.Studies;

/// <summary>The part of <see cref="StudyRules"/> about the sums over spin sectors.</summary>
internal static class SpinRules
{
    private const string GFactor = "system.g_factor";

    public static IEnumerable<StudyProblem> Problems(Study study)
    {
        if (study.GFactor is not (null or 0) && study.Units != UnitSystem.Electronic)
        {
            yield return new(
                "needs a field in tesla and the electron's mass. Set units = \"electronic\", or leave it out.", GFactor, "units");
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

    public static IEnumerable<StudyProblem> Notes(Study study) =>
        study.GFactor is not (null or 0) && (study.Particles.Length == 0 || study.NumbersOf(Field).Length == 0)
            ? [new($"acts only in the sums over spin sectors in a field. Give {Particles} and {Field}.", GFactor)]
            : [];
}
