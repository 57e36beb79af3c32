using OrleansThermostat.Grains.Interfaces.Keys;
using OrleansThermostat.Physics.Runs;
using OrleansThermostat.Physics.Units;
using static System.FormattableString;

namespace OrleansThermostat.Grains.Interfaces.Studies;

/// <summary>The part of <see cref="StudyRules"/> about the trap and the temperatures in it, for a study with one trap frequency.</summary>
/// <remarks>A problem is a text to follow a key's name, and the keys that may be at fault, the likeliest first.</remarks>
internal static class TrapRules
{
    private const double Coldest = RunSettings.MinTemperature, Hottest = RunSettings.MaxTemperature;

    public static IEnumerable<StudyProblem> Problems(Study study)
    {
        const string MustBeOne = "is 1 in oscillator units. Leave it out, or choose other units.";
        if (study.Units == UnitSystem.Oscillator && study.Mass != 1)
        {
            yield return new(MustBeOne, "system.mass", "units");
        }

        if (study.Units == UnitSystem.Oscillator && study.Omega != 1)
        {
            yield return new(MustBeOne, StudyKeys.Omega, "units");
        }

        // In a magnetic field the limits differ from point to point. StudyRules.Obstacles then checks each, with or without a field.
        bool hasField = study.NumbersOf(StudyKeys.Field).Any(field => field != 0);
        double[] outside = [.. study.Temperatures.Where(temperature => study.InHbarOmega(temperature) is < Coldest or > Hottest)];
        if (outside.Length > 0 && !hasField)
        {
            yield return new(DescribeOutside(study, outside), "temperatures", StudyKeys.Omega, "units");
        }
    }

    /// <summary>Gives the temperatures and their limits in the unit in which the user typed them, which need not be the study's.</summary>
    private static string DescribeOutside(Study study, double[] temperatures)
    {
        Unit? typed = SweptKeys.Temperature.TypedUnit(study);
        string symbol = typed?.Symbol ?? study.Trap.EnergyUnit;
        double sizeOfUnit = typed?.SizeIn(study.Trap) ?? 1;
        double hbarOmega = study.Trap.Energy / sizeOfUnit;

        IEnumerable<string> values = temperatures.Take(StudyRules.MostListed).Select(value => Invariant($"{value / sizeOfUnit:G12}"));
        string listed = string.Join(", ", values) + (temperatures.Length > StudyRules.MostListed ? ", ..." : "");

        // The limits are rounded towards the allowed side, so that a user who types one is not refused.
        string lowest = ToFourDigits(Coldest * hbarOmega, Math.Ceiling), highest = ToFourDigits(Hottest * hbarOmega, Math.Floor);
        return Invariant($"a temperature of {listed} {symbol} is outside the limits of {Coldest} to {Hottest} hbar omega. ")
            + $"In this trap, give {lowest} to {highest} {symbol} as temperatures.";
    }

    private static string ToFourDigits(double value, Func<double, double> round)
    {
        double lastDigit = Math.Pow(10, Math.Floor(Math.Log10(value)) - 3);

        // The inner rounding removes the noise of the division, which would push an exact limit to the next digit.
        double digits = round(Math.Round(value / lastDigit, 10));
        return Invariant($"{digits * lastDigit:G4}");
    }
}
