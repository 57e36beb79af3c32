using OrleansThermostat.Grains.Interfaces.Studies;
using OrleansThermostat.Physics.Runs;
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
        StudyKey.Of("method", "thermometer (the paper's) | collapse (canonical) | none; or a list",
            Choice(Method.All.Select(method => method.Name)).Swept(),
            study => study.Methods, (study, value) => study with { Methods = value }),
        StudyKey.Of("units", "of bare numbers and outputs: nuclear (MeV) | oscillator | atomic (nK, Hz, u)",
            Choice(Enum.GetValues<UnitSystem>()), study => study.Units, WithUnits),
        StudyKey.Of("temperatures", "numbers, \"10 MeV\", \"50 nK\", or { from = 5, to = 30, count = 6 }",
            Number(1e-12, 1e12, AcceptedUnits.Temperature).Series(),
            study => study.Temperatures, (study, value) => study with { Temperatures = value }),
        StudyKey.Of("replicas", "independent runs of each point",
            Count(1, StudyRules.MostRuns), study => study.Replicas, (study, value) => study with { Replicas = value }),
        StudyKey.Of("seed", "the same seed gives the same numbers",
            Count(long.MinValue, long.MaxValue), study => study.Seed, (study, value) => study with { Seed = value }),

        StudyKey.Of("system.fermions", $"1 to {RunSettings.MaxFermions}; or a list",
            Count(1, RunSettings.MaxFermions).Swept(), study => study.Fermions, (study, value) => study with { Fermions = value }),
        StudyKey.Of("system.mass", "of a fermion: MeV (nuclear) or u (atomic)",
            Number(1e-9, 1e9, AcceptedUnits.Mass), study => study.Mass, (study, value) => study with { Mass = value }),
        StudyKey.Of("system.omega", "the trap: hbar omega in MeV (nuclear) or omega / 2 pi in Hz (atomic)",
            Number(1e-9, 1e9, AcceptedUnits.Frequency), study => study.Omega, (study, value) => study with { Omega = value }),

        StudyKey.Of("interaction.strength", "of strength * exp(-x^2 / range^2), always in hbar omega; or a list",
            Number(-1e9, 1e9).Swept(), study => study.Strengths, (study, value) => study with { Strengths = value }),
        StudyKey.Of("interaction.range", "always in oscillator lengths; or a list",
            Number(1e-6, 1e3).Swept(), study => study.Ranges, (study, value) => study with { Ranges = value }),

        StudyKey.Of("thermometer.packets", "0 is allowed with method none; collapse ignores this section",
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

        StudyKey.Of("run.cycles", "periods of the trap in each run (thermometer, none)",
            Number(1e-9, 1e12), study => study.Cycles, (study, value) => study with { Cycles = value }),
        StudyKey.Of("run.samples", "samples in each run (collapse)",
            Count(1, 1_000_000_000_000), study => study.Samples, (study, value) => study with { Samples = value }),
        StudyKey.Of("run.target_error", "stops a point early, once every occupation's error is below this",
            Number(1e-9, 1).Optional(), study => study.TargetError, (study, value) => study with { TargetError = value })
            with { Example = "0.002" },
        StudyKey.Of("run.burn_in", "the first cycles or samples, left out of averages; default 0 cycles, 50 samples",
            Number(0, 1e12).Optional(), study => study.BurnIn, (study, value) => study with { BurnIn = value })
            with { MethodDefault = method => method.DefaultBurnIn },
        StudyKey.Of("run.levels", "shells whose occupations are recorded; default: by the temperature",
            Count(1, RunSettings.MaxLevels).Optional(), study => study.Levels, (study, value) => study with { Levels = value })
            with { Example = "100" },
        StudyKey.Of("run.checkpoint_seconds", "the most work that a crash can cost; changes no result",
            Number(1e-3, 1e6), study => study.CheckpointSeconds, (study, value) => study with { CheckpointSeconds = value }),

        StudyKey.Of("numerics.tolerance", "the integrator's error per step; default 1e-6, collapse 1e-5",
            Number(1e-14, 0.1).Optional(), study => study.Tolerance, (study, value) => study with { Tolerance = value })
            with { MethodDefault = method => method.DefaultNumerics.Tolerance },
        StudyKey.Of("numerics.barrier", "keeps the packets apart, in hbar omega; default 1e-4, collapse 1e-6",
            Number(0, 1).Optional(), study => study.Barrier, (study, value) => study with { Barrier = value })
            with { MethodDefault = method => method.DefaultNumerics.Barrier },
        StudyKey.Of("numerics.metric_shift", "keeps the metric invertible; default 1e-4, collapse 1e-5",
            Number(0, 1).Optional(), study => study.MetricShift, (study, value) => study with { MetricShift = value })
            with { MethodDefault = method => method.DefaultNumerics.MetricShift },

        StudyKey.Of("start.fermions", "one packet each, in oscillator units, in place of the seeded start",
            StartPackets.Format, study => study.StartFermions, (study, value) => study with { StartFermions = value })
            with { Example = "[{ position = -1.5, momentum = 0.2, width = [1, 0] }, ...]" },
        StudyKey.Of("start.thermometer", "the same for the thermometer's packets",
            StartPackets.Format, study => study.StartThermometer, (study, value) => study with { StartThermometer = value })
            with { Example = "[{ alpha = [0.32, 0], beta = [0.1, 0] }, ...]" },
    ];

    /// <summary>The keys that give other keys' numbers their meaning, and are therefore read first.</summary>
    public static IReadOnlyList<string> Trap { get; } = ["units", "system.mass", "system.omega"];

    public static StudyKey? Find(string name) =>
        All.FirstOrDefault(key => key.Name.Equals(name, StringComparison.OrdinalIgnoreCase));

    /// <summary>Each system has a default trap. The atomic one, ⁶Li at 200 Hz, has ħω = 9.6 nK, near the paper's 8 MeV.</summary>
    private static Study WithUnits(Study study, UnitSystem units) => units switch
    {
        UnitSystem.Oscillator => study with { Units = units, Mass = 1, Omega = 1 },
        UnitSystem.Atomic => study with { Units = units, Mass = 6.0151228874, Omega = 200 },
        _ => study with { Units = units },
    };
}
