using OrleansThermostat.Physics.Observables;
using OrleansThermostat.Physics.Systems;
using static System.FormattableString;

namespace OrleansThermostat.Physics.Judging;

/// <summary>The warnings of a total over the spin sectors of N fermions: those of the sectors that matter, and its own.</summary>
internal static class SpinWarnings
{
    // A sector whose probability is below this, with its bias, hardly enters the total. Its own point still shows its warnings.
    private const double LeastProbability = 0.01;

    private const double MostErrorBarsByChance = 3;

    /// <param name="total">With all its results.</param>
    /// <param name="ofSectors">Gives those of the sectors for any number of fermions, and none for one that the sweep lacks.</param>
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
            select KnownBias.WarningOf(result.Name, result.Value, isGroundState: total.Temperature == 0);
        return [.. ofTerms, .. hidden.OfType<Warning>()];
    }

    /// <summary>What speaks against all results of one number of fermions, since each weighs the sectors by their free energies.</summary>
    /// <param name="sectors">From the least polarised on.</param>
    /// <param name="probabilities">One for each sector.</param>
    public static Warning[] OfSectors(SectorResults[] sectors, Quantity[] probabilities)
    {
        double? ProbabilityOf(Index sector) => probabilities[sector].Measured?.Mean ?? probabilities[sector].Exact;

        // A free energy that is too high must not silence its own warning.
        bool Counts(int sector) => ProbabilityOf(sector) + (probabilities[sector].Bias ?? 0) is not <= LeastProbability;

        double? ofLast = ProbabilityOf(^1);
        return
        [
            .. Inherited(sectors, Counts),
            .. sectors.Zip(sectors.Skip(1), ImpossibleOrder).OfType<Warning>(),
            .. ofLast > LeastProbability ? Cut(sectors, Invariant($"has a probability of {100 * ofLast:F0} %")) : [],
        ];
    }

    /// <summary>The same at T = 0. A walk there may miss a state of higher spin, which costs nothing since its own sector has it.</summary>
    public static Warning[] OfSectors(SectorResults[] sectors, GroundSectors ranked)
    {
        bool isRanked = sectors.All(sector => (sector.Measured ?? sector.Exact) is not null);
        return
        [
            .. Inherited(sectors, ranked.MayBeLowest).Where(warning => warning.Kind != WarningKind.SpinOrder),
            .. isRanked && ranked.MayBeLowest(sectors.Length - 1) ? Cut(sectors, "is the lowest, or close to it") : [],
        ];
    }

    private static Warning[] Inherited(SectorResults[] sectors, Func<int, bool> counts) =>
    [
        // A sector that lacks runs has no probability to go by, so those warnings always count. They pass on unchanged.
        .. sectors.SelectMany(sector => sector.Verdict.Warnings).Where(ConcernsTheSum).Where(IsAboutRuns),
        .. from sector in sectors.Where((_, index) => counts(index))
           from warning in sector.Verdict.Warnings
           where !IsAboutRuns(warning) && ConcernsTheSum(warning)
           select warning.InheritedFrom($"Sector {sector}", results: null),
    ];

    /// <summary>Nothing unless there is a further sector.</summary>
    private static Warning[] Cut(SectorResults[] sectors, string whyItCounts)
    {
        string message = $"The sector {sectors[^1]} is the last within system.largest_spin, and {whyItCounts}. So the next may count too. "
            + Invariant($"Raise that key to {sectors[^1].Spin + 1}, which repeats no run.");
        return SpinSectors.HasMoreThan(sectors[0].Fermions, sectors.Length) ? [new(WarningKind.SectorsCut, message)] : [];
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
