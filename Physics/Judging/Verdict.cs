using OrleansThermostat.Physics.Observables;

namespace OrleansThermostat.Physics.Judging;

/// <summary>One point's averages beside their references, with its warnings. In oscillator units.</summary>
public sealed record Verdict
{
    /// <summary>What is known of the system at this temperature without simulating it.</summary>
    public required Reference Reference { get; init; }

    /// <summary>Every observable that was measured or has a closed form. Occupations end where next to nothing is left.</summary>
    public required IReadOnlyList<Comparison> Comparisons { get; init; }

    /// <summary>The fermions above the listed occupations.</summary>
    public required Quantity Rest { get; init; }

    /// <summary>The weightiest first.</summary>
    public IReadOnlyList<Warning> Warnings { get; init; } = [];

    /// <summary>The mean energy, which every point has.</summary>
    public Quantity Energy => Find(Observable.Energy)!.Values[0];

    /// <summary>The observable of this name; null if the point has none.</summary>
    public Comparison? Find(string name) => Comparisons.FirstOrDefault(comparison => comparison.Name == name);

    /// <summary>Whether a warning says that this result may be further off than its error.</summary>
    internal bool Doubts(string name) => Warnings.Any(warning => warning.Doubts(name));
}
