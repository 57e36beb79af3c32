using OrleansThermostat.Grains.Interfaces.Studies;
using OrleansThermostat.Physics.Dynamics;
using OrleansThermostat.Physics.Thermostats;
using OrleansThermostat.Physics.Units;

namespace OrleansThermostat.Client.Studies;

/// <summary>What a study may do, but hardly means to.</summary>
internal static class StudyNotes
{
    public static IEnumerable<Breach> About(Study study) => [.. Forces(study), .. Tube(study), .. IgnoredKeys(study)];

    private static IEnumerable<Breach> Forces(Study study)
    {
        if (study.Units == UnitSystem.Electronic && study.Permittivities.Length + study.Coulombs.Length == 0)
        {
            yield return new Breach(
                "these electrons have no Coulomb force. In 2 or 3 dimensions, system.permittivity gives them one.", "units");
        }

        if (study.Contacts.Length + study.ScatteringLengths.Length > 0 && study.Species.All(species => species.Length == 1))
        {
            yield return new Breach(
                "a contact force does not act within one species. For two spin states, write system.species = [3, 3].",
                "interaction.contact", "interaction.scattering_length");
        }

        if (!study.KeepsPapersSystem && study.Strengths.Contains(PairForce.Paper.Strength))
        {
            yield return new Breach(
                "the paper's hard force acts in this system too. Leave the key out if it should not.", "interaction.strength");
        }

        if (!study.KeepsPapersSystem && study.Strengths is [0] && study.Ranges is not [0.01])
        {
            yield return new Breach("means nothing while interaction.strength is 0. Give a strength.", "interaction.range");
        }
    }

    private static IEnumerable<Breach> Tube(Study study)
    {
        if (study.TransverseOmegas.Length == 0)
        {
            yield break;
        }

        double tightest = study.TransverseOmegas.Max(), widest = study.TransverseOmegas.Min() / study.Omega;
        if (study.ScatteringLengths.Max() > study.Trap.ResonantScatteringLength(tightest))
        {
            yield return new Breach(
                $"beyond {ForceRules.Resonance(study, tightest)}, a positive scattering length attracts and binds pairs.",
                "interaction.scattering_length");
        }

        // The highest filled level, plus T, against the first transverse excitation.
        int largestSpecies = study.Species.SelectMany(species => species).DefaultIfEmpty(study.Fermions.Max()).Max();
        double reach = largestSpecies - 1 + study.Temperatures.Max() / study.Trap.Energy;
        if (reach >= widest)
        {
            yield return new Breach(
                $"is {widest:G3} omega, and the fermions reach {reach:G3} hbar omega. A real gas would not be one-dimensional there.",
                "system.transverse_omega");
        }
    }

    private static IEnumerable<Breach> IgnoredKeys(Study study)
    {
        Method[] methods = [.. study.Methods.Select(Method.Named)];
        if (!methods.Any(method => method.IsCorrelated) && (study.WalkSteps.Length > 0 || (study.WalkPairs ?? study.WalkEvery) is not null))
        {
            yield return new Breach(
                "only the method correlated has a walk, so [walk] is ignored.", "walk.step", "walk.pairs", "walk.every");
        }

        if (!methods.Any(method => method.IsCanonical) && study.LabelWidths.Length > 0)
        {
            yield return new Breach("only the methods collapse and correlated collapse, so this key is ignored.", "collapse.width");
        }
    }
}
