using OrleansThermostat.Physics.Observables;

namespace OrleansThermostat.Physics.Judging;

/// <summary>In the order of their weight. The names, in snake case, stand in the outputs.</summary>
public enum WarningKind
{
    /// <summary>Runs are left out of the averages. Given by whoever holds the runs, as is the next.</summary>
    FailedRuns = 0,

    /// <summary>Work that was done could not be read back.</summary>
    MissingRuns = 1,

    /// <summary>The error bars cannot be trusted, or cannot be judged.</summary>
    NotConverged = 2,

    /// <summary>A few samples carry the weight of the correction.</summary>
    UnevenWeights = 3,

    /// <summary>The Metropolis test rejects most moves.</summary>
    LowAcceptance = 4,

    /// <summary>The fermions' temperature has left the thermometer's.</summary>
    TemperatureMismatch = 5,

    /// <summary>The method is biased at this temperature.</summary>
    BiasedRange = 6,

    /// <summary>Further from the reference than chance allows, and no other warning explains it.</summary>
    OffReference = 7,

    /// <summary>One determinant misses the correlations that this force causes.</summary>
    MeanField = 8,

    /// <summary>Nothing is known to check the averages against.</summary>
    NoReference = 9,

    /// <summary>Some of the fermions lie above the recorded levels.</summary>
    LevelsCut = 10,

    /// <summary>The floor under the walk's local energy has cut enough to raise the energy.</summary>
    ClippedWalk = 11,

    /// <summary>The runs ended before their first sample. Given by whoever holds the runs.</summary>
    NoSamples = 12,

    /// <summary>The magnetic field is too strong for the walk, which then leaves the energies too high.</summary>
    StrongField = 13,

    /// <summary>The free energy's reference gas covers too little of the chain for its error bar to hold.</summary>
    PoorOverlap = 14,

    /// <summary>A spin sector has, or may have, missed a lower state that a more polarised sector holds too.</summary>
    SpinOrder = 15,

    /// <summary>The method's bias in one result may exceed what its error bar suggests. The other results are not affected.</summary>
    KnownBias = 16,

    /// <summary>A sum over spin leaves out sectors of higher spin that may count.</summary>
    SectorsCut = 17,

    /// <summary>The method has not been held against any reference for such a system, so its stated bias may be too small.</summary>
    Unchecked = 18,

    /// <summary>The runs are too short to give as many distinct shots as were asked for. No result is in doubt for that.</summary>
    FewShots = 19,
}

/// <summary>What a user must know before trusting a point's numbers.</summary>
/// <param name="Kind">For programs.</param>
/// <param name="Message">For people: the cause, and the remedy in the words of the study file.</param>
public sealed record Warning(WarningKind Kind, string Message)
{
    /// <summary>Whether it is only a remark, which casts no doubt on any number.</summary>
    public bool IsRemark => Kind == WarningKind.NoReference;

    /// <summary>The names of the only results that it doubts; null where it concerns them all.</summary>
    internal IReadOnlyList<string>? Results { get; init; } =
        Kind == WarningKind.PoorOverlap ? [Observable.FreeEnergy, Observable.Entropy] : null;

    /// <summary>Whether it was first given for another point, on which a sum or a difference rests.</summary>
    internal bool IsInherited { get; private init; }

    /// <summary>Whether the kinds and the messages are the same.</summary>
    public bool Equals(Warning? other) => (Kind, Message) == (other?.Kind, other?.Message);

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(Kind, Message);

    /// <summary>Whether a result may be further off than its error.</summary>
    internal bool Doubts(string result) =>
        Results?.Contains(Observable.Underlying(result))
        ?? Kind is not (WarningKind.NoReference or WarningKind.LevelsCut or WarningKind.Unchecked);

    /// <summary>This warning as a sum or a difference carries it.</summary>
    /// <param name="origin">Names the term that it was given for.</param>
    /// <param name="results">Those that rest on that term; null for all.</param>
    internal Warning InheritedFrom(string origin, IReadOnlyList<string>? results) =>
        this with { Message = $"{origin}: {Message}", Results = results, IsInherited = true };
}
