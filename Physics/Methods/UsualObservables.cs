using OrleansThermostat.Physics.Observables;
using OrleansThermostat.Physics.Plans;
using OrleansThermostat.Physics.Systems;

namespace OrleansThermostat.Physics.Methods;

/// <summary>What every method measures, as far as the system has it.</summary>
internal static class UsualObservables
{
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
            new Occupations(species, grids.Levels),
            new Density(system, grids, grids.CountsDensity ? PositionSource.Counted : source),
            new MeanSquaredRadius(system, source),
            .. own,
            species > 1 ? new SpeciesOccupations(species, grids.Levels) : null,
            .. OfPairs(system, grids),
            system.Trap.HasField ? new Magnetisation(system.Trap) : null,
        ];
        return observables.OfType<IPacketObservable>();
    }

    /// <summary>The functions of two positions, which are always counted.</summary>
    public static IEnumerable<PositionObservable> OfPairs(FermionSystem system, Grids grids)
    {
        PositionObservable?[] observables =
        [
            system.Species.Max() > 1 ? new PairDistances(system, grids, like: true) : null,
            system.Species.Count > 1 ? new PairDistances(system, grids, like: false) : null,
            system is { Dimensions: > 1, Fermions: > 1 } ? new ConditionalDensity(system, grids) : null,
        ];
        return observables.OfType<PositionObservable>();
    }
}
