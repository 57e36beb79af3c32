using OrleansThermostat.Physics.Observables;
using OrleansThermostat.Physics.Runs;
using OrleansThermostat.Physics.Statistics;
using OrleansThermostat.Physics.Systems;

namespace OrleansThermostat.Physics.Judging;

/// <summary>One point of a sweep, as the analysis takes it.</summary>
/// <param name="Settings">Those of any of its replicas.</param>
/// <param name="Averages">Null gives its references alone.</param>
/// <param name="Curve">Equal for the points that differ only in temperature, which come from cold to hot.</param>
internal sealed record AnalysedPoint(RunSettings Settings, Averages? Averages, object Curve)
{
    /// <summary>What only the holder of its runs knows, such as that some have failed. They lead the verdict's warnings.</summary>
    public IReadOnlyList<Warning> RunWarnings { get; init; } = [];

    /// <summary>None unless the point is a spin sector, and then one for each Zeeman energy.</summary>
    public IReadOnlyList<SpinFamily> Families { get; init; } = [];
}

/// <summary>The spin sectors that are summed together, of one number of fermions or of several.</summary>
/// <param name="Key">Equal for the points that differ only in their numbers of up and down spins.</param>
/// <param name="ZeemanEnergy">g μ_B B in the points' oscillator units.</param>
internal sealed record SpinFamily(object Key, double ZeemanEnergy);

/// <summary>
/// The one stage between a sweep's averages and its outputs: references, distances, warnings, and all that combines points.
/// </summary>
internal static class Analysis
{
    /// <param name="points">All of a sweep.</param>
    /// <param name="solver">Finds their references.</param>
    /// <param name="keep">May replace each verdict, as soon as it is made, by one that takes less memory.</param>
    /// <returns>A verdict for each point, in their order, and the <see cref="Totals"/> of those that are spin sectors.</returns>
    public static (Verdict[] Verdicts, SpinTotal[] Totals) Of(
        IReadOnlyList<AnalysedPoint> points, SweepReferences solver, Func<Verdict, Verdict>? keep = null)
    {
        Dictionary<(FermionSystem, double), Reference> references = solver.Of(points);
        solver.Solved?.Invoke();
        Verdict[] verdicts =
        [
            .. from point in points
               let verdict = Assess(point, references[(point.Settings.System, point.Settings.Temperature)])
               select keep?.Invoke(verdict) ?? verdict,
        ];
        CaloricSlope.AddTo(verdicts, points);
        verdicts = Array.ConvertAll(verdicts, WithKnownBiases);
        return (verdicts, Totals(points.SelectMany((point, index) => point.Families.Select(family => (verdicts[index], family)))));
    }

    /// <summary>The sums over spin sectors, by their numbers of fermions and then in the order of their families.</summary>
    public static SpinTotal[] Totals(IEnumerable<(Verdict Verdict, SpinFamily Family)> points) =>
    [
        .. from point in points
           group point.Verdict by point.Family into family
           from total in new SpinSum([.. family], family.Key).Totals()
           orderby total.Fermions
           select total,
    ];

    private static Verdict Assess(AnalysedPoint point, Reference reference)
    {
        try
        {
            Verdict verdict = new ReferenceComparer(point.Settings, point.Averages, reference).Compare();
            IEnumerable<Warning> found = point.Averages is { } averages ? new WarningFinder(point.Settings, averages, verdict).All() : [];
            return verdict with { Warnings = [.. point.RunWarnings, .. found] };
        }
        catch (Exception failure) when (point.Averages is { Measurements.Count: > 0 })
        {
            return UnjudgedPoint.VerdictOf(point, reference, failure);
        }
    }

    /// <summary>A result that is already in doubt, or that shares another's doubts, needs no second warning.</summary>
    private static Verdict WithKnownBiases(Verdict verdict)
    {
        IEnumerable<Warning?> hidden =
            from result in verdict.Comparisons
            where result.Axes.Count == 0 && result.Name == Observable.Underlying(result.Name) && !verdict.Doubts(result.Name)
            select KnownBias.WarningOf(result.Name, result.Values[0], verdict.Reference.IsGroundState);
        return verdict with { Warnings = [.. verdict.Warnings, .. hidden.OfType<Warning>()] };
    }
}
