using OrleansThermostat.Physics.Problems;

namespace OrleansThermostat.Physics.Runs;

/// <summary>A run cannot go on. The message says where it stopped, why, and what to change. Trying again fails the same way.</summary>
public sealed class RunFailedException(string message) : Exception(message)
{
    internal RunFailedException(Problem problem)
        : this(problem.ToString()) => Problem = problem;

    /// <summary>The message with its settings as data; null if it names none.</summary>
    internal Problem? Problem { get; }
}
