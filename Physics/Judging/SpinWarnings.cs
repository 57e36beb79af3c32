using static System.FormattableString;

namespace OrleansThermostat.Physics.Judging;

/// <summary>The warnings of a total over the spin sectors of N fermions: those of the sectors that matter, and its own.</summary>
internal static class SpinWarnings
{
    // A sector whose measured probability is below this hardly enters the total. Its own point still shows its warnings.
    private const double LeastProbability = 0.01;

    private const double MostErrorBarsByChance = 3;

    /// <param name="sectors">From the least polarised on.</param>
    /// <param name="probabilities">One for each sector.</param>
    public static Warning[] Of(SectorResults[] sectors, Quantity[] probabilities)
    {
        // A sector that lacks runs has no probability to go by, so those warnings always count. They pass on unchanged.
        List<Warning> warnings = [.. sectors.SelectMany(sector => sector.Verdict.Warnings).Where(IsAboutRuns)];
        foreach ((SectorResults sector, Quantity probability) in sectors.Zip(probabilities))
        {
            if (probability.Measured is not { Mean: <= LeastProbability })
            {
                IEnumerable<Warning> others = sector.Verdict.Warnings.Where(warning => !IsAboutRuns(warning));
                warnings.AddRange(others.Select(warning => warning with { Message = $"Sector {sector}: {warning.Message}" }));
            }
        }

        return [.. warnings, .. sectors.Zip(sectors.Skip(1), ImpossibleOrder).OfType<Warning>()];
    }

    private static bool IsAboutRuns(Warning warning) =>
        warning.Kind is WarningKind.FailedRuns or WarningKind.MissingRuns or WarningKind.NoSamples;

    /// <summary>Every spin multiplet of a sector is also in each less polarised one, whose free energy thus cannot be higher.</summary>
    /// <remarks>It is checked for unlikely sectors too, since a bias there shows that the method has one in this system.</remarks>
    private static Warning? ImpossibleOrder(SectorResults lessPolarised, SectorResults morePolarised)
    {
        if (lessPolarised.FreeEnergy.Measured is not { Error: { } lessError } less
            || morePolarised.FreeEnergy.Measured is not { Error: { } moreError } more)
        {
            return null;
        }

        double bars = (less.Mean - more.Mean) / double.Hypot(lessError, moreError);
        string message = Invariant($"The sector {lessPolarised} has a higher free energy than {morePolarised}, by {bars:F1} error bars, ")
            + "although it holds all of that one's multiplets. So the method's bias exceeds its noise there, and the totals are off by "
            + "about that difference.";
        return bars > MostErrorBarsByChance ? new(WarningKind.SpinOrder, message) : null;
    }
}
