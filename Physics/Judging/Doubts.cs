using MathNet.Numerics.Distributions;
using OrleansThermostat.Physics.Forces;
using OrleansThermostat.Physics.Runs;
using OrleansThermostat.Physics.Statistics;
using OrleansThermostat.Physics.Thermostats;
using static System.FormattableString;

namespace OrleansThermostat.Physics.Judging;

/// <summary>Finds the warnings of one point.</summary>
internal sealed class Doubts(RunSettings settings, Averages averages, Verdict verdict)
{
    private const string UseCollapse = "For canonical results use method = \"collapse\".";

    // In ħω. Below it the thermometer method's occupations miss the canonical ones by 0.1 and more.
    private const double BiasedBelow = 2.5;

    // The two temperatures are apart if they differ by the first share beyond their noise, or by the second at all.
    private const double SignificantMismatch = 0.1;
    private const double GrossMismatch = 0.3;

    // Per comparison. A sweep makes thousands, and a false alarm should be rare in all of them together.
    private const double OffByChance = 1e-6;

    private const double LeastAcceptance = 0.2;

    // In oscillator lengths. Packets are so much wider than this that they cannot avoid the force at all.
    private const double ShortRange = 0.1;

    private readonly Method _method = settings.Method;
    private readonly Reference _reference = verdict.Reference;
    private readonly Convergence _convergence = averages.Convergence;

    private bool HasThermostat => _method.IsCanonical || _method.HasFeedback;

    public IEnumerable<Warning> All()
    {
        Warning[] biases = [.. Biases()];
        return Sampling().Concat(biases).Concat(biases.Length == 0 ? Disagreement() : []).Concat(Gaps());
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
    }

    private IEnumerable<Warning> Biases()
    {
        // Under a strong force the ideal gas's caloric curve, from which T_f is read, is no thermometer.
        if (_method.HasFeedback && !_reference.HasStrongForce && TemperaturesAreApart())
        {
            yield return new(WarningKind.TemperatureMismatch,
                $"The fermions' temperature has left the thermometer's, so they are not held at T. {UseCollapse}");
        }

        if (_method.HasFeedback && _reference.Temperature < BiasedBelow)
        {
            yield return new(WarningKind.BiasedRange,
                Invariant($"Below T = {BiasedBelow} ħω the thermometer method is biased, and longer runs do not help. ") + UseCollapse);
        }

        if (HasThermostat && !_method.IsCorrelated && (_reference.HasStrongForce || _reference.Shift.IsHard))
        {
            bool canCorrelate = new RunSettings { Method = Method.Correlated, Temperature = settings.Temperature, System = settings.System }
                .Problems().Count == 0;
            yield return new(WarningKind.MeanField,
                $"{MeanFieldBias()} The error bars do not include that."
                + (canCorrelate ? " method = \"correlated\" removes most of it." : ""));
        }
    }

    private string MeanFieldBias() =>
        _reference.Shift is { IsHard: true, Exact: var exact, FirstOrder: var firstOrder } && double.IsFinite(exact)
            && settings.System.ActiveForces.All(force => force is GaussianForce { Range: < ShortRange })
            ? Invariant($"The packets feel this short, hard force only to first order: it shifts the lowest level of two fermions by ")
                + Invariant($"{firstOrder:G3} ħω, where the two-body equation gives {exact:G3} ħω. So the energy is too high")
                + (exact / firstOrder is > 0 and < 1
                    ? Invariant($", by about {100 * (1 - exact / firstOrder):F0} % of its pair energy.") : ".")
            : "With this force the method is mean-field: the energy tends to lie above the true one, the more so the stronger the force.";

    private IEnumerable<Warning> Disagreement()
    {
        bool IsOff(Quantity quantity) => quantity.Distance is { } bars
            && 2 * StudentT.CDF(0, 1, _convergence.DegreesOfFreedom, -Math.Abs(bars)) < OffByChance;

        if (verdict.Comparisons.Any(comparison => (settings.System.IsFree || !comparison.IsMeanField) && comparison.Values.Any(IsOff)))
        {
            yield return new(WarningKind.OffReference, "The averages are further from the reference than chance allows. " + (
                !_method.IsCanonical ? UseCollapse
                : _method.IsCorrelated && !settings.System.IsFree
                    ? "The method is neither exact nor a bound: sweep walk.step and collapse.width to see what they leave."
                : "Raise run.samples and run.burn_in, and check [numerics]."));
        }
    }

    private IEnumerable<Warning> Gaps()
    {
        if (HasThermostat && _reference.Kind == ReferenceKind.Unknown)
        {
            yield return new(WarningKind.NoReference, $"There is no exact reference to check against. {_reference.WhyNotExact}");
        }

        if (verdict.Rest.Measured?.Mean is >= ListedShells.NegligibleRest and { } rest)
        {
            int recorded = averages.Occupations.Count;
            yield return new(WarningKind.LevelsCut,
                Invariant($"The {recorded} recorded levels hold all but {rest:G2} of the fermions. The energy includes the rest.")
                + (recorded < RunSettings.MaxLevels
                    ? $" To record more, start a sweep with a larger run.levels (at most {RunSettings.MaxLevels})." : ""));
        }
    }

    private bool TemperaturesAreApart()
    {
        if (averages.ThermometerTemperature is not { } thermometer)
        {
            return false;
        }

        Estimate fermions = averages.FermionTemperature;
        double gap = Math.Abs(fermions.Mean - thermometer.Mean);
        double noise = double.Hypot(fermions.Error ?? 0, thermometer.Error ?? 0);
        return gap > GrossMismatch * thermometer.Mean || gap > Math.Max(SignificantMismatch * thermometer.Mean, 2 * noise);
    }
}
