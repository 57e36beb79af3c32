using OrleansThermostat.Physics.Forces;
using OrleansThermostat.Physics.Runs;
using OrleansThermostat.Physics.Units;
using SamplingMethod = OrleansThermostat.Physics.Thermostats.Method;

namespace OrleansThermostat.Grains.Interfaces.Studies;

/// <summary>The one table of the keys that a study may sweep. Points, their identity, labels and columns all follow from it.</summary>
public static class SweptKeys
{
    private const string OscillatorEnergy = "hbar omega";
    private const string OscillatorLength = "oscillator length";
    private const string OscillatorUnits = "oscillator units";

    // The rows that other code names. Their place among the others is in All.

    public static SweptKey Method { get; } =
        new("method", "", study => Array.ConvertAll(study.Methods, name => SamplingMethod.Named(name).Name)) { IsRequired = true };

    public static SweptKey Temperature { get; } = new("temperature", "T", study => study.Temperatures)
    {
        IsRequired = true,
        Unit = study => study.Trap.EnergyUnit,
        LabelUnit = study => (study.Units == UnitSystem.Oscillator ? "ħω" : study.Trap.EnergyUnit, 1),
        Apply = (run, at) => run with { Temperature = at.Study.InHbarOmega(at.Number) },
    };

    internal static SweptKey Species { get; } = new("system.species", "species", study => study.Species)
    {
        DescribesSystem = true,
        GoesWithoutSaying = (_, value) => value is int[] { Length: 1 },
        Apply = (run, at) => run with { System = run.System with { Species = (int[])at.Value } },
    };

    internal static SweptKey Fermions { get; } = new("system.fermions", "N", study => study.Species.Length > 0 ? [] : study.Fermions)
    {
        DescribesSystem = true,
        IsRequired = true,
        DerivedAt = (_, point) => (Species.ValueAt(point) as int[])?.Sum(count => (long)count),
        Apply = (run, at) => Species.Has(at.Point) ? run : run with { System = run.System with { Species = [at.Count] } },
    };

    internal static SweptKey Permittivity { get; } = new("system.permittivity", "ε", study => study.Permittivities)
    {
        DescribesSystem = true,
        AppliesAt = (study, _) => study.Units == UnitSystem.Electronic,
    };

    internal static SweptKey TransverseOmega { get; } = new("system.transverse_omega", "ω⊥", study => study.TransverseOmegas)
    {
        DescribesSystem = true,
        Unit = FrequencyUnit,
        LabelUnit = study => (FrequencyUnit(study), 1),
    };

    internal static SweptKey ScatteringLength { get; } = new("interaction.scattering_length", "a", study => study.ScatteringLengths)
    {
        DescribesSystem = true,
        Unit = _ => OscillatorLength,
        LabelUnit = study => study.Units == UnitSystem.Atomic ? ("a0", TrapUnits.BohrRadiusInMicrometres / study.Trap.Length) : null,
    };

    internal static SweptKey Range { get; } = new("interaction.range", "r0", study => study.Ranges)
    {
        DescribesSystem = true,

        // Points with a single range keep the identity that they had before it could be swept.
        AppliesAt = (study, _) => study.Ranges.Length > 1,
        Unit = _ => OscillatorLength,
    };

    internal static SweptKey Strength { get; } = new("interaction.strength", "V0", study => study.Strengths)
    {
        DescribesSystem = true,
        IsRequired = true,
        Unit = _ => OscillatorEnergy,
        Apply = (run, at) => at.Number == 0 && run.System.Forces.Count > 0
            ? run
            : Adding(run, new GaussianForce(at.Number, Range.NumberAt(at.Point) ?? at.Study.Range)),
    };

    internal static SweptKey Coupling { get; } = new("thermometer.coupling", "W0", study => study.Couplings)
    {
        AppliesAt = (study, point) => study.ThermometerPackets > 0 && study.GivenSettings(point).HasThermometer,
        Unit = _ => OscillatorUnits,
        Column = "coupling_oscillator_units",
        LabelDigits = 4,
        Apply = (run, at) => run with { Thermometer = run.Thermometer with { Coupling = at.Number } },
    };

    internal static SweptKey Gain { get; } = new("thermometer.gain", "gain", study => study.Gains)
    {
        AppliesAt = (_, point) => MethodAt(point).HasFeedback,
        Column = "gain",
        LabelDigits = 4,
        Apply = (run, at) => run with { Thermometer = run.Thermometer with { Gain = at.Number } },
    };

    /// <summary>A row may depend on those above it. Points vary fastest in the last, the temperature.</summary>
    public static IReadOnlyList<SweptKey> All { get; } =
    [
        Method,
        new("system.dimensions", "d", study => study.Dimensions)
        {
            DescribesSystem = true,
            GoesWithoutSaying = (_, value) => value is 1.0,
            Apply = (run, at) => run with { System = run.System with { Dimensions = at.Count } },
        },
        Species,
        Fermions,
        Permittivity,
        new("interaction.coulomb", "λ", study => study.Coulombs)
        {
            DescribesSystem = true,
            DerivedAt = (study, point) => Permittivity.NumberAt(point) is { } medium ? study.Trap.CoulombStrength(medium) : null,
            Unit = _ => OscillatorUnits,
            Apply = (run, at) => Adding(run, new CoulombForce(at.Number)),
        },
        TransverseOmega,
        ScatteringLength,
        new("interaction.contact", "g", study => study.Contacts)
        {
            DescribesSystem = true,
            DerivedAt = (study, point) => (ScatteringLength.NumberAt(point), TransverseOmega.NumberAt(point)) is ({ } length, { } tube)
                ? study.Trap.ContactStrength(length, tube)
                : null,
            Unit = _ => OscillatorUnits,
            Apply = (run, at) => Adding(run, new ContactForce(at.Number)),
        },
        Strength,
        Range,
        Coupling,
        Gain,
        new("collapse.width", "width", study => study.LabelWidths)
        {
            AppliesAt = (_, point) => MethodAt(point).IsCanonical,
            GoesWithoutSaying = (point, value) =>
                value.Equals(new RunSettings { Method = MethodAt(point), Temperature = 1 }.WithDefaults().LabelWidth),
            Unit = _ => OscillatorLength,
            Apply = (run, at) => run with { LabelWidth = at.Number },
        },
        new("walk.step", "step", study => study.WalkSteps)
        {
            AppliesAt = (_, point) => MethodAt(point).IsCorrelated,
            Unit = _ => OscillatorUnits,
            Apply = (run, at) => run with { Walk = run.Walk with { Step = at.Number } },
        },
        Temperature,
    ];

    internal static SamplingMethod MethodAt(SweepPoint point) => SamplingMethod.Named(point.Method);

    private static RunSettings Adding(RunSettings run, IForce force) =>
        run with { System = run.System with { Forces = [.. run.System.Forces, force] } };

    private static string FrequencyUnit(Study study) => study.Units switch
    {
        UnitSystem.Atomic => "Hz",
        UnitSystem.Oscillator => "omega",
        _ => study.Trap.EnergyUnit,
    };
}
