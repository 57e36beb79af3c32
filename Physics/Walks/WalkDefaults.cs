using OrleansThermostat.Physics.Runs;
using OrleansThermostat.Physics.Systems;
using static System.FormattableString;

namespace OrleansThermostat.Physics.Walks;

/// <summary>The walk that suits a system. It depends on no run's length, so an extended run equals a longer one.</summary>
/// <remarks>Stored sums rely on these defaults and on <see cref="WalkPlan"/>: changing either takes a new checkpoint format.</remarks>
internal static class WalkDefaults
{
    private const double UsualStep = 0.025;

    // Below this a walk takes 25 times the usual work.
    private const double ShortestAffordableStep = 1e-3;

    public static WalkSettings Fill(WalkSettings given, FermionSystem system, double temperature) => new()
    {
        Step = given.Step ?? Math.Clamp(LongestStep(system), ShortestAffordableStep, UsualStep),
        Pairs = WholeVectors(given.Pairs ?? Math.Clamp(system.Fermions / temperature, 16, 1024)),
        Every = given.Every ?? (int)Math.Clamp(SamplesPerWalk(system) * temperature * temperature, 1, 100),
    };

    /// <summary>Why the walk cannot follow the system's forces, with the remedy; null where it can.</summary>
    public static string? Obstacle(WalkSettings given, FermionSystem system) =>
        LongestStep(system) is var longest && longest < ShortestAffordableStep && !(given.Step <= longest)
            ? Invariant($"The walk of the method 'correlated' cannot resolve this force: it would need steps below {longest:0.#e0}/omega. ")
                + "Use the method 'collapse' or a force of longer range, or set walk.step to such a step if you can afford it."
            : null;

    // Balances the walk's noise with the chain's. Unlike fermions meet, which makes a walk far noisier.
    private static double SamplesPerWalk(FermionSystem system) => system.Species.Count > 1 ? 4 : 20;

    private static int WholeVectors(double pairs) => 8 * (int)Math.Ceiling(pairs / 8);

    private static double LongestStep(FermionSystem system) =>
        system.IsFree ? double.PositiveInfinity : system.ActiveForces.Min(force => force.LongestWalkStep);
}
