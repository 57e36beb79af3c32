using OrleansThermostat.Physics.Units;
using static System.FormattableString;

namespace OrleansThermostat.Grains.Interfaces.Studies;

/// <summary>The part of <see cref="StudyRules"/> about forces that a medium or a tube gives, which no single run can check.</summary>
internal static class ForceRules
{
    /// <summary>Within this share of the resonance, the last digits of the scattering length decide the force.</summary>
    private const double ResonanceMargin = 0.01;

    private const string Permittivity = "system.permittivity";
    private const string TransverseOmega = "system.transverse_omega";
    private const string ScatteringLength = "interaction.scattering_length";

    public static IEnumerable<Breach> Breaches(Study study) => [.. Medium(study), .. Tube(study)];

    /// <summary>Such as "the confinement resonance at 4321 a0".</summary>
    public static string Resonance(Study study, double transverseOmega)
    {
        (string unit, double size) = SweptKeys.ScatteringLength.LabelUnit(study) ?? ("oscillator lengths", 1);
        return Invariant($"the confinement resonance at {study.Trap.ResonantScatteringLength(transverseOmega) / size:G5} {unit}");
    }

    private static IEnumerable<Breach> Medium(Study study)
    {
        if (study.Permittivities.Length > 0 && study.Units != UnitSystem.Electronic)
        {
            yield return new Breach(
                "gives the Coulomb force in electronic units only. Set units = \"electronic\", or give interaction.coulomb instead.",
                Permittivity, "units");
        }
        else if (study.Permittivities.Length > 0 && study.Coulombs.Length > 0)
        {
            yield return new Breach($"{Permittivity} gives the Coulomb force already. Keep one of the two.", "interaction.coulomb");
        }
    }

    private static IEnumerable<Breach> Tube(Study study)
    {
        (double[] lengths, double[] tubes) = (study.ScatteringLengths, study.TransverseOmegas);
        double omega = study.Units == UnitSystem.Oscillator ? 1 : study.Omega;
        if (lengths.Length > 0 && study.Contacts.Length > 0)
        {
            yield return new Breach($"{ScatteringLength} gives the contact force already. Keep one of the two.", "interaction.contact");
        }

        if (lengths.Length > 0 && study.Dimensions.Any(dimensions => dimensions != 1))
        {
            yield return new Breach(
                "gives a contact force, which is defined in one dimension only. Set system.dimensions to 1, or use interaction.gaussians.",
                ScatteringLength, "system.dimensions");
        }
        else if (lengths.Length > 0 && tubes.Length == 0)
        {
            yield return new Breach(
                $"needs the frequency of the tube. Give {TransverseOmega}, or give interaction.contact instead.",
                ScatteringLength, TransverseOmega);
        }
        else if (tubes.Length > 0 && lengths.Length == 0)
        {
            yield return new Breach(
                $"only turns a scattering length into a contact force. Give {ScatteringLength}, or leave this key out.",
                TransverseOmega, ScatteringLength);
        }
        else if (tubes.Any(tube => !(tube > omega)))
        {
            yield return new Breach(
                Invariant($"must lie well above system.omega ({omega}), or the trap is no tube. Check the units of both."),
                TransverseOmega, "system.omega", "units");
        }
        else if (Array.FindIndex(tubes, tube => IsResonant(lengths, study.Trap.ResonantScatteringLength(tube))) is >= 0 and var at)
        {
            yield return new Breach(
                Invariant($"lies within {100 * ResonanceMargin} % of {Resonance(study, tubes[at])}, where the contact force is infinite. ")
                + "Move away from it, or give interaction.contact instead.",
                ScatteringLength, TransverseOmega, "system.omega", "system.mass", "units");
        }
    }

    private static bool IsResonant(double[] lengths, double resonance) =>
        lengths.Any(length => Math.Abs(length / resonance - 1) < ResonanceMargin);
}
