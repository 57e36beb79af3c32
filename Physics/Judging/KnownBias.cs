using OrleansThermostat.Physics.Methods;
using OrleansThermostat.Physics.Observables;
using OrleansThermostat.Physics.Statistics;
using static System.FormattableString;

namespace OrleansThermostat.Physics.Judging;

/// <summary>Sets the size of a method's bias beside each single number, and warns where the error bar hides it.</summary>
internal static class KnownBias
{
    // The bias of an energy is a small share of it, and so matters only once it dwarfs the error.
    private const double MostErrorsOfAnEnergy = 20;

    // A difference of free energies is small beside its bias up to this many times that.
    private const double FewestBiasesOfADifference = 5;

    private const double MostErrorsByChance = 3;

    /// <summary>Gives a measured result its bias. Entropies and heat capacities divide that of the energies by T.</summary>
    public static Comparison AddTo(Comparison result, BiasSizes? sizes, double temperature)
    {
        double? bias = result.Name switch
        {
            Observable.Energy or Observable.FreeEnergy => sizes?.Energy,
            Observable.Entropy or Observable.HeatCapacity => sizes?.Energy / temperature,
            Observable.AngularMomentum => sizes?.AngularMomentum,
            Observable.Magnetisation => sizes?.Magnetisation,
            _ => null,
        };
        return bias is not null && result.Values is [{ Measured: not null } value]
            ? result with { Values = [value with { Bias = bias }] }
            : result;
    }

    /// <summary>The warning of one result of a point or of a total; null if it is about as sure as it looks.</summary>
    /// <param name="name">As in the outputs.</param>
    /// <param name="value">In oscillator units.</param>
    /// <param name="isGroundState">There the free energy is the energy, and shares its warning.</param>
    public static Warning? WarningOf(string name, Quantity? value, bool isGroundState)
    {
        if (value is not { Measured: { Error: { } error } measured, Bias: var bias } || (isGroundState && name == Observable.FreeEnergy))
        {
            return null;
        }

        string? message = bias is { } size && IsHidden(name, measured.Mean, error, size) ? Describe(name, size, error)
            : name == Observable.Entropy && IsNegative(measured)
                ? Invariant($"The entropy is {measured.Mean:G2} k_B, and no entropy is negative. It divides the bias of E − F by T.")
            : null;
        string[] results = isGroundState && name == Observable.Energy ? [name, Observable.FreeEnergy] : [name];
        return message is null ? null : new(WarningKind.KnownBias, message) { Results = results };
    }

    private static bool IsHidden(string name, double mean, double error, double bias) => name switch
    {
        _ when bias > MostErrorsOfAnEnergy * error => true,
        Observable.Energy or Observable.FreeEnergy => false,
        Observable.ChemicalPotential or Observable.AdditionEnergy => bias > error && Math.Abs(mean) < FewestBiasesOfADifference * bias,
        _ => bias > error,
    };

    private static bool IsNegative(Estimate estimate) => estimate.Mean < -MostErrorsByChance * estimate.Error;

    // The analysis knows no physical units, so the bias of an energy is given in its error bars.
    private static string Describe(string name, double bias, double error)
    {
        string inErrors = Invariant($"{bias / error:F0} times its error");
        string Off(string result, string unit, string why) =>
            Invariant($"{result} may be off by up to {bias:G2}{unit}, which is more than its error, since {why}. ")
            + "More samples do not help, so take that as its uncertainty.";

        const string ByTemperature = "it holds the bias of the energies divided by T", Uncorrected = "it is not corrected for correlations";
        return name switch
        {
            Observable.Entropy => Off("The entropy", " k_B", ByTemperature),
            Observable.HeatCapacity => Off("The heat capacity", " k_B", ByTemperature),
            Observable.HeatCapacityFromEnergies => Off("ΔE/ΔT", " k_B", ByTemperature),
            Observable.Probability => Off("A spin sector's probability", "", ByTemperature),
            Observable.AngularMomentum => Off("The angular momentum", "", Uncorrected),
            Observable.Magnetisation => Off("The magnetisation", "", Uncorrected),
            _ => $"The method's bias in the {name.Replace('_', ' ')} may be up to {inErrors}, and more samples do not reduce it.",
        };
    }
}
