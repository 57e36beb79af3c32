namespace OrleansThermostat.Physics.Statistics;

/// <summary>An observable's average with its errors, in oscillator units. It says all that an output needs to carry it.</summary>
public sealed record Measurement
{
    /// <summary>The name of its field and its column, in snake case. A dot nests it in a group.</summary>
    public required string Name { get; init; }

    /// <summary>A few words for a label.</summary>
    public required string Title { get; init; }

    /// <summary>What converts the values to other units.</summary>
    public PhysicalDimension Dimension { get; init; }

    /// <summary>One value, or one for each point of the <see cref="Axes"/>, the last of which runs fastest.</summary>
    public required IReadOnlyList<Estimate> Values { get; init; }

    /// <summary>None for a single number.</summary>
    public IReadOnlyList<Axis> Axes { get; init; } = [];

    /// <summary>Whether a method that corrects other observables for correlations has left this one at its mean-field value.</summary>
    public bool IsMeanField { get; init; }

    /// <summary>For occupations that are corrected in the lowest shells only; else null.</summary>
    public CorrectedShells? Corrected { get; init; }

    /// <summary>What a reader must know about this result alone; mostly null.</summary>
    public string? Note { get; init; }
}

/// <summary>How far occupations are corrected for correlations. Higher shells have the determinants' values.</summary>
/// <param name="Count">The corrected shells, from the lowest.</param>
/// <param name="Displaced">The fermions that the correction has taken out of those shells, and that no higher one shows.</param>
public sealed record CorrectedShells(int Count, double Displaced);

/// <summary>The points at which a profile is given.</summary>
/// <param name="Name">In snake case.</param>
/// <param name="Dimension">Of the values.</param>
/// <param name="Values">Ascending, in oscillator units.</param>
public sealed record Axis(string Name, PhysicalDimension Dimension, IReadOnlyList<double> Values)
{
    /// <summary>Whether it only numbers the entries from 0, as levels and species do, so that a list needs no axis beside it.</summary>
    public bool IsIndex { get; init; }

    internal static Axis Index(string name, int count) =>
        new(name, default, [.. Enumerable.Range(0, count).Select(n => (double)n)]) { IsIndex = true };
}

/// <summary>The powers of ħω and of the oscillator length in a quantity's unit.</summary>
/// <param name="Energy">The power of ħω. A temperature is an energy.</param>
/// <param name="Length">The power of the oscillator length.</param>
public readonly record struct PhysicalDimension(int Energy, int Length);
