using OrleansThermostat.Physics.Ensembles.Blocks;

namespace OrleansThermostat.Physics.Ensembles.FewBody;

/// <summary>One tier at one coupling, to be added or to be solved in its next basis.</summary>
internal sealed record Refinement(SolvedCoupling Coupling, Tier Tier)
{
    public double Seconds => Coupling.CostOf(Tier).Seconds;
}

/// <summary>The levels at a field that lies between two solved couplings, or at one of them.</summary>
/// <remarks>
/// A level is nearly linear in x = 1/√Ω, to which the Coulomb force is proportional, and Σr² = e + ∂e/∂ln Ω gives its slope. So it is
/// Hermite's cubic in x.
/// </remarks>
internal sealed class CouplingRange
{
    // Below this error in ħω, a larger basis would only add rounding.
    private const double Converged = 1e-5;

    private readonly SolvedCoupling[] _ends;
    private readonly double _x, _first, _last, _share;

    /// <param name="ends">One or two, by rising stiffening.</param>
    /// <param name="stiffening">Ω/ω in the field.</param>
    public CouplingRange(SolvedCoupling[] ends, double stiffening)
    {
        _ends = ends;
        (_x, _first, _last) = (1 / Math.Sqrt(stiffening), 1 / Math.Sqrt(ends[0].Stiffening), 1 / Math.Sqrt(ends[^1].Stiffening));
        _share = ends.Length == 1 ? 0 : Math.Clamp((_x - _first) / (_last - _first), 0, 1);
    }

    public string? Failure => _ends.Select(end => end.Failure).FirstOrDefault(failure => failure is not null);

    /// <inheritdoc cref="SolvedCoupling.MostQuanta"/>
    public int MostQuanta => _ends.Max(end => end.MostQuanta);

    /// <summary>The tiers that both ends have.</summary>
    public EstimatedLevel[][] TiersOf(Block block) =>
    [
        .. _ends[0].TiersOf(block).Zip(_ends[^1].TiersOf(block), (first, last) =>
            _ends.Length == 1 ? first.Levels : [.. first.Levels.Zip(last.Levels, Between)]),
    ];

    /// <summary>What would add a tier, or lessen the errors of one that is there; nothing if that has converged.</summary>
    public Refinement[] ToImprove(Block block, int tier)
    {
        double ErrorAt(SolvedCoupling end) => end.TiersOf(block).ElementAtOrDefault(tier).Levels is { } levels
            ? (end == _ends[0] ? 1 - _share : _share) * levels.Max(level => Math.Max(level.Error.Energy, level.Error.SquaredRadii / 10))
            : double.PositiveInfinity;

        double worthIt = Math.Max(Converged, _ends.Max(ErrorAt) / 2);
        return [.. _ends.Where(end => ErrorAt(end) >= worthIt).Select(end => new Refinement(end, end.Next(block, tier)))];
    }

    private EstimatedLevel Between(EstimatedLevel first, EstimatedLevel last)
    {
        double t = _share, width = _last - _first;
        double Slope(BlockLevel level, double x) => -2 * width * (level.SquaredRadii - level.Energy) / x;
        (double start, double end) = (Slope(first.Value, _first), Slope(last.Value, _last));
        double Mixed(Func<EstimatedLevel, double> part) => (1 - t) * part(first) + t * part(last);

        // A parabola would have no excess. The cubic's own term is as large as its error where two levels of the block come close.
        double excess = last.Value.Energy - first.Value.Energy - (start + end) / 2;
        double energy = first.Value.Energy + t * (start + t * (end - start) / 2) + t * t * (3 - 2 * t) * excess;
        double slope = start + t * (end - start) + 6 * t * (1 - t) * excess;
        double toRadii = -_x / (2 * width), doubt = 2 * t * (1 - t) * Math.Abs(excess);
        return new(
            new(energy, energy + toRadii * slope),
            new(Mixed(level => level.Error.Energy) + doubt, Mixed(level => level.Error.SquaredRadii) + 3 * Math.Abs(toRadii) * doubt));
    }
}
