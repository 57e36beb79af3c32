using System.Globalization;

namespace OrleansThermostat.Physics;

/// <summary>A mean with its error, in oscillator units. It prints as far as it is known, with what speaks against it.</summary>
/// <param name="Mean">The estimate.</param>
/// <param name="Error">One standard error; null where it cannot be estimated.</param>
public sealed record ThermalAverage(double Mean, double? Error)
{
    /// <summary>The true value, where a closed form or an exact solver gives it.</summary>
    public double? Exact { get; init; }

    /// <inheritdoc cref="Judging.Quantity.Bias"/>
    public double? Bias { get; init; }

    /// <summary>Whether a method that corrects other results for correlations has left this one at its mean-field value.</summary>
    public bool IsMeanField { get; init; }

    /// <summary>Whether a warning of its result says that it may be further off than its error.</summary>
    public bool IsDoubted { get; init; }

    /// <summary>Such as "3.6871 ± 0.0052 (exact 3.6851)", with two digits of the error, in any locale.</summary>
    public override string ToString()
    {
        string format = Error is > 0 and { } error ? $"F{Math.Clamp(1 - (int)Math.Floor(Math.Log10(error)), 0, 15)}" : "G6";
        string Spell(double number) => number.ToString(format, CultureInfo.InvariantCulture);
        string?[] notes =
            [Exact is { } exact ? $"exact {Spell(exact)}" : null, IsMeanField ? "mean field" : null, IsDoubted ? "see the warnings" : null];
        return Spell(Mean) + (Error is { } known ? $" ± {Spell(known)}" : "")
            + (string.Join(", ", notes.OfType<string>()) is { Length: > 0 } noted ? $" ({noted})" : "");
    }
}
