using OrleansThermostat.Physics.Ensembles.FewBody;

namespace OrleansThermostat.Physics.Judging;

/// <summary>Which state is the lowest, by the exact spectra. A label is null where it is undecided or not defined.</summary>
/// <param name="Spin">The total spin S.</param>
/// <param name="AngularMomentum">L_z in a plane. Without a field it is |L_z|.</param>
/// <param name="Parity">±1 on a line.</param>
internal sealed record GroundStateLabels(double? Spin, int? AngularMomentum, int? Parity)
{
    /// <summary>A label is decided if all states have it that may be the lowest within their errors. Null without exact spectra.</summary>
    /// <param name="sectors">One point, or the spin sectors of one number of fermions.</param>
    /// <param name="zeemanEnergy">g μ_B B, by which each multiplet has a member lower by S times that.</param>
    public static GroundStateLabels? Of(Reference[] sectors, double zeemanEnergy = 0)
    {
        if (sectors.Any(sector => sector.Spectrum.Count == 0))
        {
            return null;
        }

        Level[] levels =
        [
            .. sectors.SelectMany(sector => sector.Spectrum)
                .Select(level => level with { Energy = level.Energy - Math.Abs(zeemanEnergy) * level.Spin }),
        ];
        double ceiling = levels.Min(level => level.Energy + level.Truncation);
        Level[] candidates = [.. levels.Where(level => level.Energy - level.Truncation <= ceiling)];
        T? Common<T>(Func<Level, T?> label)
            where T : struct => candidates.Select(label).Distinct().ToArray() is [var only] ? only : null;

        bool hasField = sectors[0].System.Trap.HasField;
        return new(
            Common<double>(level => level.Spin),
            Common(level => level.AngularMomentum < 0 && !hasField ? -level.AngularMomentum : level.AngularMomentum),
            Common(level => level.Parity));
    }
}
