using OrleansThermostat.Physics.Observables;
using static System.FormattableString;

namespace OrleansThermostat.Physics.Judging;

/// <summary>The warnings of a total over the spin sectors of N fermions: those of the sectors that matter, and its own.</summary>
internal static class SpinWarnings
{
    // A sector whose probability is below this, with its bias, hardly enters the total. Its own point still shows its warnings.
    private const double LeastProbability = 0.01;

    private const double MostErrorBarsByChance = 3;

    /// <param name="total">With all its results.</param>
    /// <param name="ofSectors">Gives <see cref="OfSectors"/> for any number of fermions, and none for one that the sweep lacks.</param>
    public static Warning[] OfTotal(SpinTotal total, Func<int, Warning[]> ofSectors)
    {
        IEnumerable<Warning> OfNeighbour(int fermions, string[] differences) =>
            from warning in differences.Length > 0 ? ofSectors(fermions) : []
            where warning.Doubts(Observable.FreeEnergy)
            select warning.InheritedFrom($"N = {fermions}", differences);

        string[] addition = total.AdditionEnergy is null ? [] : [Observable.AdditionEnergy];
        Warning[] ofTerms =
        [
            .. ofSectors(total.Fermions),
            .. OfNeighbour(total.Fermions - 1, [Observable.ChemicalPotential, .. addition]),
            .. OfNeighbour(total.Fermions + 1, addition),
        ];
        IEnumerable<Warning?> hidden =
            from result in Results(total)
            where !ofTerms.Any(warning => warning.Doubts(result.Name))
            select KnownBias.WarningOf(result.Name, result.Value);
        return [.. ofTerms, .. hidden.OfType<Warning>()];
    }

    /// <summary>What speaks against all results of one number of fermions, since each weighs the sectors by their free energies.</summary>
    /// <param name="sectors">From the least polarised on.</param>
    /// <param name="probabilities">One for each sector.</param>
    public static Warning[] OfSectors(SectorResults[] sectors, Quantity[] probabilities)
    {
        // A sector that lacks runs has no probability to go by, so those warnings always count. They pass on unchanged.
        List<Warning> warnings = [.. sectors.SelectMany(sector => sector.Verdict.Warnings).Where(ConcernsTheSum).Where(IsAboutRuns)];
        foreach ((SectorResults sector, Quantity probability) in sectors.Zip(probabilities))
        {
            // A free energy that is too high must not silence its own warning.
            if (probability.Measured?.Mean + (probability.Bias ?? 0) is not <= LeastProbability)
            {
                warnings.AddRange(
                    from warning in sector.Verdict.Warnings
                    where !IsAboutRuns(warning) && ConcernsTheSum(warning)
                    select warning.InheritedFrom($"Sector {sector}", results: null));
            }
        }

        return [.. warnings, .. sectors.Zip(sectors.Skip(1), ImpossibleOrder).OfType<Warning>()];
    }

    /// <summary>Of the probabilities, the one with the largest bias stands for all.</summary>
    private static (string Name, Quantity? Value)[] Results(SpinTotal total) =>
    [
        (Observable.Energy, total.Energy), (Observable.FreeEnergy, total.FreeEnergy), (Observable.Entropy, total.Entropy),
        (Observable.ChemicalPotential, total.ChemicalPotential), (Observable.AdditionEnergy, total.AdditionEnergy),
        (Observable.Magnetisation, total.Magnetisation),
        (Observable.Probability, total.Sectors.Select(sector => sector.Probability).MaxBy(probability => probability.Bias ?? 0)),
    ];

    // A total weighs the known biases of its sectors against its own errors.
    private static bool ConcernsTheSum(Warning warning) =>
        warning.Kind != WarningKind.KnownBias && warning.Results?.Contains(Observable.FreeEnergy) != false;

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
