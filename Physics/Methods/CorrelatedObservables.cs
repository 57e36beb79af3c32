using OrleansThermostat.Physics.Observables;
using OrleansThermostat.Physics.Plans;
using OrleansThermostat.Physics.Runs;
using OrleansThermostat.Physics.Systems;

namespace OrleansThermostat.Physics.Methods;

/// <summary>What a run of the method correlated records, and which of it is corrected for correlations.</summary>
/// <remarks>
/// The run's samples are Slater determinants, whose own averages are those of a mean field. Diffusion walks from some of the samples
/// supply the correction. A walk's guide is either plain, the determinant alone, or soft: a determinant cooled by softened forces, times
/// a factor for each pair. Both correct the energy and the functions of position. The soft guide also corrects the heat capacity and
/// the occupations. The order of the list is the order of a sample's stored numbers.
/// </remarks>
internal static class CorrelatedObservables
{
    /// <param name="plan">A plan of the method correlated.</param>
    /// <param name="correctedEnergy">Takes the place of the determinants' energy among the results.</param>
    public static IEnumerable<IPacketObservable> Of(RunPlan plan, CorrelatedEnergy correctedEnergy)
    {
        (RunSettings settings, WalkSchedule schedule) = (plan.Settings, plan.Walk!);
        IEnumerable<IPacketObservable> usual = UsualObservables.Of(
            plan, DeterminantEnergies(plan), SourceOfPositions(schedule), new Acceptance(settings.Metropolis), correctedEnergy);

        if (schedule.Soft is { } soft)
        {
            // A later result replaces an earlier one of its name, so these corrected ones replace some that are marked.
            return
            [
                .. usual.Select(MarkedUnlessCorrected),
                new CorrectedHeatCapacity(settings.Temperature, schedule, plan.Cooling),
                .. soft.Shells > 0 ? [new CorrectedOccupations(settings.System, soft)] : Array.Empty<IPacketObservable>(),
                new WalkSpreads(schedule),
            ];
        }

        // What is left is the plain guide, or the soft one where no force acts. There the determinants are exact, and need no mark.
        // The plain guide marks them even without a force, since users' scripts may rely on its outputs as they are.
        return settings.Walk.Guide == WalkGuide.Soft ? usual : usual.Select(MarkedUnlessCorrected);
    }

    /// <summary>Walkers that start where they were drawn reweigh a profile's closed form, which is quieter than counting.</summary>
    /// <remarks>Under a strong force they are first moved to follow the pair factor, and then they can only be counted.</remarks>
    public static PositionSource SourceOfPositions(WalkSchedule schedule) =>
        schedule.Soft?.Moves > 0 ? PositionSource.Counted : PositionSource.Reweighted;

    /// <summary>The mean-field energy is that of the true forces, also where softened ones have cooled the determinants.</summary>
    private static Energies DeterminantEnergies(RunPlan plan)
    {
        PacketHamiltonian measured = plan.Measured.OnPackets;
        return new(plan.Settings.System)
        {
            CooledTo = plan.Settings.Temperature,
            Measured = plan.Cooling.HasTheForcesOf(measured) ? null : measured,
        };
    }

    /// <summary>The mark tells the outputs that a result is left at its mean-field value.</summary>
    private static IPacketObservable MarkedUnlessCorrected(IPacketObservable observable) =>
        observable is PositionObservable or CorrelatedEnergy ? observable : new Uncorrected(observable);
}
