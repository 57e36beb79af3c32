using OrleansThermostat.Physics.Ensembles;
using OrleansThermostat.Physics.Packets;
using OrleansThermostat.Physics.Plans;
using OrleansThermostat.Physics.Systems;

namespace OrleansThermostat.Physics.Compatibility;

/// <summary>The defaults of stored format 3. A sweep that began in it plans the points that it gains by these: change none.</summary>
internal sealed class Format3Defaults : Format2Defaults
{
    private static readonly string[] Observables =
    [
        "energies", "occupations", "density", "mean_squared_radius", "acceptance", "correlated_energy", "species_occupations",
        "pair_distances.like", "pair_distances.unlike", "conditional_density", "magnetisation", "corrected_heat_capacity",
        "corrected_occupations", "walk_spreads", "free_energy",
    ];

    public override int Format => 3;

    public override WalkGuide Guide => WalkGuide.Soft;

    public override bool CorrelatedFreeEnergy => true;

    public override Grids Grids(FermionSystem system, double temperature, IReadOnlyList<Packet> start, double overheating)
    {
        Grids grids =
            system.Rotation == 0 ? base.Grids(system, temperature, start, overheating) : InField(system, temperature, start, overheating);
        return grids with
        {
            CountsDensity = IsSelfBound(system),
            FewestReaching = 10,
            SmoothedRadii = system.Dimensions > 1 && !IsSelfBound(system) ? SmoothedRadii(system, temperature, grids) : 0,
        };
    }

    public override IEnumerable<string> Recorded(IEnumerable<string> offered) => Observables.Intersect(offered);

    // A cluster that is bound this deeply is narrower than the spacing of the density's points.
    private static bool IsSelfBound(FermionSystem system) => system.ActiveForces.Sum(WellArea) * (system.Fermions - 1) > 6;

    // Within this reach, a parabola in r² follows the ideal gas's shells, or a hot cloud, to 0.4 %. Three points would be no fit.
    private static int SmoothedRadii(FermionSystem system, double temperature, Grids grids)
    {
        double reach = Math.Max(1 / Math.Sqrt(system.Trap.FermiShell(system.Species.Max()) + 1), Math.Sqrt(2 * temperature));
        return (int)(reach * (grids.DensityPoints - 1) / grids.DensityExtent) is > 3 and var radii ? Math.Min(radii, 10) : 0;
    }

    // A field only compresses the cloud, so the bare trap's grids hold it. Its slow mode spreads over (1 + |ν|) Ω times the shells.
    private Grids InField(FermionSystem system, double temperature, IReadOnlyList<Packet> start, double overheating)
    {
        double stiffening = system.Stiffening, bareTemperature = Math.Min(temperature * stiffening, 100);
        Grids bare = base.Grids(system.Bare, bareTemperature, start, overheating);

        // The force's swelling lies between that without the field and that of a classical cloud, which a field leaves as it is.
        double shrinking =
            new FreeGas(system).MeanSquaredRadius(temperature) / stiffening / new FreeGas(system.Bare).MeanSquaredRadius(bareTemperature);
        return bare with
        {
            Levels =
                (int)Math.Min(bare.Levels * stiffening * (1 + Math.Abs(system.Rotation)), Plans.Grids.MostLevels(system.Species.Count)),
            DensityExtent = bare.DensityExtent * Math.Sqrt(stiffening),
            CloudRadius = bare.CloudRadius * Math.Sqrt(stiffening * Math.Sqrt(shrinking)),
        };
    }
}
