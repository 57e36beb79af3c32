using OrleansThermostat.Grains.Interfaces.Keys;

namespace OrleansThermostat.Grains.Interfaces.Studies;

/// <summary>The values that differ between a study's trap frequencies, as "930 a0" does in oscillator lengths.</summary>
/// <param name="Keys">The names of those keys.</param>
/// <param name="Studies">By trap frequency, the study that has only that one. Only those keys are read from it.</param>
[GenerateSerializer, Immutable, Alias("ValuesByTrap")]
internal sealed record ValuesByTrap([property: Id(0)] string[] Keys, [property: Id(1)] Dictionary<double, Study> Studies);

/// <summary>A sweep over the trap frequency is the studies that have one frequency each, side by side.</summary>
internal static class SweptTraps
{
    public static StudyKey<double[]> Key { get; } = (StudyKey<double[]>)StudyKeys.Find(StudyKeys.Omega)!;

    /// <summary>The study with the point's trap frequency alone, and so with the point's units.</summary>
    public static Study At(this Study study, SweepPoint point) => point[StudyKeys.Omega] is double omega ? study.At(omega) : study;

    public static Study[] ForEachTrap(this Study study) =>
        Key.Get(study) is [_, _, ..] several ? Array.ConvertAll(several, omega => study.At(omega)) : [study];

    private static Study At(this Study study, double omega)
    {
        Study single = Key.Set(study with { ByTrap = null }, [omega]);
        return study.ByTrap is { } values && values.Studies.TryGetValue(omega, out Study? own)
            ? values.Keys.Aggregate(single, (sum, key) => StudyKeys.Find(key)!.Copy(own, sum))
            : single;
    }
}
