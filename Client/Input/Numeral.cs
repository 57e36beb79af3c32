using System.Globalization;
using System.Numerics;
using System.Text.RegularExpressions;

namespace OrleansThermostat.Client.Input;

/// <summary>A number as written, with its unit if it has one. It is read the same way in every locale.</summary>
internal readonly partial record struct Numeral(string Digits, int Exponent, string Unit)
{
    public const string CommaRemedy = "Write decimals with a point (2.5), and thousands without a separator (2500).";

    /// <summary>Whether it was written with a factor 2π, as a frequency often is.</summary>
    public bool IsTimesTwoPi { get; private init; }

    /// <summary>Whether it was written in base 16, 8 or 2, as bits are.</summary>
    public bool IsBitPattern { get; private init; }

    public static Numeral Read(Setting setting, string expected)
    {
        string text = setting.TextOr(expected);
        if (DigitsAroundComma().IsMatch(text))
        {
            throw setting.Origin.Refuse($"'{Spelling.Show(text)}' is ambiguous: it may hold a decimal comma. {CommaRemedy}");
        }

        if (BitPattern().IsMatch(text))
        {
            return new Numeral(InBaseTen(text), Exponent: 0, Unit: "") { IsBitPattern = true };
        }

        Match match = Pattern().Match(TwoPi().Replace(text, "").Replace('\u2212', '-'));
        string Plain(string group) => match.Groups[group].Value.Replace("_", "", StringComparison.Ordinal);
        return match.Success
            ? new Numeral(
                Plain("digits"),
                match.Groups["exponent"].Success ? int.Parse(Plain("exponent"), CultureInfo.InvariantCulture) : 0,
                match.Groups["unit"].Value)
            { IsTimesTwoPi = TwoPi().IsMatch(text) }
            : throw setting.Origin.Refuse($"'{Spelling.Show(text)}' is not a number. Give {expected}.");
    }

    /// <summary>The number times a power of ten, rounded once, so that 10000 keV has the bits of 10 MeV. Never −0.</summary>
    public double ToDouble(int powerOfTen = 0) => double.Parse(Scaled(powerOfTen), CultureInfo.InvariantCulture) + 0.0;

    /// <summary>The exact value; null beyond 28 digits.</summary>
    public decimal? ToDecimal() =>
        decimal.TryParse(Scaled(0), NumberStyles.Float, CultureInfo.InvariantCulture, out decimal value) ? value : null;

    /// <summary>The shortest text that reads back as the same number.</summary>
    public static string Write(double value)
    {
        string scientific = value.ToString("0.##e0", CultureInfo.InvariantCulture);
        return Math.Abs(value) is (> 0 and < 1e-3) or >= 1e6 && double.Parse(scientific, CultureInfo.InvariantCulture) == value
            ? scientific
            : value.ToString("R", CultureInfo.InvariantCulture);
    }

    private static string InBaseTen(string bitPattern)
    {
        int radix = bitPattern[1] switch { 'x' => 16, 'o' => 8, _ => 2 };
        return bitPattern[2..].Where(char.IsAsciiHexDigit)
            .Aggregate(BigInteger.Zero, (sum, digit) => sum * radix + Convert.ToInt32($"{digit}", 16))
            .ToString(CultureInfo.InvariantCulture);
    }

    private string Scaled(int powerOfTen) => string.Create(CultureInfo.InvariantCulture, $"{Digits}e{Exponent + powerOfTen}");

    [GeneratedRegex(@"^\(?2\s*[*×·]?\s*(π|pi)\)?\s*[*×·x]?\s*(?=[-+.0-9])|(?<=Hz)\s*[*×·x]\s*2\s*\*?\s*(π|pi)$", RegexOptions.IgnoreCase)]
    private static partial Regex TwoPi();

    [GeneratedRegex(@"^0(x[0-9A-Fa-f](_?[0-9A-Fa-f]){0,99}|o[0-7](_?[0-7]){0,99}|b[01](_?[01]){0,99})$")]
    private static partial Regex BitPattern();

    [GeneratedRegex(@"[0-9],[0-9]")]
    private static partial Regex DigitsAroundComma();

    [GeneratedRegex(@"^(?<digits>[+-]?([0-9]+(_[0-9]+)*(\.([0-9]+(_[0-9]+)*)?)?|\.[0-9]+))"
        + @"([eE](?<exponent>[+-]?[0-9](_?[0-9]){0,8}))?\s*(?<unit>\p{L}.*)?$")]
    private static partial Regex Pattern();
}
