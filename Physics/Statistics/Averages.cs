namespace OrleansThermostat.Physics.Statistics;

/// <summary>A mean with its uncertainty.</summary>
/// <param name="Mean">The estimate.</param>
/// <param name="Error">One standard error; null where it cannot be estimated, and never 0.</param>
public readonly record struct Estimate(double Mean, double? Error);

/// <summary>How far the error bars of a set of replicas can be trusted. A figure that cannot be estimated is null.</summary>
/// <param name="Samples">The samples in the averages, over all replicas.</param>
/// <param name="DegreesOfFreedom">Of the error bars: a confidence interval takes Student's t with this many.</param>
/// <param name="AutocorrelationTime">The energy's, in samples: 1 for independent samples.</param>
/// <param name="EffectiveSamples">The number of independent samples that would give the energy the same error.</param>
/// <param name="RHat">The agreement between the halves of all replicas; near 1 when they sample one distribution.</param>
/// <param name="Warning">In plain words, why the point has not converged and what to change; null when it has.</param>
public sealed record Convergence(
    long Samples, int DegreesOfFreedom, double? AutocorrelationTime, double? EffectiveSamples, double? RHat, string? Warning)
{
    /// <summary>The share of new samples that passed the Metropolis test; null without one.</summary>
    public double? Acceptance { get; init; }

    /// <summary>The standard deviation of ln R, the walk's weight; null without a walk. Above 1, rare samples dominate.</summary>
    public double? LogWeightSpread { get; init; }

    /// <summary>In plain words, that so few walks carry the weight that the error bars are too small; null otherwise.</summary>
    public string? WeightWarning { get; init; }

    /// <summary>The part of <see cref="LogWeightSpread"/> that more walkers cannot remove; null without the soft guide.</summary>
    public double? SpreadBetweenSamples { get; init; }

    /// <summary>About what the floor under the walk's local energy has added to the energy, in ħω; null without the soft guide.</summary>
    public double? ClippedEnergy { get; init; }

    /// <summary>In plain words, that this is enough to matter; null otherwise.</summary>
    public string? ClipWarning { get; init; }

    /// <summary>How much of the chain the free energy's reference gas covers, from 0 to 1; null without the free energy.</summary>
    public double? Overlap { get; init; }
}

/// <summary>The averages over the replicas of one point, in oscillator units.</summary>
public sealed record Averages
{
    /// <summary>p_n of every recorded level, from 0.</summary>
    public required IReadOnlyList<Estimate> Occupations { get; init; }

    /// <summary>The fermions' oscillator and pair energy, ground state included.</summary>
    public required Estimate Energy { get; init; }

    /// <summary>In k_B; null unless the method is canonical.</summary>
    public Estimate? HeatCapacity { get; init; }

    /// <summary>The temperature at which the ideal gas has the fermions' mean oscillator energy; 0 beyond the paper's system.</summary>
    public required Estimate FermionTemperature { get; init; }

    /// <summary>The reading for the thermometer's mean energy; null without a thermometer.</summary>
    public Estimate? ThermometerTemperature { get; init; }

    /// <summary>Where <see cref="Density"/> is given.</summary>
    public required IReadOnlyList<double> Positions { get; init; }

    /// <summary>Fermions per oscillator length.</summary>
    public required IReadOnlyList<Estimate> Density { get; init; }

    /// <summary>How far the error bars can be trusted.</summary>
    public required Convergence Convergence { get; init; }

    /// <summary>Every observable that the runs recorded, those above included.</summary>
    public IReadOnlyList<Measurement> Measurements { get; init; } = [];

    /// <summary>Null unless the settings ask for some. Short runs give fewer, since more would repeat each other.</summary>
    public Shots? Shots { get; init; }

    /// <summary>The measurement of this name; null if the runs did not record it.</summary>
    public Measurement? Find(string name) => Measurements.FirstOrDefault(measurement => measurement.Name == name);
}
