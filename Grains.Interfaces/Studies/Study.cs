using System.Runtime.CompilerServices;
using System.Text.Json.Serialization;
using OrleansThermostat.Grains.Interfaces.Keys;
using OrleansThermostat.Physics.Dynamics;
using OrleansThermostat.Physics.Plans;
using OrleansThermostat.Physics.Units;

namespace OrleansThermostat.Grains.Interfaces.Studies;

/// <summary>
/// The keys of a study file, with the file's defaults. A key without a property is set by <see cref="StudyPlan.With"/>.
/// Temperatures, mass, frequencies and the energy's target error are in <see cref="Units"/>, all else in oscillator units.
/// </summary>
/// <remarks>
/// Its arrays are never changed. Null or an empty array stands for a key that is left out. The part in the folder Compatibility holds the
/// ids 26 and 43.
/// </remarks>
[GenerateSerializer, Immutable, Alias("Study")]
public sealed partial record Study
{
    private static readonly Thermometer PaperThermometer = new();

    // Each point of a sweep asks for whole lists, so reading them anew would take a time that grows as the square of their length.
    private static readonly ConditionalWeakTable<string[], double[]> ReadNumbers = [];

    [Id(1)] private readonly string[]? _methods;
    [Id(9)] private readonly double[]? _strengths;
    [Id(28)] private readonly double[]? _severalRanges;

    [Id(0)] public string Name { get; init; } = "paper";

    /// <summary>Names of <see cref="Physics.Thermostats.Method"/>s, in lower case. The default depends on the system.</summary>
    public string[] Methods
    {
        get => _methods ?? [Particles.Length > 0 || NeedsWalks ? "correlated" : HasPapersDefaults ? "thermometer" : "collapse"];
        init => _methods = value;
    }

    [Id(2)] public UnitSystem Units { get; init; } = UnitSystem.Nuclear;

    [Id(3)] public double[] Temperatures { get; init; } = [5, 10, 20, 30];

    [Id(4)] public int Replicas { get; init; } = 8;

    [Id(5)] public long Seed { get; init; } = 1;

    /// <summary>Empty for one dimension.</summary>
    [Id(29)] public int[] Dimensions { get; init; } = [];

    /// <summary>Of a single species; ignored if <see cref="Species"/> is given.</summary>
    [Id(6)] public int[] Fermions { get; init; } = [4];

    /// <summary>For each system of the sweep, the fermions of each of its species.</summary>
    [Id(30)] public int[][] Species { get; init; } = [];

    /// <summary>Numbers of spin-½ fermions, in place of <see cref="Species"/>. Each gives a point for each of its spin sectors.</summary>
    [Id(47)] public int[] Particles { get; init; } = [];

    /// <summary>Of electrons, for the Zeeman energy in the sums over spin sectors; null is 0. Of several, it is the first.</summary>
    [Id(48)] public double? GFactor { get; init; }

    [Id(7)] public double Mass { get; init; } = 939;

    [Id(8)] public double Omega { get; init; } = 8;

    /// <summary>In electronic units they give the Coulomb force, in place of <see cref="Coulombs"/>.</summary>
    [Id(31)] public double[] Permittivities { get; init; } = [];

    /// <summary>Of the tube, for <see cref="ScatteringLengths"/>.</summary>
    [Id(32)] public double[] TransverseOmegas { get; init; } = [];

    /// <summary>λ of λ/r.</summary>
    [Id(33)] public double[] Coulombs { get; init; } = [];

    /// <summary>g of g δ(x).</summary>
    [Id(34)] public double[] Contacts { get; init; } = [];

    /// <summary>With <see cref="TransverseOmegas"/> they give the contact force, in place of <see cref="Contacts"/>.</summary>
    [Id(35)] public double[] ScatteringLengths { get; init; } = [];

    /// <summary>They add to the Gaussian of <see cref="Strengths"/> and <see cref="Ranges"/>, and are the same at every point.</summary>
    [Id(36)] public GaussianTerm[] Gaussians { get; init; } = [];

    /// <summary>By default the paper's force for one species on a line with no other force, and otherwise 0.</summary>
    public double[] Strengths
    {
        get => _strengths ?? [HasPapersDefaults ? PairForce.Paper.Strength : 0];
        init => _strengths = value;
    }

    /// <summary>The only range, or the first of <see cref="Ranges"/>.</summary>
    [Id(10)] public double Range { get; init; } = PairForce.Paper.Range;

    public double[] Ranges
    {
        get => _severalRanges ?? [Range];
        init => (Range, _severalRanges) = (value.FirstOrDefault(Range), value.Length > 1 ? value : null);
    }

    [Id(11)] public int ThermometerPackets { get; init; } = PaperThermometer.Packets;

    [Id(12)] public double OmegaRatio { get; init; } = PaperThermometer.OmegaRatio;

    [Id(13)] public double MassRatio { get; init; } = PaperThermometer.MassRatio;

    [Id(14)] public double[] Couplings { get; init; } = [PaperThermometer.Coupling];

    /// <summary>Empty for the default, which depends on the temperature.</summary>
    [Id(15)] public double[] Gains { get; init; } = [];

    /// <summary>Of the packets that a chain collapses onto; empty for the method's default.</summary>
    [Id(37)] public double[] LabelWidths { get; init; } = [];

    /// <summary>Null is true, unless the sweep began without the test.</summary>
    [Id(38)] public bool? Metropolis { get; init; }

    /// <summary>Null is the soft guide, except in a sweep that began with the plain one.</summary>
    [Id(46)] public WalkGuide? WalkGuide { get; init; }

    [Id(39)] public double[] WalkSteps { get; init; } = [];

    [Id(40)] public int? WalkPairs { get; init; }

    [Id(41)] public int? WalkEvery { get; init; }

    [Id(16)] public double Cycles { get; init; } = 400;

    [Id(17)] public long Samples { get; init; } = 5000;

    [Id(18)] public double? TargetError { get; init; }

    [Id(42)] public double? TargetEnergyError { get; init; }

    /// <summary>Null is true for the method correlated and for <see cref="Particles"/>, unless the sweep began without it.</summary>
    [Id(49)] public bool? FreeEnergy { get; init; }

    [Id(19)] public double? BurnIn { get; init; }

    [Id(20)] public double CheckpointSeconds { get; init; } = 30;

    [Id(21)] public double? Tolerance { get; init; }

    [Id(22)] public double? Barrier { get; init; }

    [Id(23)] public double? MetricShift { get; init; }

    /// <summary>Empty for the seeded start.</summary>
    [Id(24)] public StartPacket[] StartFermions { get; init; } = [];

    /// <summary>Empty for the seeded start.</summary>
    [Id(25)] public StartPacket[] StartThermometer { get; init; } = [];

    /// <summary>The shells whose occupations are recorded; null for a number that follows from the temperature.</summary>
    [Id(27)] public int? Levels { get; init; }

    /// <summary>Where the trap frequency is swept, these are the first one's units: see <see cref="StudyPlan.TrapAt"/>.</summary>
    public TrapUnits Trap => new(Units, Mass, Omega);

    /// <summary>The values of the keys that have no property, by their names, as texts that read back exactly.</summary>
    [Id(44), JsonInclude] internal Dictionary<string, string[]>? FurtherValues { get; init; }

    /// <summary>Null unless the trap frequency is swept and some values, being given in physical units, differ with it.</summary>
    [Id(45), JsonInclude] internal ValuesByTrap? ByTrap { get; init; }

    /// <summary>By their names, the keys that were given with units. Only <see cref="HasWidthsOfBareTrap"/> passes it on to runs.</summary>
    [Id(50), JsonInclude] internal Dictionary<string, TypedValue>? Typed { get; init; }

    /// <summary>Whether its keys name nothing beyond the paper's system, so that the paper's method and force are its defaults.</summary>
    /// <remarks>
    /// This goes by the keys that are given, whatever their values, so that all points have the same defaults. Whether one point's
    /// physics is the paper's is another question, which <see cref="Physics.Systems.FermionSystem.IsPapers"/> answers.
    /// </remarks>
    internal bool HasPapersDefaults =>
        Dimensions.All(dimensions => dimensions == 1) && Species.All(species => species.Length == 1) && Gaussians.Length == 0
        && Particles.Length + Coulombs.Length + Permittivities.Length + Contacts.Length + ScatteringLengths.Length == 0;

    // JSON would read the defaults of Methods and Strengths back as given values. These two follow them there, and undo that.
    [JsonInclude, JsonPropertyOrder(1)] internal string[]? GivenMethods { get => _methods; init => _methods = value; }

    [JsonInclude, JsonPropertyOrder(1)] internal double[]? GivenStrengths { get => _strengths; init => _strengths = value; }

    /// <summary>Whether a temperature is 0.</summary>
    internal bool HasGroundState => Temperatures.Contains(0);

    /// <summary>Whether the trap of some point is not round.</summary>
    internal bool HasStretchedTrap => NumbersOf(StudyKeys.OmegaY).Concat(NumbersOf(StudyKeys.OmegaZ))
        .Any(frequency => NumbersOf(StudyKeys.Omega).Append(Omega).Any(omega => PointUnits.AspectOf(frequency, omega) != 1));

    /// <summary>Whether some point is one that only the method correlated takes.</summary>
    internal bool NeedsWalks => HasGroundState || HasStretchedTrap
        || NumbersOf(StudyKeys.CoulombSoftening).Concat(NumbersOf(StudyKeys.WellWidth)).Any(length => length != 0);

    /// <summary>The highest S_z of the sectors of <see cref="Particles"/> that are run; null for all.</summary>
    internal double? LargestSpin => NumbersOf(StudyKeys.LargestSpin) is [var only] ? only : null;

    /// <summary>The single shots to keep for each point; null for none.</summary>
    internal int? Shots => NumbersOf(StudyKeys.Shots) is [var only] ? (int)only : null;

    /// <summary>Whether any point is in a magnetic field.</summary>
    internal bool HasField => NumbersOf(StudyKeys.Field).Any(strength => strength != 0);

    /// <summary>Each gives sums over the spin sectors of its own, and none enters a point or a run. Empty if none is given.</summary>
    /// <remarks>A program that sets <see cref="GFactor"/> to another value thereby replaces the whole list.</remarks>
    internal IReadOnlyList<double> GFactors => GFactor is not { } first ? []
        : NumbersOf(StudyKeys.GFactor) is [var listed, ..] several && listed == first ? several
        : [first];

    internal Study WithGFactors(double[] values) =>
        WithNumbers(StudyKeys.GFactor, values.Length > 1 ? values : []) with { GFactor = values is [var first, ..] ? first : null };

    /// <summary>Of a key without a property; empty if it is left out.</summary>
    internal double[] NumbersOf(string key) => FurtherValues?.GetValueOrDefault(key) is { } texts
        ? ReadNumbers.GetValue(texts, all => [.. all.Select(SweptValue.Read).Cast<double>()])
        : [];

    internal Study WithNumbers(string key, double[] values)
    {
        Dictionary<string, string[]> further = new(FurtherValues ?? []) { [key] = [.. values.Select(value => SweptValue.Write(value))] };
        further = further.Where(entry => entry.Value.Length > 0).ToDictionary();
        return this with { FurtherValues = further.Count > 0 ? further : null };
    }
}
