using MathNet.Numerics.Distributions;
using OrleansThermostat.Physics.Plans;
using OrleansThermostat.Physics.Runs;
using OrleansThermostat.Physics.Statistics;
using static System.FormattableString;

namespace OrleansThermostat.Physics.Judging;

/// <summary>Collects one point's warnings: about its sampling, its method's biases, and its distance from the reference.</summary>
internal sealed class WarningFinder(RunSettings settings, Averages averages, Verdict verdict)
{
    // Per comparison. A sweep makes thousands, and a false alarm should be rare in all of them together.
    private const double OffByChance = 1e-6;

    private const double LeastAcceptance = 0.2;
    private const double LeastOverlap = 0.3;

    private readonly Reference _reference = verdict.Reference;
    private readonly Convergence _convergence = averages.Convergence;

    public IEnumerable<Warning> All()
    {
        Warning[] biases = [.. settings.Method.Biases(settings, averages, _reference.Shift)];
        return Sampling().Concat(biases).Concat(Disagreement(biases)).Concat(Gaps());
    }

    private IEnumerable<Warning> Sampling()
    {
        if (_convergence.Warning is { } unconverged)
        {
            yield return new(WarningKind.NotConverged, unconverged);
        }

        if (_convergence.WeightWarning is { } uneven)
        {
            yield return new(WarningKind.UnevenWeights, uneven);
        }

        if (_convergence.Acceptance is < LeastAcceptance and { } acceptance)
        {
            yield return new(WarningKind.LowAcceptance,
                Invariant($"The Metropolis test accepts only {Math.Floor(100 * acceptance)} % of the moves, so the chain may be stuck ")
                + "and its error bars too small. Try another collapse.width, and raise run.samples.");
        }

        if (_convergence.Overlap is < LeastOverlap and { } overlap)
        {
            yield return new(WarningKind.PoorOverlap,
                Invariant($"The ideal gas from which the free energy is measured overlaps this system by only {overlap:G2}, and below ")
                + Invariant($"{LeastOverlap} the errors of the free energy and the entropy may be too small. Other results are not ")
                + "affected. Raise run.burn_in, in which the gas is fitted, or set run.free_energy = false.");
        }
    }

    private IEnumerable<Warning> Disagreement(Warning[] biases)
    {
        bool ShouldAgree(Comparison result) =>
            (settings.System.IsFree || !result.IsMeanField) && !biases.Any(bias => bias.Doubts(result.Name));
        bool IsOff(Quantity quantity) => quantity.Distance is { } bars
            && 2 * StudentT.CDF(0, 1, _convergence.DegreesOfFreedom, -Math.Abs(bars)) < OffByChance;

        if (verdict.Comparisons.Any(result => ShouldAgree(result) && result.Values.Any(IsOff)))
        {
            yield return new(WarningKind.OffReference,
                "The averages are further from the reference than chance allows. "
                + settings.Method.RemedyForDisagreement(settings.System));
        }
    }

    private IEnumerable<Warning> Gaps()
    {
        if (settings.Method.WhyNoReference is null && _reference.Kind == ReferenceKind.Unknown)
        {
            yield return new(WarningKind.NoReference, $"There is no exact reference to check against. {_reference.WhyNotExact}");
        }

        if (averages.Shots is { Count: var shots } && shots < settings.Shots)
        {
            string message = Invariant($"The runs give only {shots} of the {settings.Shots} shots, since more would repeat each other. ")
                + $"Raise {settings.Method.Length.Key} or replicas, and tighten any target that has stopped the runs.";
            yield return new(WarningKind.FewShots, message) { Results = [] };
        }

        if (verdict.Rest.Measured?.Mean is >= ListedShells.NegligibleRest and { } rest)
        {
            int recorded = averages.Occupations.Count, most = Grids.MostLevels(settings.System.Species.Count);
            yield return new(WarningKind.LevelsCut,
                Invariant($"The {recorded} recorded levels hold all but {rest:G2} of the fermions. The energy includes the rest.")
                + (recorded < most ? $" To record more, start a sweep with a larger run.levels (at most {most})." : ""));
        }
    }
}
