using OrleansThermostat.Physics.Ensembles.FewBody;
using OrleansThermostat.Physics.Judging;

namespace OrleansThermostat.Reports.Results;

/// <summary>One of the quantum numbers by which the outputs name a state.</summary>
/// <param name="Name">Of its field and its column.</param>
/// <param name="Symbol">For people.</param>
/// <param name="OfLevel">Its value in a spectrum.</param>
/// <param name="OfGroundState">Its value in a total; null where that is undecided.</param>
internal sealed record StateLabel(string Name, string Symbol, Func<Level, double?> OfLevel, Func<GroundStateLabels, double?> OfGroundState)
{
    public static StateLabel Spin { get; } = new("spin", "S", level => level.Spin, state => state.Spin);

    private static StateLabel AngularMomentum { get; } =
        new("angular_momentum", "L", level => level.AngularMomentum, state => state.AngularMomentum);

    private static StateLabel Parity { get; } = new("parity", "P", level => level.Parity, state => state.Parity);

    /// <summary>Those that a point's states have.</summary>
    public static StateLabel[] Of(PointOutcome point) => point.System.Dimensions switch
    {
        1 => [Parity, Spin],
        2 => [AngularMomentum, Spin],
        _ => [Spin],
    };

    /// <summary>Such as "L, S".</summary>
    public static string Symbols(PointOutcome point) => string.Join(", ", Of(point).Select(label => label.Symbol));

    /// <summary>Such as "3, 3/2"; null unless all labels of the ground state are decided.</summary>
    public static string? Values(PointOutcome point, GroundStateLabels? state)
    {
        double?[] values = [.. Of(point).Select(label => state is null ? null : label.OfGroundState(state))];
        return values.Contains(null) ? null : string.Join(", ", values.Select(value => Spell(value!.Value)));
    }

    /// <summary>A whole number, or a half as in "3/2".</summary>
    public static string Spell(double value) =>
        double.IsInteger(value) ? FormattableString.Invariant($"{value}") : FormattableString.Invariant($"{2 * value}/2");
}
