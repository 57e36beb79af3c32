using OrleansThermostat.Grains.Interfaces.Keys;
using OrleansThermostat.Grains.Interfaces.Studies;
using OrleansThermostat.Physics.Units;

namespace OrleansThermostat.Reports.Results;

/// <summary>Says in a line what some points simulate.</summary>
internal sealed class SystemFacts(Study study, IReadOnlyList<PointOutcome> points)
{
    private const int Digits = 4;

    /// <summary>Such as "2D, N = 3+3, ħω = 3 meV, λ = 1.988, T = 3 to 48 K, T/ħω = 0.08617 to 1.379".</summary>
    public string Everything => Join(
    [
        Fermions(points),
        .. Ranges(study.Units == UnitSystem.Oscillator ? [] : Typed(SweptTraps.Key.Swept!, FrequencySymbol)),
        .. Ranges(Axes),
        .. Ranges([.. Typed(StudyKeys.TransverseOmega), .. Typed(StudyKeys.ScatteringLength), .. Forces, .. Typed(StudyKeys.Field)]),
        .. Ranges(Typed(SweptKeys.Temperature, "T")),
        .. Ranges(SweptKeys.Temperature.ShownUnit(study).Symbol == "ħω" ? []
            : points.Select(point => new Fact("T/ħω", point.Temperature / study.At(point.Point).Trap.Energy, ""))),
    ]);

    /// <summary>What the points have in common, for a figure that stands by itself. The paper's force goes without saying.</summary>
    public string Common => Constant(
    [
        .. Fermions(points).Split(", "),
        .. Ranges(Axes),
        .. Ranges([.. points.All(point => point.System.IsPapers) ? [] : Forces, .. Typed(StudyKeys.Field)]),
        .. Ranges(Typed(SweptKeys.Temperature, "T")),
    ]);

    private string FrequencySymbol => study.Units != UnitSystem.Atomic ? "ħω"
        : SweptTraps.Key.Swept!.TypedUnit(study) is { CountsCycles: false } ? "ω" : "ω/2π";

    private IEnumerable<Fact> Axes => Typed(StudyKeys.OmegaY).Concat(Typed(StudyKeys.OmegaZ));

    /// <summary>In oscillator units. A kind of force that is nowhere on is left out, and so is a sum of several of a kind.</summary>
    private IEnumerable<Fact> Forces =>
        from kind in points.SelectMany(point => point.System.GivenForces.Select(force => (Point: point, Force: force)))
            .GroupBy(term => term.Force.Setting)
        where kind.Any(term => term.Point.System.ActiveForces.Any(force => force.Setting == kind.Key))
            && kind.DistinctBy(term => term.Point).Count() == kind.Count()
        from term in kind
        from number in term.Force.Parameters
        select new Fact(number.Symbol, number.Value, number.Unit);

    /// <summary>Such as "N = 4", "2D, N = 3+3" or "2D, N = 1 to 7".</summary>
    public static string Fermions(IReadOnlyList<PointOutcome> points)
    {
        string[] species = [.. points.Select(point => string.Join('+', point.System.Species)).Distinct()];
        string dimensions = Range(points.Select(point => (double)point.System.Dimensions));
        return (dimensions == "1" ? "" : $"{dimensions}D, ")
            + $"N = {(species is [var only] ? only : Range(points.Select(point => (double)point.System.Fermions)))}";
    }

    private static string Join(IEnumerable<string> parts) => string.Join(", ", parts);

    private static string Constant(IEnumerable<string> facts) =>
        Join(facts.Where(fact => !fact.Contains(" to ", StringComparison.Ordinal)));

    private static IEnumerable<string> Ranges(IEnumerable<Fact> facts) =>
        facts.GroupBy(fact => (fact.Symbol, fact.Unit), fact => fact.Value)
        .Select(values => $"{values.Key.Symbol} = {Range(values)} {values.Key.Unit}".TrimEnd());

    private static string Range(IEnumerable<double> values) =>
        string.Join(" to ", new[] { values.Min(), values.Max() }.Select(Rounded).Distinct());

    private static string Rounded(double value) => Notation.Significant(value, Math.Abs(value) is >= 1e4 and < 1e6 ? 6 : Digits);

    private IEnumerable<Fact> Typed(string name) => Typed(SweptKeys.Named(name), SweptKeys.Named(name).Symbol);

    // Points hold the trap frequency only where it is swept.
    private IEnumerable<Fact> Typed(SweptKey key, string symbol) =>
        from point in points
        let value = key.ShownAt(study, point.Point) ?? (key.Row.DefinesUnits ? study.Omega / key.ShownUnit(study).Size : null)
        where value is not null
        select new Fact(symbol, value.Value, key.ShownUnit(study).Symbol);

    private sealed record Fact(string Symbol, double Value, string Unit);
}
