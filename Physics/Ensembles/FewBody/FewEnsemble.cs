using System.Text.Json;

namespace OrleansThermostat.Physics.Ensembles.FewBody;

/// <summary>The single numbers that a diagonalisation gives.</summary>
internal enum Average
{
    Energy,
    FreeEnergy,
    Entropy,
    HeatCapacity,
    MeanSquaredRadius,
    AngularMomentum,
    Magnetisation,
}

internal static class AverageNames
{
    public static string InOutputs(this Average average) => JsonNamingPolicy.SnakeCaseLower.ConvertName($"{average}");
}

/// <summary>A result of a diagonalisation, and the estimate of what its truncation leaves open.</summary>
internal readonly record struct Truncated(double Value, double Error)
{
    /// <summary>The largest error with which an energy is reported, in ħω.</summary>
    public const double Acceptable = 4e-2;

    /// <summary>Whether a result other than an energy is reported. Its limit is a share of the value where that exceeds 1.</summary>
    public bool IsAcceptable => Error <= Acceptable * Math.Max(1, Math.Abs(Value));

    /// <summary>The sentence which says that these results are left out; null for none.</summary>
    /// <param name="names">As in the outputs.</param>
    public static string? WhyLeftOut(IEnumerable<string> names) => string.Join(", ", names) is { Length: > 0 } listed
        ? $"The errors of the levels, beside T and their distances, leave too much open of: {listed.Replace('_', ' ')}."
        : null;
}

/// <summary>The canonical ensemble of a few fermions at one temperature, in oscillator units.</summary>
/// <param name="Values">There are none for the ideal gas. The energy and the free energy are acceptable.</param>
/// <param name="Spectrum">The lowest levels, as far as their errors are acceptable.</param>
/// <param name="Quanta">The most by which any of its bases goes beyond the lowest shell of its block.</param>
internal sealed record FewEnsemble(IReadOnlyDictionary<Average, Truncated> Values, IReadOnlyList<Level> Spectrum, int Quanta)
{
    public Truncation Truncation => new(
        Quanta, ErrorOf(Average.Energy), ErrorOf(Average.HeatCapacity), Occupations: double.NaN,
        Levels: Spectrum.Select(level => level.Truncation).DefaultIfEmpty(double.NaN).Max())
    {
        MeanSquaredRadius = ErrorOf(Average.MeanSquaredRadius),
        FreeEnergy = ErrorOf(Average.FreeEnergy),
        Entropy = ErrorOf(Average.Entropy),
        AngularMomentum = ErrorOf(Average.AngularMomentum),
        Magnetisation = ErrorOf(Average.Magnetisation),
    };

    /// <summary>Null where there is none, or where its error is too large.</summary>
    public double? Find(Average name) => Values.TryGetValue(name, out Truncated result) && result.IsAcceptable ? result.Value : null;

    private double ErrorOf(Average name) => Values.GetValueOrDefault(name).Error;
}
