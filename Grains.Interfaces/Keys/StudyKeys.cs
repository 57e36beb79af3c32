using System.Text.Json.Nodes;
using OrleansThermostat.Physics.Problems;
using OrleansThermostat.Physics.Runs;

namespace OrleansThermostat.Grains.Interfaces.Keys;

/// <summary>
/// The one table of the keys of a study file, which describes a sweep of simulations. Each key is one <see cref="StudyKey"/>, a row.
/// </summary>
/// <remarks>
/// Reading and writing a study, its points, their captions and CSV columns, and the key that an error names all follow from the rows.
/// They stand in the order of the file, and each group of sections has its own class.
/// </remarks>
internal static class StudyKeys
{
    // These are the keys that other code asks for by name.
    public const string Units = "units";
    public const string Seed = "seed";
    public const string Dimensions = "system.dimensions";
    public const string Omega = "system.omega";
    public const string OmegaY = "system.omega_y";
    public const string OmegaZ = "system.omega_z";
    public const string Permittivity = "system.permittivity";
    public const string TransverseOmega = "system.transverse_omega";
    public const string WellWidth = "system.well_width";
    public const string CoulombSoftening = "interaction.coulomb_softening";
    public const string ScatteringLength = "interaction.scattering_length";
    public const string Species = "system.species";
    public const string Particles = "system.particles";
    public const string Field = "system.field";
    public const string GFactor = "system.g_factor";
    public const string LargestSpin = "system.largest_spin";
    public const string Range = "interaction.range";
    public const string Shots = "run.shots";
    public const string CheckpointSeconds = "run.checkpoint_seconds";

    /// <summary>The width of the Gaussian packets that a Markov chain draws, which the physics calls its labels.</summary>
    public const string LabelWidth = "collapse.width";

    // These are the units that several rows name in the outputs.
    public const string OscillatorLength = "oscillator length";
    public const string OscillatorUnits = "oscillator units";

    public static IReadOnlyList<StudyKey> All { get; } =
        [.. SweepKeys.Rows(), .. SystemKeys.Rows(), .. InteractionKeys.Rows(), .. MethodKeys.Rows(), .. RunKeys.Rows()];

    /// <summary>The key of this name in any letter case; null if there is none.</summary>
    public static StudyKey? Find(string name) => All.FirstOrDefault(key => key.Name.Equals(name, StringComparison.OrdinalIgnoreCase));

    /// <summary>Words the reason why a run cannot start or go on for the study's author, calling each setting by its key.</summary>
    public static string Spell(Problem problem) => problem.Text.With(setting => All.First(key => key.Setting == setting).Name);

    /// <summary>For a row's <see cref="StudyKey.Default"/>: the value of a run, or null if its method ignores the setting.</summary>
    public static JsonNode? IfTaken(RunSettings run, SettingName setting, JsonNode? value) => run.Method.Takes(setting) ? value : null;
}
