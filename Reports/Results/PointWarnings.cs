using MathNet.Numerics.Distributions;
using OrleansThermostat.Grains.Interfaces.Sweeps;
using static System.FormattableString;

namespace OrleansThermostat.Reports.Results;

/// <summary>In the order of their weight. The names, in snake case, stand in the outputs.</summary>
internal enum WarningKind
{
    FailedRuns,
    NotConverged,
    TemperatureMismatch,
    BiasedRange,
    OffReference,
    MeanField,
    NoReference,
    LevelsCut,
}

internal sealed record Warning(WarningKind Kind, string Message);

/// <summary>Finds what a user must know before trusting a point's numbers.</summary>
internal static class PointWarnings
{
    private const string UseCollapse = "For canonical results use method = \"collapse\".";

    // In ħω. Below it the thermometer method's occupations miss the canonical ones by 0.1 and more.
    private const double BiasedBelow = 2.5;

    // The two temperatures are apart if they differ by the first share beyond their noise, or by the second at all.
    private const double SignificantMismatch = 0.1;
    private const double GrossMismatch = 0.3;

    // Per comparison. A sweep makes thousands, and a false alarm should be rare in all of them together.
    private const double OffByChance = 1e-6;

    public static IEnumerable<Warning> Of(PointOutcome point)
    {
        if (point.Runs.FirstOrDefault(run => run.Status.State == RunState.Failed) is { Status: var failed })
        {
            yield return new(WarningKind.FailedRuns,
                $"{point.CountRuns(RunState.Failed)} of {point.Runs.Count} runs failed and are left out of the averages, "
                + $"which may bias them. Replica {failed.Replica}: {failed.Failure}");
        }

        if (point.Convergence is not { } convergence)
        {
            yield break;
        }

        if (convergence.Warning is { } unconverged)
        {
            yield return new(WarningKind.NotConverged, unconverged);
        }

        Warning[] biases = [.. Biases(point)];
        foreach (Warning bias in biases)
        {
            yield return bias;
        }

        if (biases.Length == 0 && convergence.Warning is null && IsOff(point, convergence.DegreesOfFreedom))
        {
            yield return new(WarningKind.OffReference, "The averages are further from the reference than chance allows. "
                + (point.Method.IsCanonical ? "Raise run.samples and run.burn_in, and check [numerics]." : UseCollapse));
        }

        if (point.HasThermostat && !point.HasReference)
        {
            yield return new(WarningKind.NoReference, $"There is no reference to check against. {point.Reference.WhyNotExact}");
        }

        if (point.Rest.Mean is >= PointOutcome.NegligibleRest and { } rest)
        {
            yield return new(WarningKind.LevelsCut,
                Invariant($"The {point.Occupations.Count} recorded levels hold all but {rest:G2} of the fermions. ")
                + "The energy includes the rest.");
        }
    }

    private static IEnumerable<Warning> Biases(PointOutcome point)
    {
        // Under a strong force the ideal gas's caloric curve, from which T_f is read, is no thermometer.
        if (point.Method.HasFeedback && !point.Reference.HasStrongForce && TemperaturesAreApart(point))
        {
            yield return new(WarningKind.TemperatureMismatch,
                $"The fermions' temperature has left the thermometer's, so they are not held at T. {UseCollapse}");
        }

        if (point.Method.HasFeedback && point.Reference.Temperature < BiasedBelow)
        {
            yield return new(WarningKind.BiasedRange,
                Invariant($"Below T = {BiasedBelow} ħω the thermometer method is biased, and longer runs do not help. ")
                + UseCollapse);
        }

        if (point.Method.IsCanonical && point.Reference.HasStrongForce)
        {
            yield return new(WarningKind.MeanField,
                "With this force, cooling is mean-field: the energy tends to lie above the true one, the more so the stronger "
                + "the force. The error bars do not include that.");
        }
    }

    private static bool TemperaturesAreApart(PointOutcome point)
    {
        if (point is not { FermionTemperature: { } fermions, ThermometerTemperature: { } thermometer })
        {
            return false;
        }

        double gap = Math.Abs(fermions.Mean - thermometer.Mean);
        double noise = double.Hypot(fermions.Error ?? 0, thermometer.Error ?? 0);
        return gap > GrossMismatch * thermometer.Mean || gap > Math.Max(SignificantMismatch * thermometer.Mean, 2 * noise);
    }

    private static bool IsOff(PointOutcome point, int degreesOfFreedom) =>
        new[] { point.Energy.Distance, point.HeatCapacity.Distance, point.OccupationDistance }
            .Any(distance => distance is { } bars && 2 * StudentT.CDF(0, 1, degreesOfFreedom, -Math.Abs(bars)) < OffByChance);
}
