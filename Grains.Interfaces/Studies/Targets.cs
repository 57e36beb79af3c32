namespace OrleansThermostat.Grains.Interfaces.Studies;

/// <summary>A study's target errors, and how they may change while its sweep keeps its work.</summary>
/// <remarks>
/// A point is tested on a fixed ladder of lengths. Whatever has failed a target fails a tighter one too, so a point that goes on from where
/// it stopped ends where a fresh start would. A looser target would stop it earlier than it stands, and so is not taken.
/// </remarks>
/// <param name="Occupations">Null for no condition on them.</param>
/// <param name="Energy">Null for no condition on it.</param>
internal readonly record struct Targets(double? Occupations, double? Energy)
{
    public const string OccupationsKey = "run.target_error";
    public const string EnergyKey = "run.target_energy_error";

    public static IReadOnlyList<string> Keys { get; } = [OccupationsKey, EnergyKey];

    public static Targets Of(Study study) => new(study.TargetError, study.TargetEnergyError);

    /// <summary>Whether points that the stored study's targets have stopped must be tested again, or go to their full length.</summary>
    public static bool AreTightened(Study stored, Study revised) => stored.HasTarget() && Of(stored) != Of(revised);

    /// <summary>The wanted study with the targets that a stored sweep is to have from now on.</summary>
    /// <remarks>No target is the tightest. But a study that also asks for less length does not mean the whole of the stored one.</remarks>
    public static Study Tightest(Study stored, Study wanted)
    {
        bool wantsFullLength = !wanted.HasTarget() && wanted.Cycles >= stored.Cycles && wanted.Samples >= stored.Samples;
        if (wantsFullLength || !stored.HasTarget())
        {
            return wanted;
        }

        Study tightest = wanted with { TargetError = Least(stored.TargetError, wanted.TargetError) };
        if (Least(stored.TargetEnergyError, wanted.TargetEnergyError) == wanted.TargetEnergyError || FollowsTrap(stored, wanted))
        {
            return tightest;
        }

        Dictionary<string, TypedValue> typed = (wanted.Typed ?? []).Where(entry => entry.Key != EnergyKey)
            .Concat((stored.Typed ?? []).Where(entry => entry.Key == EnergyKey)).ToDictionary();
        return tightest with { TargetEnergyError = stored.TargetEnergyError, Typed = typed.Count > 0 ? typed : null };
    }

    private static double? Least(double? first, double? second) => new[] { first, second }.Min();

    /// <summary>A target in ħω is another number in each trap, so two studies with other traps, or several, cannot be compared.</summary>
    private static bool FollowsTrap(Study stored, Study wanted) =>
        wanted.Typed?.GetValueOrDefault(EnergyKey) is { IsPhysical: false } && (wanted.ByTrap is not null || stored.Omega != wanted.Omega);
}
