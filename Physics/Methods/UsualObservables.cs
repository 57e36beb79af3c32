using OrleansThermostat.Physics.Observables;
using OrleansThermostat.Physics.Plans;
using OrleansThermostat.Physics.Systems;

namespace OrleansThermostat.Physics.Methods;

/// <summary>What every method measures, as far as the system has it.</summary>
internal static class UsualObservables
{
    /// <summary>In a stretched trap a field mixes the axes, and a level is then no product that packets could be projected on.</summary>
    public static bool HasOccupations(FermionSystem system) => system.Trap.IsRound || !system.Trap.HasField;

    /// <summary>The names of the system's densities.</summary>
    public static IEnumerable<string> DensitiesOf(FermionSystem system) =>
        system.Trap.IsRound ? [Observable.Density] : Enumerable.Range(0, system.Dimensions).Select(Observable.AxisDensity);

    /// <param name="plan">Gives the system and the grids.</param>
    /// <param name="energies">As the method reads them.</param>
    /// <param name="source">For the functions of position that have a closed form.</param>
    /// <param name="own">What only this method measures.</param>
    public static IEnumerable<IPacketObservable> Of(
        RunPlan plan, Energies energies, PositionSource source, params IPacketObservable[] own)
    {
        (FermionSystem system, Grids grids) = (plan.Settings.System, plan.Grids);
        int species = system.Species.Count;
        IPacketObservable?[] observables =
        [
            energies,
            HasOccupations(system) ? new Occupations(species, grids.Levels) : null,
            .. Density.All(system, grids, SourceOfDensities(grids, source)),
            new MeanSquaredRadius(system, source),
            .. own,
            species > 1 && HasOccupations(system) ? new SpeciesOccupations(species, grids.Levels) : null,
            .. Counted(system, grids),
            system.Trap.HasField ? new Magnetisation(system.Trap) : null,
        ];
        return observables.OfType<IPacketObservable>();
    }

    /// <summary>These come last, so that a run which a release began without them can be averaged with a new one.</summary>
    public static SpeciesDensity[] BySpecies(RunPlan plan, PositionSource source) =>
        SpeciesDensity.All(plan.Settings.System, plan.Grids, SourceOfDensities(plan.Grids, source));

    /// <summary>The functions of two positions, and the picture of the cloud, which are always counted.</summary>
    public static IEnumerable<PositionObservable> Counted(FermionSystem system, Grids grids)
    {
        PositionObservable?[] observables =
        [
            system.Species.Max() > 1 ? new PairDistances(system, grids, like: true) : null,
            system.Species.Count > 1 ? new PairDistances(system, grids, like: false) : null,
            !system.Trap.IsRound ? new PlaneDensity(system, grids)
                : system is { Dimensions: > 1, Fermions: > 1 } ? new ConditionalDensity(system, grids)
                : null,
        ];
        return observables.OfType<PositionObservable>();
    }

    private static PositionSource SourceOfDensities(Grids grids, PositionSource usual) =>
        grids.CountsDensity ? PositionSource.Counted : usual;
}
