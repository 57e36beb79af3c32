namespace OrleansThermostat.Physics.Ensembles.FewBody;

/// <summary>The work that a scan may take, in the seconds of <see cref="BlockTask.Cost"/>.</summary>
/// <param name="ToRefine">For results that are already good enough to be reported.</param>
/// <param name="ToReach">In all, with the work on energies that are not.</param>
/// <param name="IsBesideASweep">If so, all couplings share it. Otherwise each has it for itself.</param>
internal sealed record Budget(double ToRefine, double ToReach, bool IsBesideASweep = false)
{
    public static Budget Thorough { get; } = new(ToRefine: 20, ToReach: 300);

    /// <summary>For a reference beside a simulation, which is better off with a rough one that comes at once.</summary>
    public static Budget Quick(double seconds) => new(ToRefine: seconds / 2, ToReach: seconds, IsBesideASweep: true);
}
