using OrleansThermostat.Physics.Statistics;

namespace OrleansThermostat.Physics.Judging;

/// <summary>One value of an observable beside its canonical values, all in one unit.</summary>
/// <param name="Measured">Null before the first sample, and where the method cannot measure it.</param>
/// <param name="Ideal">The ideal gas's value, where it has a closed form.</param>
/// <param name="Exact">From diagonalisation or the two-body equation, where one of them gives it.</param>
/// <param name="Distance">
/// The residual in error bars, widened by what the barrier and the reference leave open. Null unless the point has converged and
/// has a reference for this value; neither that reference nor the widening ever depends on the value.
/// </param>
public readonly record struct Quantity(Estimate? Measured, double? Ideal, double? Exact, double? Distance)
{
    /// <summary>How far the method may leave the measured mean off however long it runs; null where that has not been estimated.</summary>
    /// <remarks>It is an envelope of comparisons with exact values of other systems, and the error does not include it.</remarks>
    public double? Bias { get; init; }

    /// <summary>The estimated error of a total's exact value. A point's errors are in its <see cref="Judging.Reference"/>.</summary>
    internal double? Truncation { get; init; }

    /// <summary>The best canonical value that is known.</summary>
    public double? Reference => Exact ?? Ideal;

    /// <summary>The measured mean less <see cref="Reference"/>.</summary>
    public double? Residual => Measured?.Mean - Reference;

    /// <summary>What the forces add to the ideal gas's value. That is a closed form, so the error and the bias stay.</summary>
    internal Quantity BeyondIdeal() => this with
    {
        Measured = (Measured, Ideal) is ({ } measured, { } ideal) ? measured with { Mean = measured.Mean - ideal } : null,
        Ideal = null,
        Exact = Exact - Ideal,
    };

    /// <summary>With the distance residual/√(error² + allowance²), unless the allowance is null or both are 0.</summary>
    internal static Quantity Judged(Estimate? measured, double? ideal, double? exact, double? allowance)
    {
        var quantity = new Quantity(measured, ideal, exact, Distance: null);
        double bar = allowance is { } open ? double.Hypot(measured?.Error ?? 0, open) : 0;
        return bar > 0 ? quantity with { Distance = quantity.Residual / bar } : quantity;
    }
}

/// <summary>An observable beside its canonical values. It mirrors a <see cref="Measurement"/>.</summary>
public sealed record Comparison
{
    /// <summary>As in results.json, such as "energy" or "pair_distances.like".</summary>
    public required string Name { get; init; }

    /// <summary>In words.</summary>
    public required string Title { get; init; }

    /// <summary>Of the values.</summary>
    public PhysicalDimension Dimension { get; init; }

    /// <summary>None for a scalar; with several, the values are in row-major order.</summary>
    public IReadOnlyList<Axis> Axes { get; init; } = [];

    /// <summary>One for each combination of the axes' values.</summary>
    public required IReadOnlyList<Quantity> Values { get; init; }

    /// <summary>What <see cref="Quantity.Reference"/> is worth for this observable.</summary>
    public ReferenceKind Reference { get; init; }

    /// <summary>Whether it is left uncorrected by a method that corrects other observables.</summary>
    public bool IsMeanField { get; init; }

    /// <inheritdoc cref="Measurement.Corrected"/>
    public CorrectedShells? Corrected { get; init; }

    /// <inheritdoc cref="Measurement.Note"/>
    public string? Note { get; init; }

    /// <summary>The temperatures between which the values are a mean; null for values at the point's own temperature.</summary>
    public (double From, double To)? Interval { get; init; }
}
