using OrleansThermostat.Grains.Interfaces.Studies;
using OrleansThermostat.Physics.Methods;
using OrleansThermostat.Physics.Plans;
using OrleansThermostat.Physics.Problems;
using OrleansThermostat.Physics.Runs;
using static OrleansThermostat.Grains.Interfaces.Keys.StudyKeys;

namespace OrleansThermostat.Grains.Interfaces.Keys;

/// <summary>The rows of the sections [thermometer], [collapse] and [walk] of a study file, which only some methods read.</summary>
/// <remarks>
/// A row is the key's name, its help, and how to read and write it in a <see cref="Study"/>; <see cref="StudyKey"/> explains the
/// properties that follow. A key with a <c>Swept</c> part may hold several values, each of which gives points of its own. Such keys
/// unfold into points from the lowest rank on. <c>Apply</c> puts a key's value into the settings of a point's runs.
/// <c>Setting</c> names the run's setting, by which a method says whether it reads the key. Where the key is left out, <c>Default</c> finds
/// the value that a run took, for the outputs. <c>Parameter</c> lists a given value of an unswept key beside each point's results.
/// </remarks>
internal static class MethodKeys
{
    public static StudyKey[] Rows() =>
    [
        // [thermometer] is for Schnack's method. A few light packets in a trap of their own are coupled to the fermions, and their energy
        // is read as a temperature. A feedback heats or cools the fermions by the difference from the wanted one.
        // This key is their number. His paper's system is one species on a line with a Gaussian force.
        new StudyKey<int>(
            "thermometer.packets", "0 is allowed with method none; only the paper's system has a thermometer",
            study => study.ThermometerPackets, (study, value) => study with { ThermometerPackets = value })
        {
            Range = (0, RunSettings.MaxThermometerPackets),
            Setting = SettingName.ThermometerPackets,
            Apply = (run, study) => run with { Thermometer = run.Thermometer with { Packets = study.ThermometerPackets } },
        },
        new StudyKey<double>(
            "thermometer.omega_ratio", "its trap frequency over the fermions'",
            study => study.OmegaRatio, (study, value) => study with { OmegaRatio = value })
        {
            Range = (1e-3, 1e3),
            Setting = SettingName.OmegaRatio,
            Apply = (run, study) => run with { Thermometer = run.Thermometer with { OmegaRatio = study.OmegaRatio } },
        },
        new StudyKey<double>(
            "thermometer.mass_ratio", "its packets' mass over a fermion's",
            study => study.MassRatio, (study, value) => study with { MassRatio = value })
        {
            Range = (1e-6, 1e6),
            Setting = SettingName.MassRatio,
            Apply = (run, study) => run with { Thermometer = run.Thermometer with { MassRatio = study.MassRatio } },
        },

        // A point has this value only if it has a thermometer with packets.
        new StudyKey<double[]>(
            "thermometer.coupling", "W0 in hbar omega * oscillator length^3, or \"0.5 fm^3\"; or a list",
            study => study.Couplings, (study, value) => study with { Couplings = value })
        {
            Range = (-1e6, 1e6),
            Measure = Measure.Volume,
            Setting = SettingName.Coupling,
            Swept = new("W0", "thermometer's coupling", rank: 120)
            {
                AppliesAt = (study, point) => study.GivenSettings(point).ReadThermometer is not null,
                Unit = _ => OscillatorUnits,
                Column = "coupling_oscillator_units",
                LabelDigits = 4,
                Apply = (run, at) => run with { Thermometer = run.Thermometer with { Coupling = at.Number } },
            },
        },
        new StudyKey<double[]>(
            "thermometer.gain", "of the feedback; default 0.0025 * omega / T; or a list",
            study => study.Gains, (study, value) => study with { Gains = value })
        {
            Range = (0, 1e6),
            Example = "0.002",
            Setting = SettingName.Gain,
            Swept = new("gain", "feedback", rank: 130)
            {
                Column = "gain",
                LabelDigits = 4,
                Apply = (run, at) => run with { Thermometer = run.Thermometer with { Gain = at.Number } },
            },
        },

        // [collapse] is for the Markov chain of the methods collapse and correlated, which draws packets of this width and cools them.
        // The usual default, 1 or 0.5, is implied: it stays out of the hash that names and seeds a point, so writing it down makes no
        // new point. Only a strong contact force gives correlated a narrower default. A width in physical units stays that wide in a field,
        // whose stiffer trap has a shorter oscillator length.
        new StudyKey<double[]>(
            LabelWidth, "of the packets that a chain collapses onto; default 1, correlated 0.5 or less; or a list",
            study => study.LabelWidths, (study, value) => study with { LabelWidths = value })
        {
            Range = (SettingRanges.NarrowestLabel, SettingRanges.WidestLabel),
            Measure = Measure.Length,
            Example = "1",
            Setting = SettingName.LabelWidth,
            Default = run => IfTaken(run, SettingName.LabelWidth, run.LabelWidth),
            Swept = new("width", "label", rank: 140)
            {
                IsImplied = (point, value) => value.Equals(PointIdentity.ImpliedLabelWidth(point.SamplingMethod)),
                Unit = _ => OscillatorLength,
                Apply = (run, at) => run with
                {
                    LabelWidth = at.Study.HasWidthsOfBareTrap ? PointUnits.Of(at.Study, at.Point).LengthOfRuns(at.Number) : at.Number,
                },
            },
        },

        // The earliest version had no such test. A sweep that it stored inherits false, which is shown and compared like a given value,
        // so that the sweep goes on as it began.
        new StudyKey<bool?>(
            "collapse.metropolis", "tests each sample, which keeps the chain in balance under a strong force",
            study => study.GivenOrInheritedMetropolis, (study, value) => study with { Metropolis = value })
        {
            Setting = SettingName.Metropolis,
            Default = run => run.Metropolis,
            Parameter = (study, _) => study.Metropolis,
            Apply = (run, study) => run with { Metropolis = study.GivenOrInheritedMetropolis ?? true },
        },

        // [walk] is for the method correlated, whose random walks add correlations to the chain's samples.
        new StudyKey<WalkGuide?>(
            "walk.guide", "of correlated's walk: soft (for every coupling) | plain (weak coupling only; mean-field occupations)",
            study => study.WalkGuide, (study, value) => study with { WalkGuide = value })
        {
            Example = "\"soft\"",
            Setting = SettingName.WalkGuide,
            Default = run => IfTaken(run, SettingName.WalkGuide, NameOf(run.Walk.Guide)),
            Parameter = (study, _) => NameOf(study.WalkGuide),
            Apply = (run, study) => run with { Walk = run.Walk with { Guide = study.WalkGuide } },
        },
        new StudyKey<double[]>(
            "walk.step", "in 1 / omega; default: by the force; or a list",
            study => study.WalkSteps, (study, value) => study with { WalkSteps = value })
        {
            Range = (SettingRanges.ShortestWalkStep, 1),
            Example = "0.025",
            Setting = SettingName.WalkStep,
            Default = run => IfTaken(run, SettingName.WalkStep, run.Walk.Step),
            Swept = new("step", "walk", rank: 150)
            {
                Unit = _ => OscillatorUnits,
                Apply = (run, at) => run with { Walk = run.Walk with { Step = at.Number } },
            },
        },
        new StudyKey<int?>(
            "walk.pairs", "of walkers; default: by the system and the temperature",
            study => study.WalkPairs, (study, value) => study with { WalkPairs = value })
        {
            Range = (1, SettingRanges.MostWalkPairs),
            Example = "16",
            Setting = SettingName.WalkPairs,
            Default = run => IfTaken(run, SettingName.WalkPairs, (long?)run.Walk.Pairs),
            Parameter = (study, _) => study.WalkPairs,
            Apply = (run, study) => run with { Walk = run.Walk with { Pairs = study.WalkPairs } },
        },
        new StudyKey<int?>(
            "walk.every", "samples from one walk to the next; default: by the system and the temperature",
            study => study.WalkEvery, (study, value) => study with { WalkEvery = value })
        {
            Range = (1, 1_000_000),
            Example = "5",
            Setting = SettingName.WalkEvery,
            Default = run => IfTaken(run, SettingName.WalkEvery, (long?)run.Walk.Every),
            Parameter = (study, _) => study.WalkEvery,
            Apply = (run, study) => run with { Walk = run.Walk with { Every = study.WalkEvery } },
        },
    ];

    /// <summary>The guide as a study file spells it.</summary>
    private static string? NameOf(WalkGuide? guide) => guide?.ToString().ToLowerInvariant();
}
