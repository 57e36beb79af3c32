using System.Globalization;
using System.Text.Json;
using OrleansThermostat.Grains.Interfaces.Keys;
using OrleansThermostat.Grains.Interfaces.Studies;
using OrleansThermostat.Physics.Judging;
using OrleansThermostat.Physics.Observables;
using OrleansThermostat.Physics.Statistics;
using OrleansThermostat.Physics.Units;

namespace OrleansThermostat.Reports.Results;

/// <summary>Numbers, units and names as the outputs spell them, in any locale.</summary>
internal static class Notation
{
    public const string Missing = "–";

    /// <summary>Follows a number that may be further off than its error.</summary>
    public const string Doubt = "?";

    // The digits after the leading one beyond which the integrator's tolerance, not the statistics, is the limit.
    private const int MostDigits = 5;

    public static string EnergyUnit(Study study) => study.Trap.EnergyUnit == "hbar omega" ? "ħω" : study.Trap.EnergyUnit;

    public static string LengthUnit(Study study) => study.Trap.LengthUnit == "um" ? "µm" : study.Trap.LengthUnit;

    /// <summary>The unit in which a swept key is shown, also where its labels leave that unsaid.</summary>
    public static string Unit(Study study, SweptKey key) => key.ShownUnit(study).Symbol is { Length: > 0 } shown ? shown
        : key.Row.Measure switch { Measure.Energy => "ħω", Measure.Length => "ℓ", _ => "" };

    /// <summary>Such as "1/nm²", for a label; empty for a pure number. The oscillator length is ℓ.</summary>
    public static string Unit(Study study, PhysicalDimension dimension) =>
        Unit(EnergyUnit(study), study.Units == UnitSystem.Oscillator ? "ℓ" : LengthUnit(study), dimension);

    private static string Unit(string energy, string length, PhysicalDimension dimension)
    {
        (string Symbol, int Power)[] factors = [(energy, dimension.Energy), (length, dimension.Length)];
        string Product(int sign) => string.Join(' ', factors.Where(factor => Math.Sign(factor.Power) == sign)
            .Select(factor => factor.Symbol + Math.Abs(factor.Power) switch { 1 => "", 2 => "²", 3 => "³", var power => $"^{power}" }));
        (string above, string below) = (Product(1), Product(-1));
        return below == "" ? above : $"{(above == "" ? "1" : above)}/{below}";
    }

    /// <summary>The same in plain letters, such as "1/nm^2", for the files.</summary>
    public static string PlainUnit(TrapUnits trap, PhysicalDimension dimension) => Unit(trap.EnergyUnit, trap.LengthUnit, dimension)
        .Replace("²", "^2", StringComparison.Ordinal).Replace("³", "^3", StringComparison.Ordinal);

    /// <summary>That of an observable's values.</summary>
    public static string Unit(Study study, Comparison observable) => IsInBoltzmanns(observable) ? "k_B" : Unit(study, observable.Dimension);

    /// <summary>Heat capacities and entropies are pure numbers in the physics, and in k_B in the outputs.</summary>
    public static bool IsInBoltzmanns(Comparison observable) =>
        observable.Name.StartsWith(Observable.HeatCapacity, StringComparison.Ordinal) || observable.Name == Observable.Entropy;

    public static string Name<T>(T value) where T : struct, Enum => JsonNamingPolicy.SnakeCaseLower.ConvertName(value.ToString());

    public static string? Time(DateTimeOffset? time) =>
        time?.UtcDateTime.ToString("yyyy-MM-ddTHH:mm:ss.fffZ", CultureInfo.InvariantCulture);

    public static string Short(double value) => Significant(value, 5);

    public static string Significant(double? value, int digits) => Format(value, $"g{digits}");

    /// <summary>With its trailing zeros, so that a column's digits line up.</summary>
    public static string Padded(double? value, int digits) =>
        value is { } number && Math.Abs(number) >= 0.01 && Magnitude(Math.Abs(number)) < digits
            ? Format(number, $"F{digits - 1 - Magnitude(Math.Abs(number))}")
            : Significant(value, digits);

    public static string Format(double? value, string format) => value?.ToString(format, CultureInfo.InvariantCulture) ?? Missing;

    /// <summary>Such as 78.91(12) for 78.91 ± 0.12: the error's leading digits, or as many as the mean's six leave.</summary>
    public static string Concise(Estimate? estimate, int errorDigits = 2)
    {
        if (estimate is not { Error: { } error, Mean: var mean })
        {
            return Significant(estimate?.Mean, MostDigits + 1);
        }

        int magnitude = Magnitude(Math.Max(Math.Abs(mean), error));
        int exponent = magnitude is < -2 or > MostDigits ? magnitude : 0;
        int decimals = Math.Max(0, exponent - Math.Max(Magnitude(error) + 1 - errorDigits, magnitude - MostDigits));
        double lastDigits = Math.Max(1, Math.Round(error / Math.Pow(10, exponent - decimals)));
        return $"{Format(mean / Math.Pow(10, exponent), $"F{decimals}")}({Format(lastDigits, "F0")})"
            + (exponent == 0 ? "" : $"e{Format(exponent, "F0")}");
    }

    /// <summary>The same with the mark of a doubted number.</summary>
    public static string Concise(Estimate? estimate, bool isDoubted) =>
        Concise(estimate) + (estimate is not null && isDoubted ? Doubt : "");

    /// <summary>The same with no exponent and at most so many decimals, for a row of small numbers.</summary>
    public static string Fixed(Estimate? estimate, int mostDecimals, bool isDoubted)
    {
        int decimals = estimate?.Error is > 0 and { } known ? Math.Clamp(1 - Magnitude(known), 0, mostDecimals) : mostDecimals;
        string lastDigits = estimate?.Error is { } error ? $"({Format(Math.Max(1, error * Math.Pow(10, decimals)), "F0")})" : "";
        return Format(estimate?.Mean, $"F{decimals}") + lastDigits + (estimate is not null && isDoubted ? Doubt : "");
    }

    private static int Magnitude(double value) => (int)Math.Floor(Math.Log10(value));
}
