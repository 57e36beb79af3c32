using OrleansThermostat.Grains.Interfaces.Studies;
using OrleansThermostat.Physics.Runs;
using OrleansThermostat.Physics.Systems;
using OrleansThermostat.Physics.Thermostats;
using OrleansThermostat.Physics.Units;
using static OrleansThermostat.Client.Studies.ValueFormats;

namespace OrleansThermostat.Client.Studies;

/// <summary>The one table of the study file's keys. Reading, flags, suggestions, writing and comparing all go by it.</summary>
internal static class StudyKeys
{
    public static IReadOnlyList<StudyKey> All { get; } =
    [
        StudyKey.Of("name", "of the sweep and its output folder; default: the file's name",
            Name, study => study.Name, (study, value) => study with { Name = value }),
        StudyKey.Of("method", "thermometer (the paper's) | collapse (canonical) | correlated (near-exact) | none; or a list",
            Choice(Method.All.Select(method => method.Name)).Listed(),
            study => study.Methods, (study, value) => study with { Methods = value }),
        StudyKey.Of("units", "of bare numbers and outputs: nuclear (MeV) | oscillator | atomic (nK, Hz, u) | electronic (meV)",
            Choice(Enum.GetValues<UnitSystem>()), study => study.Units, WithUnits),
        StudyKey.Of("temperatures", "numbers, \"50 nK\", or a range: { from = 5, to = 30, count = 6 }, also with step or scale = \"log\"",
            Number(1e-12, 1e12, AcceptedUnits.Temperature).Series(),
            study => study.Temperatures, (study, value) => study with { Temperatures = value }),
        StudyKey.Of("replicas", "independent runs of each point",
            Count(1, StudyRules.MostRuns), study => study.Replicas, (study, value) => study with { Replicas = value }),
        StudyKey.Of("seed", "the same seed gives the same numbers",
            Count(long.MinValue, long.MaxValue), study => study.Seed, (study, value) => study with { Seed = value }),

        StudyKey.Of("system.dimensions", "1, 2 or 3; or a list",
            Count(1, 3).Swept(), study => study.Dimensions, (study, value) => study with { Dimensions = value })
            with { Default = run => (long)run.System.Dimensions },
        StudyKey.Of("system.fermions", $"of one species, 1 to {FermionSystem.MaxPerSpecies}; or a list",
            SystemFormats.Fermions.Swept(),
            study => study.Species.Length > 0 ? [] : study.Fermions, (study, value) => study with { Fermions = value })
            with { Example = "4" },
        StudyKey.Of("system.species", "the fermions of each spin state, in place of fermions; or a list of lists",
            SystemFormats.Species, study => study.Species, (study, value) => study with { Species = value })
            with { Example = "[3, 3]", Synonyms = ["spin", "spins", "components"] },
        StudyKey.Of("system.mass", "of a fermion: MeV (nuclear), u (atomic) or electron masses (electronic)",
            Number(1e-9, 1e9, AcceptedUnits.Mass), study => study.Mass, (study, value) => study with { Mass = value }),
        StudyKey.Of("system.omega", "the trap: hbar omega in MeV (nuclear) or meV (electronic), omega / 2 pi in Hz (atomic)",
            Number(1e-9, 1e9, AcceptedUnits.Frequency), study => study.Omega, (study, value) => study with { Omega = value }),
        StudyKey.Of("system.permittivity", "of the medium, which gives the Coulomb force (electronic units); or a list",
            Number(1, 1e6).Swept(), study => study.Permittivities, (study, value) => study with { Permittivities = value })
            with { Example = "12.4", Synonyms = ["epsilon", "dielectric", "dielectric_constant"] },
        StudyKey.Of("system.transverse_omega", "of a tube, like omega; with scattering_length it gives the contact force; or a list",
            Number(1e-9, 1e12, AcceptedUnits.Frequency).Swept(),
            study => study.TransverseOmegas, (study, value) => study with { TransverseOmegas = value })
            with { Example = "\"15 kHz\"" },

        StudyKey.Of("interaction.strength", "of strength * exp(-r^2 / range^2), in hbar omega or as \"-50 MeV\"; or a list. All forces add",
            SystemFormats.Strength.Swept(), study => study.Strengths, (study, value) => study with { Strengths = value }),
        StudyKey.Of("interaction.range", "in oscillator lengths or as \"1.5 fm\"; or a list",
            SystemFormats.Range.Swept(), study => study.Ranges, (study, value) => study with { Ranges = value }),
        StudyKey.Of("interaction.gaussians", "more terms of that form",
            SystemFormats.Gaussians, study => study.Gaussians, (study, value) => study with { Gaussians = value })
            with { Example = "[{ strength = -11, range = 0.43 }, { strength = 19, range = 0.22 }]" },
        StudyKey.Of("interaction.coulomb", "lambda of lambda / r in oscillator units, for 2 and 3 dimensions; or a list",
            Number(0, 1e3, AcceptedUnits.EnergyTimesLength).Swept(),
            study => study.Coulombs, (study, value) => study with { Coulombs = value })
            with { Example = "1", Synonyms = ["lambda"] },
        StudyKey.Of("interaction.contact", "g of g * delta(x) between species, in oscillator units, for 1 dimension; or a list",
            Number(-1e6, 1e6, AcceptedUnits.EnergyTimesLength).Swept(),
            study => study.Contacts, (study, value) => study with { Contacts = value })
            with { Example = "2.8", Synonyms = ["g", "delta"] },
        StudyKey.Of("interaction.scattering_length", "in place of contact; a bare number is in oscillator lengths; or a list",
            Number(-1e6, 1e6, AcceptedUnits.Length).Swept(),
            study => study.ScatteringLengths, (study, value) => study with { ScatteringLengths = value })
            with { Example = "\"-2000 a0\"", Synonyms = ["a", "a_s"] },

        StudyKey.Of("thermometer.packets", "0 is allowed with method none; only the paper's system has a thermometer",
            Count(0, RunSettings.MaxThermometerPackets),
            study => study.ThermometerPackets, (study, value) => study with { ThermometerPackets = value }),
        StudyKey.Of("thermometer.omega_ratio", "its trap frequency over the fermions'",
            Number(1e-3, 1e3), study => study.OmegaRatio, (study, value) => study with { OmegaRatio = value }),
        StudyKey.Of("thermometer.mass_ratio", "its packets' mass over a fermion's",
            Number(1e-6, 1e6), study => study.MassRatio, (study, value) => study with { MassRatio = value }),
        StudyKey.Of("thermometer.coupling", "W0 in hbar omega * oscillator length^3, or \"0.5 fm^3\"; or a list",
            Number(-1e6, 1e6, AcceptedUnits.Volume).Swept(),
            study => study.Couplings, (study, value) => study with { Couplings = value }),
        StudyKey.Of("thermometer.gain", "of the feedback; default 0.0025 * omega / T; or a list",
            Number(0, 1e6).Swept(), study => study.Gains, (study, value) => study with { Gains = value })
            with { Example = "0.002" },

        StudyKey.Of("collapse.width", "of the packets that a chain collapses onto; default 1, correlated 0.5; or a list",
            Number(0.1, 10, AcceptedUnits.Length).Swept(), study => study.LabelWidths, (study, value) => study with { LabelWidths = value })
            with { Example = "1", Default = run => run.Method.IsCanonical ? run.LabelWidth : null },
        StudyKey.Of("collapse.metropolis", "tests each sample, which keeps the chain in balance under a strong force",
            Switch.Optional(),
            study => study.Metropolis ?? (study.PredatesMetropolis ? false : null), (study, value) => study with { Metropolis = value })
            with { Default = run => run.Metropolis },

        StudyKey.Of("walk.step", "of correlated's walk, in 1 / omega; default: by the force; or a list",
            Number(1e-6, 1).Swept(), study => study.WalkSteps, (study, value) => study with { WalkSteps = value })
            with { Example = "0.025", Default = run => run.Method.IsCorrelated ? run.Walk.Step : null },
        StudyKey.Of("walk.pairs", "of walkers; default: by the system and the temperature",
            Count(1, 16_384).Optional(), study => study.WalkPairs, (study, value) => study with { WalkPairs = value })
            with { Example = "16", Default = run => run.Method.IsCorrelated ? (long?)run.Walk.Pairs : null },
        StudyKey.Of("walk.every", "samples from one walk to the next; default: by the system and the temperature",
            Count(1, 1_000_000).Optional(), study => study.WalkEvery, (study, value) => study with { WalkEvery = value })
            with { Example = "5", Default = run => run.Method.IsCorrelated ? (long?)run.Walk.Every : null },

        StudyKey.Of("run.cycles", "periods of the trap in each run (thermometer, none)",
            Number(1e-9, 1e12), study => study.Cycles, (study, value) => study with { Cycles = value }),
        StudyKey.Of("run.samples", "samples in each run (collapse, correlated)",
            Count(1, 1_000_000_000_000), study => study.Samples, (study, value) => study with { Samples = value }),
        StudyKey.Of("run.target_error", "stops a point early, once every occupation's error is below this",
            Number(1e-9, 1).Optional(), study => study.TargetError, (study, value) => study with { TargetError = value })
            with { Example = "0.002" },
        StudyKey.Of("run.target_energy_error", "the same for the energy's error, in the study's units; with both, both must be met",
            Number(1e-12, 1e12, AcceptedUnits.Temperature).Optional(),
            study => study.TargetEnergyError, (study, value) => study with { TargetEnergyError = value })
            with { Example = "0.01" },
        StudyKey.Of("run.burn_in", "the first cycles or samples, left out of averages; default 0 cycles, 50 samples",
            Number(0, 1e12).Optional(), study => study.BurnIn, (study, value) => study with { BurnIn = value })
            with { Default = run => run.BurnIn },
        StudyKey.Of("run.levels", "shells whose occupations are recorded; default: by the temperature",
            Count(1, RunSettings.MaxLevels).Optional(), study => study.Levels, (study, value) => study with { Levels = value })
            with { Example = "100" },
        StudyKey.Of("run.checkpoint_seconds", "the most work that a crash can cost; changes no result",
            Number(1e-3, 1e6), study => study.CheckpointSeconds, (study, value) => study with { CheckpointSeconds = value }),

        StudyKey.Of("numerics.tolerance", "the integrator's error per step; default 1e-6, collapse 1e-5",
            Number(1e-14, 0.1).Optional(), study => study.Tolerance, (study, value) => study with { Tolerance = value })
            with { Default = run => run.Numerics?.Tolerance },
        StudyKey.Of("numerics.barrier", "keeps the packets apart, in hbar omega; default: by the method and the system",
            Number(0, 1).Optional(), study => study.Barrier, (study, value) => study with { Barrier = value })
            with { Default = run => run.Numerics?.Barrier },
        StudyKey.Of("numerics.metric_shift", "keeps the metric invertible; default 1e-4, collapse 1e-5",
            Number(0, 1).Optional(), study => study.MetricShift, (study, value) => study with { MetricShift = value })
            with { Default = run => run.Numerics?.MetricShift },

        StudyKey.Of("start.fermions", "one packet each, species after species, in oscillator units, in place of the seeded start",
            study => StartPackets.In(study.Dimensions.FirstOrDefault(1)),
            study => study.StartFermions, (study, value) => study with { StartFermions = value })
            with { Example = "[{ position = -1.5, momentum = 0.2, width = [1, 0] }, ...]" },
        StudyKey.Of("start.thermometer", "the same for the thermometer's packets",
            StartPackets.In(1), study => study.StartThermometer, (study, value) => study with { StartThermometer = value })
            with { Example = "[{ alpha = [0.32, 0], beta = [0.1, 0] }, ...]" },
    ];

    /// <summary>The keys that give other keys' numbers their meaning, and are therefore read first.</summary>
    public static IReadOnlyList<string> Trap { get; } = ["units", "system.mass", "system.omega"];

    public static StudyKey? Find(string name) =>
        All.FirstOrDefault(key => key.Name.Equals(name, StringComparison.OrdinalIgnoreCase));

    /// <summary>Each system has a default trap: ⁶Li at 200 Hz, whose ħω = 9.6 nK is near the paper's 8 MeV, or a GaAs dot.</summary>
    private static Study WithUnits(Study study, UnitSystem units) => units switch
    {
        UnitSystem.Oscillator => study with { Units = units, Mass = 1, Omega = 1 },
        UnitSystem.Atomic => study with { Units = units, Mass = 6.0151228874, Omega = 200 },
        UnitSystem.Electronic => study with { Units = units, Mass = 0.067, Omega = 3 },
        _ => study with { Units = units },
    };
}
