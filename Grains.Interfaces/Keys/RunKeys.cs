using OrleansThermostat.Grains.Interfaces.Studies;
using OrleansThermostat.Physics.Problems;
using OrleansThermostat.Physics.Runs;
using static OrleansThermostat.Grains.Interfaces.Keys.StudyKeys;

namespace OrleansThermostat.Grains.Interfaces.Keys;

/// <summary>The rows of the sections [run], [numerics] and [start] of a study file: each run's length, precision and start.</summary>
/// <remarks>
/// A row is the key's name, its help, and how to read and write it in a <see cref="Study"/>; <see cref="StudyKey"/> explains the
/// properties that follow. Each key here has one value for all runs, which <c>Apply</c> puts into a run's settings. <c>Setting</c> names
/// that setting, so that an error about it can name the key. Where a key is left out, <c>Default</c> finds the value that a run took,
/// for the outputs.
/// </remarks>
internal static class RunKeys
{
    public static StudyKey[] Rows() =>
    [
        // The lengths and the targets set nothing in a run, which can always be continued. The sweep's coordinator reads them.
        new StudyKey<double>(
            "run.cycles", "periods of the trap in each run (thermometer, none)",
            study => study.Cycles, (study, value) => study with { Cycles = value })
        {
            Range = (1e-9, 1e12),
        },
        new StudyKey<long>(
            "run.samples", "samples in each run (collapse, correlated)",
            study => study.Samples, (study, value) => study with { Samples = value })
        {
            Range = (1, 1e12),
        },
        new StudyKey<double?>(
            Targets.OccupationsKey, "stops a point early, once every occupation's error is below this",
            study => study.TargetError, (study, value) => study with { TargetError = value })
        {
            Range = (1e-9, 1),
            Example = "0.002",
        },

        // With k_B = 1, a temperature is an energy in the study's units, so this takes the same units. Measure.Energy would be in ħω.
        new StudyKey<double?>(
            Targets.EnergyKey, "the same for the energy's error, in the study's units; with both, both must be met",
            study => study.TargetEnergyError, (study, value) => study with { TargetEnergyError = value })
        {
            Range = (1e-12, 1e12),
            Measure = Measure.Temperature,
            Example = "0.01",
        },

        // The spin sectors of system.particles are weighed by their free energies, so those are then measured unasked.
        new StudyKey<bool?>(
            "run.free_energy", "also measures the free energy and the entropy; default: for correlated, and for system.particles",
            study => study.FreeEnergy, (study, value) => study with { FreeEnergy = value })
        {
            Example = "true",
            Setting = SettingName.FreeEnergy,
            Default = run => IfTaken(run, SettingName.FreeEnergy, run.FreeEnergy),
            Apply = (run, study) => run with { FreeEnergy = study.FreeEnergy ?? (study.Particles.Length > 0 ? true : null) },
        },
        new StudyKey<double?>(
            "run.burn_in", "the first cycles or samples, left out of averages; default 0 cycles, 50 samples",
            study => study.BurnIn, (study, value) => study with { BurnIn = value })
        {
            Range = (0, 1e12),
            Setting = SettingName.BurnIn,
            Default = run => run.BurnIn,
            Apply = (run, study) => run with { BurnIn = study.BurnIn },
        },

        // Its default belongs to each point's grids and not to its settings, so the outputs show none here.
        new StudyKey<int?>(
            "run.levels", "shells whose occupations are recorded; default: by the temperature",
            study => study.Levels, (study, value) => study with { Levels = value })
        {
            Range = (1, RunSettings.MaxLevels),
            Example = "100",
            Setting = SettingName.Levels,
            Apply = (run, study) => run with { Levels = study.Levels },
        },
        new StudyKey<int?>(
            Shots, "single shots, the positions of all fermions at once, to keep for each point; default: none",
            study => study.Shots, (study, value) => study.WithNumbers(Shots, value is { } given and not 0 ? [given] : []))
        {
            Range = (0, RunSettings.MostShots),
            Example = "1000",
            Synonyms = ["snapshots", "images"],
            Setting = SettingName.Shots,
            Apply = (run, study) => run with { Shots = study.Shots ?? 0 },
        },
        new StudyKey<double>(
            CheckpointSeconds, "the most work that a crash can cost; changes no result",
            study => study.CheckpointSeconds, (study, value) => study with { CheckpointSeconds = value })
        {
            Range = (1e-3, 1e6),
        },

        // The three numerics have one default together, which depends on the method and the system. So each key has an Override in place
        // of an Apply: it replaces its part after that default has been filled in.
        new StudyKey<double?>(
            "numerics.tolerance", "the integrator's error per step; default 1e-6, collapse 1e-5",
            study => study.Tolerance, (study, value) => study with { Tolerance = value })
        {
            Range = (1e-14, 0.1),
            Setting = SettingName.Tolerance,
            Default = run => run.Numerics?.Tolerance,
            Override = (run, study) =>
                study.Tolerance is { } given ? run with { Numerics = run.Numerics! with { Tolerance = given } } : run,
        },
        new StudyKey<double?>(
            "numerics.barrier", "keeps the packets apart, in hbar omega; default: by the method and the system",
            study => study.Barrier, (study, value) => study with { Barrier = value })
        {
            Range = (0, 1),
            Setting = SettingName.Barrier,
            Default = run => run.Numerics?.Barrier,
            Override = (run, study) => study.Barrier is { } given ? run with { Numerics = run.Numerics! with { Barrier = given } } : run,
        },
        new StudyKey<double?>(
            "numerics.metric_shift", "keeps the metric invertible; default 1e-4, collapse 1e-5",
            study => study.MetricShift, (study, value) => study with { MetricShift = value })
        {
            Range = (0, 1),
            Setting = SettingName.MetricShift,
            Default = run => run.Numerics?.MetricShift,
            Override = (run, study) =>
                study.MetricShift is { } given ? run with { Numerics = run.Numerics! with { MetricShift = given } } : run,
        },

        // A run starts from random packets unless these keys give them.
        new StudyKey<StartPacket[]>(
            "start.fermions", "one packet each, species after species, in oscillator units, in place of the seeded start",
            study => study.StartFermions, (study, value) => study with { StartFermions = value })
        {
            Example = "[{ position = -1.5, momentum = 0.2, width = [1, 0] }, ...]",
            Setting = SettingName.StartFermions,
            Apply = (run, study) => run with { StartFermions = Array.ConvertAll(study.StartFermions, packet => packet.ToPacket()) },
        },
        new StudyKey<StartPacket[]>(
            "start.thermometer", "the same for the thermometer's packets",
            study => study.StartThermometer, (study, value) => study with { StartThermometer = value })
        {
            Example = "[{ alpha = [0.32, 0], beta = [0.1, 0] }, ...]",
            Setting = SettingName.StartThermometer,
            Apply = (run, study) => run with { StartThermometer = Array.ConvertAll(study.StartThermometer, packet => packet.ToPacket()) },
        },
    ];
}
