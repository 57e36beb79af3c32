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

        foreach (StudyProblem problem in OfAxes(study).Concat(OfTemperatures(study, simulated)))
        {
            yield return problem;
        }
    }

    /// <summary>A frequency for an axis that no point has.</summary>
    public static IEnumerable<StudyProblem> OfAxes(Study study) =>
        from axis in new[] { (Key: StudyKeys.OmegaY, Dimensions: 2), (Key: StudyKeys.OmegaZ, Dimensions: 3) }
        where study.NumbersOf(axis.Key).Length > 0 && study.Dimensions.All(dimensions => dimensions < axis.Dimensions)
        select new StudyProblem(
            $"belongs to an axis that this trap lacks. Set system.dimensions to {axis.Dimensions}, or leave this key out. A frozen axis "
            + $"enters through {(axis.Dimensions == 2 ? StudyKeys.TransverseOmega : StudyKeys.WellWidth)} instead.",
            axis.Key, StudyKeys.Dimensions);

    private static IEnumerable<StudyProblem> OfTemperatures(Study study, bool simulated)
    {
        // The limits are in ħω of the x axis, and must hold in every trap of the study.
        Trap[] traps = [.. TrapsOf(study)];
        double coldest = simulated ? RunSettings.MinTemperature * traps.Max(trap => trap.Stiffening) : 0;
        double hottest = traps.Min(trap => HottestIn(trap) * trap.Stiffening);
        double OfRuns(double given, Trap trap) => study.InHbarOmega(given) / trap.Stiffening;
        bool IsTooCold(double given) => simulated && traps.Any(trap => OfRuns(given, trap) < RunSettings.MinTemperature);
        bool IsTooHot(double given) => traps.Any(trap => OfRuns(given, trap) > HottestIn(trap));

        double[] outside = [.. study.Temperatures.Where(given => given > 0 && (IsTooCold(given) || IsTooHot(given)))];
        if (outside.Length == 0)
        {
            yield break;
        }

        (bool inField, bool isRound) = (traps.Any(trap => trap.HasField), traps.All(trap => trap.IsRound));
        string bounds = inField ? "of this trap in the strongest field. There"
            : isRound ? Invariant($"of {(simulated ? RunSettings.MinTemperature : 0)} to {Hottest} hbar omega. In this trap")
            : "of this trap, which follow the geometric mean of its frequencies. So";
        string colder = (isRound, inField) switch
        {
            (true, true) => " For up to six fermions, `thermostat exact` takes any colder one.",
            (true, false) => " Give 0 for the ground state, or for up to six fermions use `thermostat exact`.",
            (false, false) => " Give 0 for the ground state.",
            _ => "",
        };
        string text = DescribeOutside(study, outside, (coldest, hottest), bounds) + (IsTooCold(outside.Min()) ? colder : "");
        string[] field = inField ? [StudyKeys.Field] : [], axes = isRound ? [] : [StudyKeys.OmegaY, StudyKeys.OmegaZ];
        yield return new(text, ["temperatures", .. field, StudyKeys.Omega, .. axes, "units"]);
    }

    private static double HottestIn(Trap trap) => trap.HasField ? SettingRanges.HottestInAField * trap.SlowFrequency : Hottest;

    /// <summary>The study's traps in their strongest field. One that cannot run has its own refusal, and is left out.</summary>
    private static IEnumerable<Trap> TrapsOf(Study study)
    {
        // The limits change steadily along each of these keys, so the ends of its values decide.
        double[] Ends(IEnumerable<double> values) => [.. new[] { values.Min(), values.Max() }.Distinct()];
        double[] Aspects(string key, bool hasAxis) =>
            Ends(study.NumbersOf(key).Select(frequency => hasAxis ? PointUnits.AspectOf(frequency, study.Omega) : 1).DefaultIfEmpty(1));

        double[] fields = study.Dimensions is [2] ? study.NumbersOf(StudyKeys.Field) : [];
        IEnumerable<Trap> traps =
            from dimensions in study.Dimensions.DefaultIfEmpty(1)
            from y in Aspects(StudyKeys.OmegaY, dimensions > 1)
            from z in Aspects(StudyKeys.OmegaZ, dimensions > 2)
            let shape = new Trap(dimensions) { AspectY = y, AspectZ = z }
            where SettingRanges.AllowsAspectOf(shape)
            let inFields = fields.Select(field => shape.InField(study.Trap.Cyclotron(Math.Abs(field))))
            select inFields.Where(trap => trap.Rotation <= SettingRanges.FastestRotation).Append(shape).MaxBy(trap => trap.Rotation)!;
        return traps.DefaultIfEmpty(new(Dimensions: 1));
    }

    /// <summary>Gives the temperatures, and their limits in ħω, in the unit in which the user typed them.</summary>
    private static string DescribeOutside(Study study, double[] temperatures, (double Coldest, double Hottest) limits, string bounds)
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
