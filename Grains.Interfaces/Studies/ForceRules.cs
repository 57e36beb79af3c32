using OrleansThermostat.Physics.Dynamics;
using OrleansThermostat.Physics.Units;
using static System.FormattableString;
using static OrleansThermostat.Grains.Interfaces.Keys.StudyKeys;

namespace OrleansThermostat.Grains.Interfaces.Studies;

/// <summary>
/// The part of <see cref="StudyRules"/> about the forces, for a study with one trap frequency. No single run can check it.
/// </summary>
internal static class ForceRules
{
    /// <summary>Within this share of the resonance, the last digits of the scattering length decide the force.</summary>
    private const double ResonanceMargin = 0.01;

    public static IEnumerable<StudyProblem> Problems(Study study) => [.. Medium(study), .. Layer(study), .. Tube(study)];

    /// <summary>What the forces of a study without problems may do, but hardly mean to.</summary>
    public static IEnumerable<StudyProblem> Notes(Study study) => [.. NotesOnForces(study), .. NotesOnTube(study)];

    /// <summary>Such as "the confinement resonance at 4321 a0".</summary>
    private static string Resonance(Study study, double transverseOmega)
    {
        (string unit, double size) = SweptKeys.Named(ScatteringLength).ShownUnit(study) is { Symbol: not "" } shown
            ? shown
            : ("oscillator lengths", 1);
        return Invariant($"the confinement resonance at {study.Trap.ResonantScatteringLength(transverseOmega) / size:G5} {unit}");
    }

    private static IEnumerable<StudyProblem> Medium(Study study)
    {
        if (study.Permittivities.Length > 0 && !study.Trap.HasElectrons)
        {
            yield return new StudyProblem(
                "gives the Coulomb force of electrons only. Set units = \"electronic\" or \"hartree\", or give interaction.coulomb.",
                Permittivity, "units");
        }
        else if (study.Permittivities.Length > 0 && study.Coulombs.Length > 0)
        {
            yield return new StudyProblem($"{Permittivity} gives the Coulomb force already. Keep one of the two.", "interaction.coulomb");
        }
    }

    private static IEnumerable<StudyProblem> Layer(Study study)
    {
        (bool hasWell, bool hasSoftening) = (study.NumbersOf(WellWidth).Length > 0, study.NumbersOf(CoulombSoftening).Length > 0);
        if (hasWell && hasSoftening)
        {
            yield return new StudyProblem($"{WellWidth} gives the softening already. Keep one of the two.", CoulombSoftening);
        }
        else if (hasWell && study.Dimensions is not [2])
        {
            yield return new StudyProblem(
                "belongs to a layer, which has two dimensions. Set system.dimensions to 2, or leave this key out.",
                WellWidth, "system.dimensions");
        }
        else if ((hasWell || hasSoftening) && study.Permittivities.Length + study.Coulombs.Length == 0)
        {
            yield return new StudyProblem(
                $"softens a Coulomb force, and there is none. Give interaction.coulomb or {Permittivity}, or leave this key out.",
                hasWell ? WellWidth : CoulombSoftening, "interaction.coulomb", Permittivity);
        }
    }

    private static IEnumerable<StudyProblem> Tube(Study study)
    {
        (double[] lengths, double[] tubes) = (study.ScatteringLengths, study.TransverseOmegas);
        double omega = study.Units == UnitSystem.Oscillator ? 1 : study.Omega;
        if (lengths.Length > 0 && study.Contacts.Length > 0)
        {
            yield return new StudyProblem(
                $"{ScatteringLength} gives the contact force already. Keep one of the two.", "interaction.contact");
        }

        if (lengths.Length > 0 && study.Dimensions.Any(dimensions => dimensions != 1))
        {
            yield return new StudyProblem(
                "gives a contact force, which is defined in one dimension only. Set system.dimensions to 1, or use interaction.gaussians.",
                ScatteringLength, "system.dimensions");
        }
        else if (lengths.Length > 0 && tubes.Length == 0)
        {
            yield return new StudyProblem(
                $"needs the frequency of the tube. Give {TransverseOmega}, or give interaction.contact instead.",
                ScatteringLength, TransverseOmega);
        }
        else if (tubes.Length > 0 && lengths.Length == 0)
        {
            yield return new StudyProblem(
                $"only turns a scattering length into a contact force. Give {ScatteringLength}, or leave this key out.",
                TransverseOmega, ScatteringLength);
        }
        else if (tubes.Any(tube => !(tube > omega)))
        {
            yield return new StudyProblem(
                Invariant($"must lie well above system.omega ({omega}), or the trap is no tube. Check the units of both."),
                TransverseOmega, "system.omega", "units");
        }
        else if (Array.FindIndex(tubes, tube => IsResonant(lengths, study.Trap.ResonantScatteringLength(tube))) is >= 0 and var at)
        {
            yield return new StudyProblem(
                Invariant($"lies within {100 * ResonanceMargin} % of {Resonance(study, tubes[at])}, where the contact force is infinite. ")
                + "Move away from it, or give interaction.contact instead.",
                ScatteringLength, TransverseOmega, "system.omega", "system.mass", "units");
        }
    }

    private static IEnumerable<StudyProblem> NotesOnForces(Study study)
    {
        if (study.Trap.HasElectrons && study.Permittivities.Length + study.Coulombs.Length == 0)
        {
            yield return new StudyProblem(
                "these electrons have no Coulomb force. In 2 or 3 dimensions, system.permittivity gives them one.", "units");
        }

        if (study.Contacts.Length + study.ScatteringLengths.Length > 0 && study.Particles.Length == 0
            && study.Species.All(species => species.Length == 1))
        {
            yield return new StudyProblem(
                "a contact force does not act within one species. For two spin states, write system.species = [3, 3].",
                "interaction.contact", "interaction.scattering_length");
        }

        if (!study.HasPapersDefaults && study.Strengths.Contains(PairForce.Paper.Strength))
        {
            yield return new StudyProblem(
                "the paper's hard force acts in this system too. Leave the key out if it should not.", "interaction.strength");
        }

        if (!study.HasPapersDefaults && study.Strengths is [0] && study.Ranges is not [0.01])
        {
            yield return new StudyProblem("means nothing while interaction.strength is 0. Give a strength.", "interaction.range");
        }
    }

    private static IEnumerable<StudyProblem> NotesOnTube(Study study)
    {
        if (study.TransverseOmegas.Length == 0)
        {
            yield break;
        }

        double tightest = study.TransverseOmegas.Max(), widest = study.TransverseOmegas.Min() / study.Omega;
        if (study.ScatteringLengths.Max() > study.Trap.ResonantScatteringLength(tightest))
        {
            yield return new StudyProblem(
                $"beyond {Resonance(study, tightest)}, a positive scattering length attracts and binds pairs.",
                "interaction.scattering_length");
        }

        // The highest filled level, plus T, against the first transverse excitation.
        int largestSpecies =
            study.Species.SelectMany(species => species).Concat(study.Particles).DefaultIfEmpty(study.Fermions.Max()).Max();
        double reach = largestSpecies - 1 + study.Temperatures.Max() / study.Trap.Energy;
        if (reach >= widest)
        {
            yield return new StudyProblem(
                $"is {widest:G3} omega, and the fermions reach {reach:G3} hbar omega. A real gas would not be one-dimensional there.",
                "system.transverse_omega");
        }
    }

    private static bool IsResonant(double[] lengths, double resonance) =>
        lengths.Any(length => Math.Abs(length / resonance - 1) < ResonanceMargin);
}
