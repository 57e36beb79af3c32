using OrleansThermostat.Physics.Dynamics;
using OrleansThermostat.Physics.Integration;
using OrleansThermostat.Physics.Runs;
using OrleansThermostat.Physics.Systems;

namespace OrleansThermostat.Physics.Thermostats;

/// <summary>What a run's length and burn-in count.</summary>
public enum LengthUnit
{
    /// <summary>Periods of the trap; may be fractional.</summary>
    Cycles = 0,

    /// <summary>Steps of a Markov chain.</summary>
    Samples = 1,
}

/// <summary>A way of sampling the fermions, with all that the code around the physics needs to know about it.</summary>
public sealed class Method
{
    private Method(string name) => Name = name;

    /// <summary>Schnack's thermostat: a coupled thermometer steers complex time steps. Biased below about 2.5 ħω.</summary>
    public static Method Thermometer { get; } = new("thermometer")
    {
        LengthUnit = LengthUnit.Cycles,
        HasThermometer = true,
        HasFeedback = true,
        CreateThermostat = (_, _, integrator) => new ThermometerThermostat(integrator),
        DefaultNumerics = new(Tolerance: 1e-6, Barrier: 1e-4, MetricShift: 1e-4),
    };

    /// <summary>Cooling in imaginary time, alternating with a collapse onto coherent states. Canonical at every temperature.</summary>
    public static Method Collapse { get; } = new("collapse")
    {
        LengthUnit = LengthUnit.Samples,
        IsCanonical = true,
        DefaultBurnIn = 50,
        RunsInImaginaryTime = true,
        CreateThermostat = (settings, equations, integrator) => new CollapseThermostat(settings, equations, integrator),
        DefaultNumerics = new(Tolerance: 1e-5, Barrier: 1e-6, MetricShift: 1e-5),
    };

    /// <summary>The collapse chain, corrected for correlations by a fixed-phase walk along each cooling path.</summary>
    public static Method Correlated { get; } = new("correlated")
    {
        LengthUnit = LengthUnit.Samples,
        IsCanonical = true,
        IsCorrelated = true,
        DefaultBurnIn = 50,
        DefaultLabelWidth = 0.5,
        RunsInImaginaryTime = true,
        CreateThermostat = (settings, equations, integrator) => new CorrelatedThermostat(settings, equations, integrator),
        DefaultNumerics = Collapse.DefaultNumerics,
    };

    /// <summary>Plain real-time dynamics: the thermometer stays coupled but steers nothing.</summary>
    public static Method None { get; } = new("none")
    {
        LengthUnit = LengthUnit.Cycles,
        HasThermometer = true,
        CreateThermostat = Thermometer.CreateThermostat,
        DefaultNumerics = Thermometer.DefaultNumerics,
    };

    /// <summary>Every method.</summary>
    public static IReadOnlyList<Method> All { get; } = [Thermometer, Collapse, None, Correlated];

    /// <summary>The name in study files and results.</summary>
    public string Name { get; }

    /// <summary>What a run's length counts.</summary>
    public LengthUnit LengthUnit { get; private init; }

    /// <summary>Whether the thermometer's packets take part.</summary>
    public bool HasThermometer { get; private init; }

    /// <summary>Whether the thermometer's reading steers the time step, so that the gain matters.</summary>
    public bool HasFeedback { get; private init; }

    /// <summary>Whether the samples follow the canonical ensemble, so that their fluctuations give a heat capacity.</summary>
    public bool IsCanonical { get; private init; }

    /// <summary>Whether a walk corrects the energy and the functions of position for correlations.</summary>
    public bool IsCorrelated { get; private init; }

    /// <summary>The length left out of the averages unless the run says otherwise.</summary>
    public double DefaultBurnIn { get; private init; }

    /// <summary>The recommended tolerance, barrier and metric shift for the paper's system.</summary>
    public NumericalSettings DefaultNumerics { get; private init; } = null!;

    internal double DefaultLabelWidth { get; private init; } = 1;

    internal bool RunsInImaginaryTime { get; private init; }

    internal Func<RunSettings, EquationsOfMotion, Integrator, IThermostat> CreateThermostat { get; private init; } = null!;

    /// <summary>The method of this name, in any letter case.</summary>
    /// <exception cref="ArgumentException">There is no such method.</exception>
    public static Method Named(string name) =>
        All.FirstOrDefault(method => method.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
        ?? throw new ArgumentException($"There is no method '{name}'. Use one of: {string.Join(", ", All)}.", nameof(name));

    /// <inheritdoc/>
    public override string ToString() => Name;

    // The barrier's bias grows with the filled shells, so larger free gases cool against a lower one. A force cannot have that:
    // its rounding errors grow as (Tr O)², and from 1e-8 down they bring 24 weakly coupled electrons to a crawl.
    // A large self-bound cluster has energies of its own, far above ħω, and needs a higher one for the same reason.
    internal NumericalSettings NumericsFor(FermionSystem system)
    {
        if (!RunsInImaginaryTime || system.IsPapers)
        {
            return DefaultNumerics;
        }

        double binding = system.ActiveForces.Sum(force => force.Attraction) * (system.Fermions - 1) / 50;
        double factor = binding > 1 ? Math.Min(binding * binding, 100) : 1;
        return DefaultNumerics with { Barrier = system.IsFree ? 1e-9 : factor * DefaultNumerics.Barrier };
    }
}
