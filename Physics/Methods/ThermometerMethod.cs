using OrleansThermostat.Physics.Ensembles;
using OrleansThermostat.Physics.Judging;
using OrleansThermostat.Physics.Observables;
using OrleansThermostat.Physics.Plans;
using OrleansThermostat.Physics.Problems;
using OrleansThermostat.Physics.Runs;
using OrleansThermostat.Physics.Statistics;
using static System.FormattableString;

namespace OrleansThermostat.Physics.Methods;

/// <summary>Schnack's method: the thermometer's reading steers complex time steps.</summary>
internal sealed class ThermometerMethod() : RealTimeMethod("thermometer")
{
    private const int FewestCycles = 64;

    // In ħω. Below it the occupations miss the canonical ones by 0.1 and more.
    private const double BiasedBelow = 2.5;

    // Above that, four fermions' occupations miss by this over T in ħω: see docs/validation.md.
    private const double OccupationBiasTimesTemperature = 0.14;

    // The two temperatures are apart if they differ by the first share beyond their noise, or by the second at all.
    private const double SignificantMismatch = 0.1;
    private const double GrossMismatch = 0.3;

    internal override IReadOnlyList<SettingName> OwnSettings => [.. base.OwnSettings, SettingName.Gain];

    internal override IEnumerable<Problem> ProblemsWith(RunSettings settings) => ThermometerOf(settings) switch
    {
        null when settings.System.IsRoundAndThin =>
        [
            new(
                $"The method '{Name}' takes only one species in one dimension, with one Gaussian force. "
                + $"Use the method 'collapse' or 'correlated'.",
                SettingName.Method, SettingName.Species, SettingName.Dimensions),
        ],
        { Packets: 0 } =>
        [
            new(
                $"The method '{Name}' needs at least one packet to read the temperature. "
                + $"Set {SettingName.ThermometerPackets} to 1 or more, or use method none."),
        ],
        _ => base.ProblemsWith(settings),
    };

    internal override ProblemText StrengthsOf(RunSettings settings) =>
        $"{SettingName.GaussianStrength}, {SettingName.Coupling} or {SettingName.Gain}";

    // Whole replicas give sound errors however slowly each one moves. They never agree, but their errors hold that scatter.
    internal override string? WhyNotConverged(Mixing mixing, RunSettings resolved) => mixing switch
    {
        { Drift: { } drift } => drift,
        { LongestRun: < FewestCycles } =>
            $"Not converged: runs of fewer than {FewestCycles} cycles have hardly left their start. Raise {Length.Key}.",
        { Replicas: > 1 } => mixing.TooShortToCompare,
        _ => mixing.TooFewSamples ?? mixing.TooShortToCompare
            ?? "Convergence cannot be judged: one trajectory cannot show how far others would lie from it, so its error bars are too "
                + "small. Raise replicas.",
    };

    internal override bool HasSoundErrors(Averages averages) => averages.Energy.Error is not null;

    internal override IEnumerable<Warning> Biases(RunSettings settings, Averages averages, PairShift shift)
    {
        // Under a strong force the ideal gas's caloric curve, from which T_f is read, is no thermometer.
        if (!shift.IsStrong && TemperaturesAreApart(averages))
        {
            yield return new(WarningKind.TemperatureMismatch,
                $"The fermions' temperature has left the thermometer's, so they are not held at T. {UseCollapse}");
        }

        if (settings.Temperature < BiasedBelow)
        {
            yield return new(WarningKind.BiasedRange,
                Invariant($"Below T = {BiasedBelow} ħω the thermometer method is biased, and longer runs do not help. ") + UseCollapse);
        }
        else if (BiasOfOccupations(settings, averages) is { } ofOccupations)
        {
            yield return ofOccupations;
        }

        if (MeanFieldBias.Of(settings, shift) is { } meanField)
        {
            yield return meanField;
        }
    }

    protected override double GainOf(RunSettings settings, Defaults defaults) =>
        settings.Thermometer.Gain ?? defaults.Gain(settings.Temperature);

    /// <summary>Null while the noise of every level covers the bias.</summary>
    private static Warning? BiasOfOccupations(RunSettings settings, Averages averages)
    {
        double bias = OccupationBiasTimesTemperature / settings.Temperature;
        string message = Invariant($"The thermometer method's occupations are off by about {bias:G2} at this temperature, which is more ")
            + $"than their errors, and longer runs do not help. {UseCollapse}";
        return bias > averages.Occupations.Max(occupation => occupation.Error)
            ? new(WarningKind.BiasedRange, message) { Results = [Observable.Occupations, Observable.Density] }
            : null;
    }

    private static bool TemperaturesAreApart(Averages averages)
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
