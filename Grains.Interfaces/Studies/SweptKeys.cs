using OrleansThermostat.Physics.Dynamics;
using OrleansThermostat.Physics.Units;
using SamplingMethod = OrleansThermostat.Physics.Thermostats.Method;

namespace OrleansThermostat.Grains.Interfaces.Studies;

/// <summary>The one table of the keys that a study may sweep. Points, their identity, labels and columns all follow from it.</summary>
public static class SweptKeys
{
    private const string OscillatorEnergy = "hbar omega";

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

    internal static SweptKey Fermions { get; } = new("system.fermions", "N", study => study.Fermions)
    {
        DescribesSystem = true,
        IsRequired = true,
        Apply = (run, at) => run with { Fermions = at.Count },
    };

    internal static SweptKey Strength { get; } = new("interaction.strength", "V0", study => study.Strengths)
    {
        DescribesSystem = true,
        IsRequired = true,
        Unit = _ => OscillatorEnergy,
        Apply = (run, at) => run with { Interaction = new PairForce(at.Number, at.Study.Range) },
    };

    internal static SweptKey Coupling { get; } = new("thermometer.coupling", "W0", study => study.Couplings)
    {
        AppliesAt = (study, point) => study.ThermometerPackets > 0 && MethodAt(point).HasThermometer,
        Unit = _ => "oscillator units",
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
        Fermions,
        Strength,
        new("interaction.range", "r0", study => study.Ranges)
        {
            DescribesSystem = true,

            // Points with a single range keep the identity that they had before it could be swept.
            AppliesAt = (study, _) => study.Ranges.Length > 1,
            Unit = _ => "oscillator length",
            Apply = (run, at) => run with { Interaction = run.Interaction with { Range = at.Number } },
        },
        Coupling,
        Gain,
        Temperature,
    ];

    internal static SamplingMethod MethodAt(SweepPoint point) => SamplingMethod.Named(point.Method);
}
