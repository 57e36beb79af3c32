using OrleansThermostat.Physics.Forces;
using OrleansThermostat.Physics.Plans;
using OrleansThermostat.Physics.Problems;
using OrleansThermostat.Physics.Runs;
using OrleansThermostat.Physics.Systems;

namespace OrleansThermostat.Physics.Methods;

/// <summary>Which guide the walks of the method correlated take, and which forces neither guide can follow.</summary>
/// <remarks>
/// The guide is the trial state that leads the walkers. The plain one is a determinant alone, so its steps must resolve the force. The
/// soft one has a factor for each pair, which lets it take long steps, unless the force is narrower than that factor's grid.
/// </remarks>
internal static class GuideChoice
{
    // Below this step, a walk with the plain guide takes 25 times the usual work.
    private const double ShortestAffordableStep = 1e-3;

    private static Problem NeedsTheSoftGuide =>
        new($"A trap that is not round, or a softened Coulomb force, needs the soft guide. Leave {SettingName.WalkGuide} out.");

    /// <summary>The guide that the settings name, or else the default one if that can follow the forces.</summary>
    public static WalkGuide Of(RunSettings settings, WalkGuide byDefault) =>
        settings.Walk.Guide ?? (IsTooNarrowToSoften(settings.System) && settings.System.IsRoundAndThin ? WalkGuide.Plain : byDefault);

    /// <summary>Whether the walks really have a pair factor and a softened force.</summary>
    /// <remarks>Without a force there is nothing to soften, so the soft guide then walks as the plain one, which is quieter.</remarks>
    public static bool Softens(WalkGuide? guide, FermionSystem system) => guide == WalkGuide.Soft && !system.IsFree;

    /// <summary>Why the walks cannot follow the system's forces; null if they can.</summary>
    /// <remarks>An open guide counts as the soft one, which follows most. So no default decides what is refused or advised.</remarks>
    public static Problem? ProblemWith(RunSettings settings) =>
        settings.System.IsFree ? null
        : Of(settings, byDefault: WalkGuide.Soft) == WalkGuide.Soft ? ProblemOfSoftGuide(settings.System)
        : settings.System.IsRoundAndThin ? ProblemOfPlainGuide(settings.System, settings.Walk.Step)
        : NeedsTheSoftGuide;

    /// <summary>The plain guide is no remedy to offer here, since so narrow a force would need steps below 1e-7.</summary>
    public static Problem? ProblemOfSoftGuide(FermionSystem system)
    {
        if (!IsTooNarrowToSoften(system))
        {
            return null;
        }

        return new(
            $"The soft guide cannot resolve a Gaussian whose range is below {Softening.ShortestForceRange} oscillator lengths. "
            + $"Use the method 'collapse' or a force of longer range.",
            SettingName.GaussianRange, SettingName.Gaussians, SettingName.Method);
    }

    /// <summary>A force that needs costly steps is refused, unless the user has chosen such a step.</summary>
    /// <remarks>Otherwise the default step resolves the force. A user may give a longer one, to study the step's bias.</remarks>
    private static Problem? ProblemOfPlainGuide(FermionSystem system, double? givenStep)
    {
        IForce narrowest = system.ActiveForces.MinBy(PlainGuide.LongestStep)!;
        double neededStep = PlainGuide.LongestStep(narrowest);
        bool isCostly = neededStep < ShortestAffordableStep;
        if (!isCostly || givenStep <= neededStep)
        {
            return null;
        }

        // The remedy is the soft guide only where that can follow the force.
        if (IsTooNarrowToSoften(system))
        {
            return new(
                $"The walk of the method 'correlated' cannot resolve this force: it would need steps below {neededStep:0.#e0}/omega. "
                + $"Use the method 'collapse' or a force of longer range.",
                SettingName.GaussianRange, narrowest.Setting, SettingName.Method);
        }

        return new(
            $"The plain guide cannot resolve this force: it would need steps below {neededStep:0.#e0}/omega. "
            + $"Leave {SettingName.WalkGuide} out, or set {SettingName.WalkStep} to such a step if you can afford it.",
            SettingName.WalkGuide, SettingName.GaussianRange, narrowest.Setting);
    }

    // A contact force has the range 0, and enters the pair factor as a boundary condition.
    private static bool IsTooNarrowToSoften(FermionSystem system) =>
        system.ActiveForces.Any(force => force.Range is > 0 and < Softening.ShortestForceRange);
}
