using OrleansThermostat.Grains.Interfaces.Studies;
using OrleansThermostat.Physics.Dynamics;
using OrleansThermostat.Physics.Forces;
using OrleansThermostat.Physics.Problems;
using OrleansThermostat.Physics.Runs;
using OrleansThermostat.Physics.Units;
using static OrleansThermostat.Grains.Interfaces.Keys.StudyKeys;

namespace OrleansThermostat.Grains.Interfaces.Keys;

/// <summary>The rows of the section [interaction] of a study file: the forces between two fermions, which all add.</summary>
/// <remarks>
/// A row is the key's name, its help, and how to read and write it in a <see cref="Study"/>; <see cref="StudyKey"/> explains the
/// properties that follow. A key with a <c>Swept</c> part may hold several values, each of which gives points of its own. Such keys
/// unfold into points from the lowest rank on. <c>Apply</c> puts a key's value into the settings of a point's runs.
/// The forces enter a run in the order of their ranks, after the unswept Gaussians. That order decides the rounding of their sum, and so
/// must stay. Values are kept in the oscillator units of the trap. "The paper" is Schnack's, whose short Gaussian force is a default.
/// </remarks>
internal static class InteractionKeys
{
    public static StudyKey[] Rows() =>
    [
        // This key and the next give one Gaussian force. Every point has a strength, which may be 0. Both default to the paper's force in
        // the paper's system alone, which FollowsSystem tells the templates of new files. StandsInFor names a further setting for whose
        // problems a key is blamed: here those of any Gaussian force, if the study has no interaction.gaussians.
        new StudyKey<double[]>(
            "interaction.strength", "of strength * exp(-r^2 / range^2), in hbar omega or as \"-50 MeV\"; or a list. All forces add",
            study => study.Strengths, (study, value) => study with { Strengths = value })
        {
            Range = (-1e9, 1e9),
            Measure = Measure.Energy,
            FollowsSystem = true,
            Setting = SettingName.GaussianStrength,
            StandsInFor = SettingName.Gaussians,
            Swept = new("V0", "strength", rank: 100)
            {
                DescribesSystem = true,
                IsRequired = true,
                Unit = _ => "hbar omega",
                Apply = AddingGaussian,
            },
        },

        // A point holds the range only where the study has several, since the keys and seeds of stored points rely on that. A single range
        // is listed among a point's parameters in the outputs instead, unless it is unused or is that of the paper's force.
        // Study.Range is the first of the ranges, and is not listed for a point that holds its own. The property Range gives the limits.
        new StudyKey<double[]>(
            StudyKeys.Range, "in oscillator lengths or as \"1.5 fm\"; or a list",
            study => study.Ranges, (study, value) => study with { Ranges = value })
        {
            Range = (1e-6, 1e3),
            Measure = Measure.Length,
            FollowsSystem = true,
            Setting = SettingName.GaussianRange,
            Parameter = (study, point) => point.Strength != 0 && study.Range != PairForce.Paper.Range ? study.Range : null,

            Swept = new("r0", "range", rank: 110)
            {
                DescribesSystem = true,
                AppliesAt = (study, _) => study.Ranges.Length > 1,
                Unit = _ => OscillatorLength,
            },
        },
        new StudyKey<GaussianTerm[]>(
            "interaction.gaussians", "more terms of that form", study => study.Gaussians,
            (study, value) => study with { Gaussians = value })
        {
            Example = "[{ strength = -11, range = 0.43 }, { strength = 19, range = 0.22 }]",
            Setting = SettingName.Gaussians,
            Parameter = (study, _) => GaussianTerm.ToJson(study.Gaussians),
            Apply = (run, study) =>
                study.Gaussians.Aggregate(run, (sum, term) => Adding(sum, new GaussianForce(term.Strength, term.Range))),
        },

        // Where the study gives the medium's permittivity, λ is derived from that and from the trap.
        new StudyKey<double[]>(
            "interaction.coulomb", "lambda of lambda / r in oscillator units, for 2 and 3 dimensions; or a list",
            study => study.Coulombs, (study, value) => study with { Coulombs = value })
        {
            Range = (0, 1e3),
            Measure = Measure.EnergyTimesLength,
            Example = "1",
            Synonyms = ["lambda"],
            Setting = SettingName.Coulomb,
            Swept = new("λ", "Coulomb coupling", rank: 60)
            {
                DescribesSystem = true,
                DerivedAt = (study, point) => point[Permittivity] is double medium ? study.Trap.CoulombStrength(medium) : null,
                Unit = _ => OscillatorUnits,
                Apply = AddingCoulomb,
            },
        },

        // It enters a run with the force that it softens. Where the study gives the width of a well, it is derived from that.
        new StudyKey<double[]>(
            CoulombSoftening, "z of lambda / sqrt(r^2 + z^2), for a layer's thickness; a length; or a list",
            study => study.NumbersOf(CoulombSoftening), (study, value) => study.WithNumbers(CoulombSoftening, value))
        {
            Range = (0, 100),
            Measure = Measure.Length,
            Example = "0.2",
            Synonyms = ["softening", "z", "soft_core"],
            Setting = SettingName.CoulombSoftening,
            Swept = new("z", "softening", rank: 65)
            {
                DescribesSystem = true,
                DerivedAt = (_, point) => TrapUnits.SofteningOfASquareWell * (point[WellWidth] as double?),
                IsImplied = (_, value) => value is 0.0,
                Unit = _ => OscillatorLength,
            },
        },

        // Where the study gives a scattering length and a tube's transverse frequency, g is derived from those.
        new StudyKey<double[]>(
            "interaction.contact", "g of g * delta(x) between species, in oscillator units, for 1 dimension; or a list",
            study => study.Contacts, (study, value) => study with { Contacts = value })
        {
            Range = (-1e6, 1e6),
            Measure = Measure.EnergyTimesLength,
            Example = "2.8",
            Synonyms = ["g", "delta"],
            Setting = SettingName.Contact,
            Swept = new("g", "contact strength", rank: 90)
            {
                DescribesSystem = true,
                DerivedAt = (study, point) => (point[ScatteringLength], point[TransverseOmega]) is (double length, double tube)
                    ? study.Trap.ContactStrength(length, tube)
                    : null,
                Unit = _ => OscillatorUnits,
                Apply = (run, at) => Adding(run, new ContactForce(at.Number)),
            },
        },

        // It is kept in oscillator lengths. Labels in atomic units show it in Bohr radii, as experiments quote it.
        new StudyKey<double[]>(
            ScatteringLength, "in place of contact; a bare number is in oscillator lengths; or a list",
            study => study.ScatteringLengths, (study, value) => study with { ScatteringLengths = value })
        {
            Range = (-1e6, 1e6),
            Measure = Measure.Length,
            Example = "\"-2000 a0\"",
            Synonyms = ["a", "a_s"],
            StandsInFor = SettingName.Contact,
            Swept = new("a", "scattering length", rank: 80)
            {
                DescribesSystem = true,
                Unit = _ => OscillatorLength,
                LabelUnit = study =>
                    study.Units == UnitSystem.Atomic ? ("a0", TrapUnits.BohrRadiusInMicrometres / study.Trap.Length) : null,
            },
        },
    ];

    /// <summary>A strength of 0 is added only where there is no other force, as the stored plans of such points have it.</summary>
    private static RunSettings AddingGaussian(RunSettings run, SweptKey.Choice strength)
    {
        double range = strength.Point[StudyKeys.Range] as double? ?? strength.Study.Range;
        bool hasOtherForce = run.System.Forces.Count > 0;
        return strength.Number == 0 && hasOtherForce ? run : Adding(run, new GaussianForce(strength.Number, range));
    }

    private static RunSettings AddingCoulomb(RunSettings run, SweptKey.Choice strength) => Adding(
        run,
        strength.Point[CoulombSoftening] is double softening and not 0
            ? new SoftCoulombForce(strength.Number, softening)
            : new CoulombForce(strength.Number));

    private static RunSettings Adding(RunSettings run, IForce force) =>
        run with { System = run.System with { Forces = [.. run.System.Forces, force] } };
}
