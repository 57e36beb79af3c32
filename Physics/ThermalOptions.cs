using OrleansThermostat.Physics.Runs;
using OrleansThermostat.Physics.Thermostats;

namespace OrleansThermostat.Physics;

/// <summary>
/// How <see cref="Thermal"/> samples. Only <see cref="Threads"/> and <see cref="Progress"/> leave the numbers as they are.
/// </summary>
public sealed record ThermalOptions
{
    /// <summary>
    /// Null takes <see cref="Method.Correlated"/> where a force acts that it can follow, and else <see cref="Method.Collapse"/>.
    /// </summary>
    public Method? Method { get; init; }

    /// <summary>The independent runs at each temperature.</summary>
    public int Replicas { get; init; } = 4;

    /// <summary>
    /// The samples or cycles of each run, burn-in included, unless a target is met before. Null is 2,000, or 1,000,000 with a target.
    /// </summary>
    public double? Length { get; init; }

    /// <summary>Stops once the energy's error is below this, in ħω, and can be trusted.</summary>
    public double? TargetEnergyError { get; init; }

    /// <summary>The same for the error of every occupation. With both targets, both must be met.</summary>
    public double? TargetOccupationError { get; init; }

    /// <summary>Each run's own seed follows from this, its temperature and its number.</summary>
    public long Seed { get; init; } = 1;

    /// <summary>The most runs that compute at once.</summary>
    public int Threads { get; init; } = Environment.ProcessorCount;

    /// <summary>Is told the result so far, each time that the runs have grown by about a fifth.</summary>
    public IProgress<ThermalProgress>? Progress { get; init; }

    /// <summary>Changes any further setting of the runs, as in <c>run => run with { BurnIn = 200 }</c>.</summary>
    public Func<RunSettings, RunSettings>? Adjust { get; init; }
}

/// <summary>Where the runs at one temperature stand.</summary>
/// <param name="Temperature">In ħω.</param>
/// <param name="Length">The samples or cycles that each has done.</param>
/// <param name="Energy">So far.</param>
public sealed record ThermalProgress(double Temperature, double Length, ThermalAverage Energy);
