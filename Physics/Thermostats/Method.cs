using OrleansThermostat.Physics.Dynamics;
using OrleansThermostat.Physics.Methods;
using OrleansThermostat.Physics.Runs;

namespace OrleansThermostat.Physics.Thermostats;

/// <summary>What a run's length and burn-in count.</summary>
public enum LengthUnit
{
    /// <summary>Periods of the trap; may be fractional.</summary>
    Cycles = 0,

    /// <summary>Steps of a Markov chain.</summary>
    Samples = 1,
}

/// <summary>A way of sampling the fermions. It owns its settings, its sampler, its observables and its warnings.</summary>
public abstract partial class Method
{
    private protected Method(string name) => Name = name;

    /// <summary>Schnack's thermostat: a coupled thermometer steers complex time steps. Biased below about 2.5 ħω.</summary>
    public static Method Thermometer { get; } = new ThermometerMethod();

    /// <summary>Cooling in imaginary time, alternating with a collapse onto coherent states. Canonical at every temperature.</summary>
    public static Method Collapse { get; } = new CollapseMethod();

    /// <summary>The collapse chain, corrected for correlations by a fixed-phase walk along each cooling path.</summary>
    public static Method Correlated { get; } = new CorrelatedMethod();

    /// <summary>Plain real-time dynamics: the thermometer stays coupled but steers nothing.</summary>
    public static Method None { get; } = new PlainDynamics();

    /// <summary>Every method.</summary>
    public static IReadOnlyList<Method> All { get; } = [Thermometer, Collapse, None, Correlated];

    /// <summary>The name in study files and results.</summary>
    public string Name { get; }

    /// <summary>What a run's length counts.</summary>
    public LengthUnit LengthUnit => Length.Unit;

    /// <summary>Whether the thermometer's packets take part.</summary>
    public bool HasThermometer => this is RealTimeMethod;

    /// <summary>Whether the thermometer's reading steers the time step, so that the gain matters.</summary>
    public bool HasFeedback => this is ThermometerMethod;

    /// <summary>Whether the samples follow the canonical ensemble, so that their fluctuations give a heat capacity.</summary>
    public bool IsCanonical => this is ChainMethod;

    /// <summary>Whether a walk corrects the energy and the functions of position for correlations.</summary>
    public bool IsCorrelated => this is CorrelatedMethod;

    /// <summary>The length left out of the averages unless the run says otherwise.</summary>
    public double DefaultBurnIn => OfPapersSystem.BurnIn!.Value;

    /// <summary>The recommended tolerance, barrier and metric shift for the paper's system.</summary>
    public NumericalSettings DefaultNumerics => OfPapersSystem.Numerics!;

    private RunSettings OfPapersSystem => new RunSettings { Method = this, Temperature = 1 }.WithDefaults();

    /// <summary>The method of this name, in any letter case.</summary>
    /// <exception cref="ArgumentException">There is no such method.</exception>
    public static Method Named(string name) =>
        All.FirstOrDefault(method => method.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
        ?? throw new ArgumentException($"There is no method '{name}'. Use one of: {string.Join(", ", All)}.", nameof(name));

    /// <inheritdoc/>
    public override string ToString() => Name;
}
