using OrleansThermostat.Grains.Interfaces.Studies;
using OrleansThermostat.Physics.Problems;
using OrleansThermostat.Physics.Thermostats;
using OrleansThermostat.Physics.Units;

namespace OrleansThermostat.Grains.Interfaces.Keys;

/// <summary>The rows of the keys above the first section of a study file: what is run, at which temperatures, and how often.</summary>
/// <remarks>
/// A row is the key's name, its help, and how to read and write it in a <see cref="Study"/>; <see cref="StudyKey"/> explains the
/// properties that follow. A key with a <c>Swept</c> part may hold several values, each of which gives points of its own. Such keys
/// unfold into points from the lowest rank on. <c>Apply</c> puts a key's value into the settings of a point's runs.
/// A sweep is all runs of a study. It has one point for each combination of the swept values, and several replicas of each point.
/// </remarks>
internal static class SweepKeys
{
    public static StudyKey[] Rows() =>
    [
        new StudyKey<string>(
            "name", "of the sweep and its output folder; default: the file's name",
            study => study.Name, (study, value) => study with { Name = value }),

        // The thermometer is the method of Schnack's paper, and none is his dynamics without the feedback. The default depends on the
        // system, which FollowsSystem tells the templates of new files, so that they do not write it down.
        new StudyKey<string[]>(
            "method", "thermometer (the paper's) | collapse (canonical) | correlated (with correlations) | none; or a list",
            study => Array.ConvertAll(study.Methods, name => Method.Named(name).Name), (study, value) => study with { Methods = value })
        {
            Choices = [.. Method.All.Select(method => method.Name)],
            Setting = SettingName.Method,
            FollowsSystem = true,
            Swept = new("", "method", rank: 0) { IsRequired = true },
        },

        // Other keys' bare numbers depend on this one, so it is read before them.
        new StudyKey<UnitSystem>(
            "units", "of bare numbers and outputs: nuclear (MeV) | oscillator | atomic (nK, Hz, u) | electronic (meV) | hartree (Ha)",
            study => study.Units, WithUnits)
        {
            DefinesUnits = true,
        },

        // The temperature unfolds last, so that neighbouring points make a curve. Runs take it in ħω.
        // Unit is for files, in plain letters. LabelUnit is for people: a symbol, and its size in Unit.
        new StudyKey<double[]>(
            "temperatures", "numbers, \"50 nK\", or a range: { from = 5, to = 30, count = 6 }, also with step or scale = \"log\"",
            study => study.Temperatures, (study, value) => study with { Temperatures = value })
        {
            Range = (0, 1e12),
            Measure = Measure.Temperature,
            Setting = SettingName.Temperature,
            Swept = new("T", "temperature", rank: int.MaxValue)
            {
                NameInPoints = "temperature",
                IsRequired = true,
                Unit = study => study.Trap.EnergyUnit,
                LabelUnit = study => (study.Units == UnitSystem.Oscillator ? "ħω" : study.Trap.EnergyUnit, 1),
                Apply = (run, at) => run with { Temperature = at.Study.InHbarOmega(at.Number) },
            },
        },
        new StudyKey<int>(
            "replicas", "independent runs of each point", study => study.Replicas, (study, value) => study with { Replicas = value })
        {
            Range = (1, SizeRules.MostRuns),
        },
        new StudyKey<long>(
            StudyKeys.Seed, "the same seed gives the same numbers", study => study.Seed, (study, value) => study with { Seed = value })
        {
            Range = (long.MinValue, long.MaxValue),
        },
    ];

    /// <summary>Choosing the units also sets the default mass and trap, which later keys may replace.</summary>
    /// <remarks>
    /// Atomic units have ⁶Li at ω/2π = 200 Hz, electronic ones a GaAs dot of ħω = 3 meV, and Hartree's have Hooke's atom. Nuclear units
    /// are a new study's own, so it has their nucleons in a trap of 8 MeV already.
    /// </remarks>
    private static Study WithUnits(Study study, UnitSystem units) => units switch
    {
        UnitSystem.Oscillator => study with { Units = units, Mass = 1, Omega = 1 },
        UnitSystem.Atomic => study with { Units = units, Mass = 6.0151228874, Omega = 200 },
        UnitSystem.Electronic => study with { Units = units, Mass = 0.067, Omega = 3 },
        UnitSystem.Hartree => study with { Units = units, Mass = 1, Omega = 0.5 },
        _ => study with { Units = units },
    };
}
