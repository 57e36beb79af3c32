using OrleansThermostat.Grains.Interfaces.Studies;
using OrleansThermostat.Physics.Problems;
using OrleansThermostat.Physics.Systems;
using OrleansThermostat.Physics.Units;
using static OrleansThermostat.Grains.Interfaces.Keys.StudyKeys;

namespace OrleansThermostat.Grains.Interfaces.Keys;

/// <summary>The rows of the section [system] of a study file: the fermions, their trap and their medium.</summary>
/// <remarks>
/// A row is the key's name, its help, and how to read and write it in a <see cref="Study"/>; <see cref="StudyKey"/> explains the
/// properties that follow. A key with a <c>Swept</c> part may hold several values, each of which gives points of its own. Such keys
/// unfold into points from the lowest rank on. <c>Apply</c> puts a key's value into the settings of a point's runs.
/// A point is one combination of the swept values. A value that <c>IsImplied</c> is left out of the hash that names and seeds a point,
/// so that writing down a default does not make a new point. A point holds every number as a double, and <c>Count</c> is that as an int.
/// </remarks>
internal static class SystemKeys
{
    public static StudyKey[] Rows() =>
    [
        new StudyKey<int[]>(
            StudyKeys.Dimensions, "1, 2 or 3; or a list", study => study.Dimensions, (study, value) => study with { Dimensions = value })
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

        // Three keys can give the fermions: this one, species or particles. Every point holds this one, as the sum of its species where it
        // has those. The study's own list is then ignored, and reads as empty.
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
                DerivedAt = (_, point) => (point[StudyKeys.Species] as int[])?.Sum(count => (long)count),
                Apply = (run, at) =>
                    at.Point[StudyKeys.Species] is null ? run with { System = run.System with { Species = [at.Count] } } : run,
            },
        },
        new StudyKey<int[][]>(
            StudyKeys.Species, "the fermions of each spin state, in place of fermions; or a list of lists",
            study => study.Species, (study, value) => study with { Species = value })
        {
            Example = "[3, 3]",
            Synonyms = ["spin", "spins", "components"],
            Setting = SettingName.Species,
            Swept = new("species", "fermions of each species", rank: 20)
            {
                DescribesSystem = true,
                SpreadsFrom = (Particles, (study, particles) => SpinSectors.UpTo((int)(double)particles, study.LargestSpin)),
                IsImplied = (_, value) => value is int[] { Length: 1 },
                Apply = (run, at) => run with { System = run.System with { Species = (int[])at.Value } },
            },
        },

        // This key sets nothing in a run. It spreads into one value of species for each division into up and down spins.
        // One of those has all spins up, so the limit is that of one species. The physics checks the limits of species itself.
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

        // This key only leaves points out. No point holds it, so it may change without touching the runs that stay.
        new StudyKey<double?>(
            LargestSpin, "with particles: runs only the sectors up to this S_z; default: all",
            study => study.LargestSpin, (study, value) => study.WithNumbers(LargestSpin, value is { } given ? [given] : []))
        {
            Range = (0, FermionSystem.MaxPerSpecies / 2.0),
            Example = "1.5",
            Synonyms = ["max_spin", "maximum_spin", "highest_spin"],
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

        // Runs work in units of this frequency, so it only converts other values. A single one is kept in Study.Omega, and is no part of a
        // point. Several are kept as a list, and leave the seeds alone, so that a point keeps its runs when a second trap is added.
        // Points that differ only in it have checkpoints of their own, but share their random numbers, so their errors are correlated.
        new StudyKey<double[]>(
            Omega, "the trap along x: hbar omega in MeV, meV or Ha, but omega / 2 pi in Hz in atomic units; or a list",
            study => study.NumbersOf(Omega) is [_, _, ..] several ? several : [study.Omega],
            (study, value) => study.WithNumbers(Omega, value.Length > 1 ? value : []) with { Omega = value.FirstOrDefault(study.Omega) })
        {
            Range = (1e-9, 1e9),
            Measure = Measure.Frequency,
            Synonyms = ["omega_x"],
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

        Axis(OmegaY, axis: 1, SettingName.OmegaY),
        Axis(OmegaZ, axis: 2, SettingName.OmegaZ),

        // This key and the next two set nothing in a run: rows of [interaction] are derived from them.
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
            WellWidth, "of the square well that holds a layer in 2 dimensions, which softens the Coulomb force; or a list",
            study => study.NumbersOf(WellWidth), (study, value) => study.WithNumbers(WellWidth, value))
        {
            Range = (0, 100),
            Measure = Measure.Length,
            Example = "\"12 nm\"",
            Synonyms = ["thickness", "layer", "layer_thickness", "quantum_well"],
            StandsInFor = SettingName.CoulombSoftening,
            Swept = new("well", "width of the well", rank: 55)
            {
                DescribesSystem = true,
                IsImplied = (_, value) => value is 0.0,
                Unit = _ => OscillatorLength,
            },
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

        // The field stiffens the trap, and so changes the units of all other keys. PointUnits applies it once they have all been read.
        new StudyKey<double[]>(
            Field, "magnetic, across a plane: bare in tesla (electronic units), else omega_c / omega; or an energy; or a list",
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

        // No run feels the spins' own energy in the field. It enters only where the sectors of system.particles are summed.
        // So its values give no points, and only a single one is listed among a point's parameters.
        new StudyKey<double[]>(
            GFactor, "of electrons, for the Zeeman energy in the sums of system.particles; default 0; or a list",
            study => [.. study.GFactors], (study, value) => study.WithGFactors(value))
        {
            Range = (-1e3, 1e3),
            Example = "-0.44",
            Synonyms = ["zeeman", "lande"],
            Parameter = (study, _) => study.GFactors is [var only] ? only : null,
        },
    ];

    /// <summary>The frequency of a further axis. It changes the units of all other keys, so PointUnits applies it last.</summary>
    /// <remarks>Like omega it leaves the seeds alone, so that a round trap keeps its runs when other aspects are added.</remarks>
    private static StudyKey<double[]> Axis(string name, int axis, SettingName setting) => new(
        name, $"the trap along {name[^1]}, in the unit of omega, which is also its default; or a list",
        study => study.NumbersOf(name), (study, value) => study.WithNumbers(name, value))
    {
        Range = (1e-9, 1e12),
        Measure = Measure.Frequency,
        Example = axis == 1 ? "\"4.5 meV\"" : "\"30 meV\"",
        Synonyms = axis == 1 ? ["omegay", "aspect", "aspect_ratio", "anisotropy"] : ["omegaz"],
        Setting = setting,
        Swept = new($"ω_{name[^1]}", $"trap frequency along {name[^1]}", rank: 40 + axis)
        {
            DescribesSystem = true,
            EntersSeeds = false,
            AppliesAt = (_, point) => point[StudyKeys.Dimensions] as double? > axis,
            Unit = FrequencyUnit,
            LabelUnit = study => (study.Units == UnitSystem.Oscillator ? "ω" : FrequencyUnit(study), 1),
        },
    };

    /// <summary>The unit of a bare frequency. Outside atomic and oscillator units, a frequency is given as the energy ħω.</summary>
    private static string FrequencyUnit(Study study) => study.Units switch
    {
        UnitSystem.Atomic => "Hz",
        UnitSystem.Oscillator => "omega",
        _ => study.Trap.EnergyUnit,
    };
}
