using System.Text.Json.Nodes;
using OrleansThermostat.Grains.Interfaces.Studies;
using OrleansThermostat.Physics.Dynamics;
using OrleansThermostat.Physics.Forces;
using OrleansThermostat.Physics.Methods;
using OrleansThermostat.Physics.Plans;
using OrleansThermostat.Physics.Problems;
using OrleansThermostat.Physics.Runs;
using OrleansThermostat.Physics.Systems;
using OrleansThermostat.Physics.Thermostats;
using OrleansThermostat.Physics.Units;

namespace OrleansThermostat.Grains.Interfaces.Keys;

/// <summary>
/// The one table of a study's keys, in the order of the file. Reading, writing, points, labels, columns and blame all follow from it.
/// </summary>
internal static class StudyKeys
{
    public const string Omega = "system.omega";
    public const string Permittivity = "system.permittivity";
    public const string TransverseOmega = "system.transverse_omega";
    public const string ScatteringLength = "interaction.scattering_length";
    public const string Species = "system.species";
    public const string Particles = "system.particles";
    public const string Field = "system.field";
    public const string Range = "interaction.range";
    public const string LabelWidth = "collapse.width";
    public const string CheckpointSeconds = "run.checkpoint_seconds";

    private const string OscillatorLength = "oscillator length";
    private const string OscillatorUnits = "oscillator units";

    public static IReadOnlyList<StudyKey> All { get; } =
        [.. OfTheSweep(), .. OfTheSystem(), .. OfTheForces(), .. OfTheMethods(), .. OfTheRuns()];

    public static StudyKey? Find(string name) => All.FirstOrDefault(key => key.Name.Equals(name, StringComparison.OrdinalIgnoreCase));

    /// <summary>A problem of the physics in the words of the study file.</summary>
    public static string Spell(Problem problem) => problem.Text.With(setting => All.First(key => key.Setting == setting).Name);

    private static StudyKey[] OfTheSweep() =>
    [
        new StudyKey<string>(
            "name", "of the sweep and its output folder; default: the file's name",
            study => study.Name, (study, value) => study with { Name = value }),
        new StudyKey<string[]>(
            "method", "thermometer (the paper's) | collapse (canonical) | correlated (with correlations) | none; or a list",
            study => Array.ConvertAll(study.Methods, name => Method.Named(name).Name), (study, value) => study with { Methods = value })
        {
            Choices = [.. Method.All.Select(method => method.Name)],
            Setting = SettingName.Method,
            FollowsSystem = true,
            Swept = new("", "method", rank: 0) { IsRequired = true },
        },
        new StudyKey<UnitSystem>(
            "units", "of bare numbers and outputs: nuclear (MeV) | oscillator | atomic (nK, Hz, u) | electronic (meV) | hartree (Ha)",
            study => study.Units, WithUnits)
        {
            DefinesUnits = true,
        },
        new StudyKey<double[]>(
            "temperatures", "numbers, \"50 nK\", or a range: { from = 5, to = 30, count = 6 }, also with step or scale = \"log\"",
            study => study.Temperatures, (study, value) => study with { Temperatures = value })
        {
            Range = (1e-12, 1e12),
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
            Range = (1, StudyRules.MostRuns),
        },
        new StudyKey<long>(
            "seed", "the same seed gives the same numbers", study => study.Seed, (study, value) => study with { Seed = value })
        {
            Range = (long.MinValue, long.MaxValue),
        },
    ];

    private static StudyKey[] OfTheSystem() =>
    [
        new StudyKey<int[]>(
            "system.dimensions", "1, 2 or 3; or a list", study => study.Dimensions, (study, value) => study with { Dimensions = value })
        {
            Range = (1, 3),
            Setting = SettingName.Dimensions,
            Default = run => (long)run.System.Dimensions,
            Swept = new("d", "dimensions", rank: 10)
            {
                DescribesSystem = true,
                IsImplied = (_, value) => value is 1.0,
                Apply = (run, at) => run with { System = run.System with { Dimensions = at.Count } },
            },
        },
        new StudyKey<int[]>(
            "system.fermions", $"of one species, 1 to {FermionSystem.MaxPerSpecies}; or a list",
            study => study.Species.Length + study.Particles.Length > 0 ? [] : study.Fermions,
            (study, value) => value.Length > 0 ? study with { Fermions = value } : study)
        {
            Range = (1, FermionSystem.MaxPerSpecies),
            Example = "4",
            FollowsSystem = true,
            StandsInFor = SettingName.Species,
            Swept = new("N", "fermions", rank: 30)
            {
                DescribesSystem = true,
                IsRequired = true,
                DerivedAt = (_, point) => (point[Species] as int[])?.Sum(count => (long)count),
                Apply = (run, at) => at.Point[Species] is null ? run with { System = run.System with { Species = [at.Count] } } : run,
            },
        },
        new StudyKey<int[][]>(
            Species, "the fermions of each spin state, in place of fermions; or a list of lists",
            study => study.Species, (study, value) => study with { Species = value })
        {
            Example = "[3, 3]",
            Synonyms = ["spin", "spins", "components"],
            Setting = SettingName.Species,
            Swept = new("species", "fermions of each species", rank: 20)
            {
                DescribesSystem = true,
                SpreadsFrom = (Particles, particles => SpinSectors.Of((int)(double)particles)),
                IsImplied = (_, value) => value is int[] { Length: 1 },
                Apply = (run, at) => run with { System = run.System with { Species = (int[])at.Value } },
            },
        },
        new StudyKey<int[]>(
            Particles, "of spin 1/2, in place of species: runs every spin sector and sums them; or a list",
            study => study.Particles, (study, value) => study with { Particles = value })
        {
            Range = (1, FermionSystem.MaxPerSpecies),
            Example = "6",
            Synonyms = ["electrons", "atoms"],
            StandsInFor = SettingName.Species,
            Swept = new("N", "particles", rank: 15) { DescribesSystem = true },
        },
        new StudyKey<double>(
            "system.mass", "of a fermion: MeV (nuclear), u (atomic) or electron masses (electronic, hartree)",
            study => study.Mass, (study, value) => study with { Mass = value })
        {
            Range = (1e-9, 1e9),
            Measure = Measure.Mass,
            FollowsSystem = true,
            DefinesUnits = true,
        },
        new StudyKey<double[]>(
            Omega, "the trap: hbar omega in MeV, meV or Ha, but omega / 2 pi in Hz in atomic units; or a list",
            study => study.NumbersOf(Omega) is [_, _, ..] several ? several : [study.Omega],
            (study, value) => study.WithNumbers(Omega, value.Length > 1 ? value : []) with { Omega = value.FirstOrDefault(study.Omega) })
        {
            Range = (1e-9, 1e9),
            Measure = Measure.Frequency,
            FollowsSystem = true,
            DefinesUnits = true,
            Swept = new("ω", "trap frequency", rank: 40)
            {
                DescribesSystem = true,
                EntersSeeds = false,
                AppliesAt = (study, _) => study.NumbersOf(Omega).Length > 1,
                Unit = FrequencyUnit,
                LabelUnit = study => (FrequencyUnit(study), 1),
            },
        },
        new StudyKey<double[]>(
            Permittivity, "of the medium, which gives the Coulomb force (electronic and hartree units); or a list",
            study => study.Permittivities, (study, value) => study with { Permittivities = value })
        {
            Range = (1, 1e6),
            Example = "12.4",
            Synonyms = ["epsilon", "dielectric", "dielectric_constant"],
            StandsInFor = SettingName.Coulomb,
            Swept = new("ε", "permittivity", rank: 50) { DescribesSystem = true, AppliesAt = (study, _) => study.Trap.HasElectrons },
        },
        new StudyKey<double[]>(
            TransverseOmega, "of a tube, like omega; with scattering_length it gives the contact force; or a list",
            study => study.TransverseOmegas, (study, value) => study with { TransverseOmegas = value })
        {
            Range = (1e-9, 1e12),
            Measure = Measure.Frequency,
            Example = "\"15 kHz\"",
            Swept = new("ω⊥", "transverse frequency", rank: 70)
            {
                DescribesSystem = true,
                Unit = FrequencyUnit,
                LabelUnit = study => (study.Units == UnitSystem.Oscillator ? "ω" : FrequencyUnit(study), 1),
            },
        },
        new StudyKey<double[]>(
            Field, "magnetic, across a plane: in tesla (electronic units), or else omega_c / omega; or a list",
            study => study.NumbersOf(Field), (study, value) => study.WithNumbers(Field, value))
        {
            Range = (-1e6, 1e6),
            Measure = Measure.Field,
            Example = "1",
            Synonyms = ["B", "magnetic_field", "cyclotron"],
            Setting = SettingName.Field,
            Default = run => run.System.Dimensions == 2 ? 0.0 : null,

            Swept = new("B", "magnetic field", rank: 115)
            {
                DescribesSystem = true,
                IsImplied = (_, value) => value is 0.0,
                Unit = study => study.Units == UnitSystem.Electronic ? "T" : "omega",
                LabelUnit = study => (study.Units == UnitSystem.Electronic ? "T" : "ω", 1),
            },
        },
        new StudyKey<double?>(
            "system.g_factor", "of electrons, for the Zeeman energy in the sums of system.particles; default 0",
            study => study.GFactor, (study, value) => study with { GFactor = value })
        {
            Range = (-1e3, 1e3),
            Example = "-0.44",
            Synonyms = ["zeeman", "lande"],
            Parameter = (study, _) => study.GFactor,
        },
    ];

    private static StudyKey[] OfTheForces() =>
    [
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
                Apply = (run, at) => at.Number == 0 && run.System.Forces.Count > 0
                    ? run
                    : Adding(run, new GaussianForce(at.Number, at.Point[Range] as double? ?? at.Study.Range)),
            },
        },
        new StudyKey<double[]>(
            Range, "in oscillator lengths or as \"1.5 fm\"; or a list", study => study.Ranges,
            (study, value) => study with { Ranges = value })
        {
            Range = (1e-6, 1e3),
            Measure = Measure.Length,
            FollowsSystem = true,
            Setting = SettingName.GaussianRange,
            Parameter = (study, point) => point.Strength != 0 && study.Range != PairForce.Paper.Range ? study.Range : null,

            // Points with a single range keep the identity that they had before it could be swept.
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
                Apply = (run, at) => Adding(run, new CoulombForce(at.Number)),
            },
        },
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

    private static StudyKey[] OfTheMethods() =>
    [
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
                Apply = (run, at) => run with { LabelWidth = at.Number },
            },
        },
        new StudyKey<bool?>(
            "collapse.metropolis", "tests each sample, which keeps the chain in balance under a strong force",
            study => study.GivenOrInheritedMetropolis, (study, value) => study with { Metropolis = value })
        {
            Setting = SettingName.Metropolis,
            Default = run => run.Metropolis,
            Parameter = (study, _) => study.Metropolis,
            Apply = (run, study) => run with { Metropolis = study.GivenOrInheritedMetropolis ?? true },
        },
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

    private static StudyKey[] OfTheRuns() =>
    [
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
            "run.target_error", "stops a point early, once every occupation's error is below this",
            study => study.TargetError, (study, value) => study with { TargetError = value })
        {
            Range = (1e-9, 1),
            Example = "0.002",
        },
        new StudyKey<double?>(
            "run.target_energy_error", "the same for the energy's error, in the study's units; with both, both must be met",
            study => study.TargetEnergyError, (study, value) => study with { TargetEnergyError = value })
        {
            Range = (1e-12, 1e12),
            Measure = Measure.Temperature,
            Example = "0.01",
        },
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
        new StudyKey<int?>(
            "run.levels", "shells whose occupations are recorded; default: by the temperature",
            study => study.Levels, (study, value) => study with { Levels = value })
        {
            Range = (1, RunSettings.MaxLevels),
            Example = "100",
            Setting = SettingName.Levels,
            Apply = (run, study) => run with { Levels = study.Levels },
        },
        new StudyKey<double>(
            CheckpointSeconds, "the most work that a crash can cost; changes no result",
            study => study.CheckpointSeconds, (study, value) => study with { CheckpointSeconds = value })
        {
            Range = (1e-3, 1e6),
        },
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

    /// <summary>Each system has a default trap: ⁶Li at 200 Hz, a GaAs dot, or Hooke's atom.</summary>
    private static Study WithUnits(Study study, UnitSystem units) => units switch
    {
        UnitSystem.Oscillator => study with { Units = units, Mass = 1, Omega = 1 },
        UnitSystem.Atomic => study with { Units = units, Mass = 6.0151228874, Omega = 200 },
        UnitSystem.Electronic => study with { Units = units, Mass = 0.067, Omega = 3 },
        UnitSystem.Hartree => study with { Units = units, Mass = 1, Omega = 0.5 },
        _ => study with { Units = units },
    };

    private static JsonNode? IfTaken(RunSettings run, SettingName setting, JsonNode? value) => run.Method.Takes(setting) ? value : null;

    private static string? NameOf(WalkGuide? guide) => guide?.ToString().ToLowerInvariant();

    private static RunSettings Adding(RunSettings run, IForce force) =>
        run with { System = run.System with { Forces = [.. run.System.Forces, force] } };

    private static string FrequencyUnit(Study study) => study.Units switch
    {
        UnitSystem.Atomic => "Hz",
        UnitSystem.Oscillator => "omega",
        _ => study.Trap.EnergyUnit,
    };
}
