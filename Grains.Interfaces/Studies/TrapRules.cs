using System.Globalization;
using OrleansThermostat.Grains.Interfaces.Keys;
using OrleansThermostat.Physics.Methods;
using OrleansThermostat.Physics.Runs;
using OrleansThermostat.Physics.Systems;
using OrleansThermostat.Physics.Units;
using static System.FormattableString;

namespace OrleansThermostat.Grains.Interfaces.Studies;

/// <summary>The part of <see cref="StudyRules"/> about the trap and the temperatures in it, for a study with one trap frequency.</summary>
/// <remarks>A problem is a text to follow a key's name, and the keys that may be at fault, the likeliest first.</remarks>
internal static class TrapRules
{
    private const double Hottest = RunSettings.MaxTemperature;

    /// <inheritdoc cref="StudyRules.Obstacles" path="/param"/>
    public static IEnumerable<StudyProblem> Problems(Study study, bool simulated)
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

        Trap trap = InStrongestField(study);
        double hottest = trap.HasField ? SettingRanges.HottestInAField * trap.SlowFrequency : Hottest;
        double coldest = simulated ? RunSettings.MinTemperature : 0;
        double OfRuns(double temperature) => study.InHbarOmega(temperature) / trap.Stiffening;
        double[] outside = [.. study.Temperatures.Where(given => given > 0 && (OfRuns(given) < coldest || OfRuns(given) > hottest))];
        if (outside.Length > 0)
        {
            string text = DescribeOutside(study, outside, (coldest * trap.Stiffening, hottest * trap.Stiffening), trap.HasField);
            string colder = trap.HasField
                ? " For up to six fermions, `thermostat exact` takes any colder one."
                : " Give 0 for the ground state, or for up to six fermions use `thermostat exact`.";
            text += OfRuns(outside.Min()) < coldest ? colder : "";
            string[] field = trap.HasField ? [StudyKeys.Field] : [];
            yield return new(text, ["temperatures", .. field, StudyKeys.Omega, "units"]);
        }
    }

    /// <summary>The strongest field narrows the temperatures most, at both ends. A field that cannot run has its own refusal.</summary>
    private static Trap InStrongestField(Study study)
    {
        var bare = new Trap(Dimensions: 2);
        double[] fields = study.Dimensions is [2] ? study.NumbersOf(StudyKeys.Field) : [];
        return fields.Select(field => bare.InField(study.Trap.Cyclotron(Math.Abs(field))))
            .Where(trap => trap.Rotation <= SettingRanges.FastestRotation).Append(bare).MaxBy(trap => trap.Rotation)!;
    }

    /// <summary>Gives the temperatures, and their limits in ħω, in the unit in which the user typed them.</summary>
    private static string DescribeOutside(Study study, double[] temperatures, (double Coldest, double Hottest) limits, bool inField)
    {
        Unit? typed = SweptKeys.Temperature.TypedUnit(study);
        string symbol = typed?.Symbol ?? study.Trap.EnergyUnit;
        double sizeOfUnit = typed?.SizeIn(study.Trap) ?? 1;
        double hbarOmega = study.Trap.Energy / sizeOfUnit;

        IEnumerable<string> values = temperatures.Take(StudyRules.MostListed).Select(value => Invariant($"{value / sizeOfUnit:G12}"));
        string listed = string.Join(", ", values) + (temperatures.Length > StudyRules.MostListed ? ", ..." : "");

        // The limits are rounded towards the allowed side, so that a user who types one is not refused.
        string lowest = limits.Coldest == 0 ? "0" : ToFourDigits(limits.Coldest * hbarOmega, Math.Ceiling);
        string highest = ToFourDigits(limits.Hottest * hbarOmega, Math.Floor);
        string bounds = inField
            ? "of this trap in the strongest field. There"
            : Invariant($"of {limits.Coldest} to {Hottest} hbar omega. In this trap");
        return $"a temperature of {listed} {symbol} is outside the limits {bounds}, give {lowest} to {highest} {symbol} as temperatures.";
    }

    private static string ToFourDigits(double value, Func<double, double> round)
    {
        double lastDigit = Math.Pow(10, Math.Floor(Math.Log10(value)) - 3);

        // The inner rounding removes the noise of the division, which would push an exact limit to the next digit.
        double digits = round(Math.Round(value / lastDigit, 10));
        return (digits * lastDigit).ToString(value is >= 1e4 and < 1e7 ? "F0" : "G4", CultureInfo.InvariantCulture);
    }
}
