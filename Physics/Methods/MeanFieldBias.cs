using OrleansThermostat.Physics.Ensembles;
using OrleansThermostat.Physics.Judging;
using OrleansThermostat.Physics.Runs;
using OrleansThermostat.Physics.Thermostats;
using static System.FormattableString;

namespace OrleansThermostat.Physics.Methods;

/// <summary>The warning of a method whose samples are single determinants, under a force that correlates the fermions.</summary>
internal static class MeanFieldBias
{
    // In oscillator lengths. Packets are so much wider than this that they cannot avoid the force at all.
    private const double ShortRange = 0.1;

    /// <summary>Null where the force is weak and soft.</summary>
    public static Warning? Of(RunSettings settings, PairShift shift)
    {
        if (!shift.IsStrong && !shift.IsHard)
        {
            return null;
        }

        var correlated = new RunSettings { Method = Method.Correlated, Temperature = settings.Temperature, System = settings.System };
        return new(WarningKind.MeanField,
            $"{Describe(settings, shift)} The error bars do not include that."
            + (SettingRanges.Problems(correlated).Any() ? "" : " method = \"correlated\" removes most of it."));
    }

    /// <summary>Under a weak, soft force each pair lacks what first order misses. Null without one, or with a warning.</summary>
    public static BiasSizes? SizesAt(RunSettings settings, PairShift shift)
    {
        (int like, int unlike) = settings.System.PairCounts;
        return settings.System.IsFree || shift.IsStrong || shift.IsHard
            ? null
            : new((like + unlike) * Math.Abs(shift.FirstOrder - shift.Exact));
    }

    private static string Describe(RunSettings settings, PairShift shift) =>
        shift is { IsHard: true, Exact: var exact, FirstOrder: var firstOrder } && double.IsFinite(exact)
            && settings.System.ActiveForces.All(force => force.Range is > 0 and < ShortRange)
            ? Invariant($"The packets feel this short, hard force only to first order: it shifts the lowest level of two fermions by ")
                + Invariant($"{firstOrder:G3} ħω, where the two-body equation gives {exact:G3} ħω. So the energy is too high")
                + (exact / firstOrder is > 0 and < 1
                    ? Invariant($", by about {100 * (1 - exact / firstOrder):F0} % of its pair energy.") : ".")
            : "With this force the method is mean-field: the energy tends to lie above the true one, the more so the stronger the force.";
}
