using OrleansThermostat.Physics.Ensembles;
using OrleansThermostat.Physics.Packets;
using OrleansThermostat.Physics.Systems;

namespace OrleansThermostat.Physics.Plans;

/// <summary>Chooses the grids of a new run's profiles, so that they hold all but about 1e-5 of the fermions.</summary>
internal static class GridSizing
{
    private const double Rest = 1e-5;
    private const double Hottest = 100;

    /// <inheritdoc cref="Defaults.Grids"/>
    public static Grids For(FermionSystem system, double temperature, IReadOnlyList<Packet> start, double overheating)
    {
        Grids grids = !system.Trap.IsRound ? Stretched(system, temperature)
            : system.Trap.HasField ? InField(system, temperature, start, overheating)
            : WithoutField(system, temperature, start, overheating);

        // A cluster that is bound this deeply is narrower than the spacing of the density's points.
        bool isSelfBound = CloudSize.Attraction(system) > 6;
        return grids with
        {
            CountsDensity = isSelfBound,
            FewestReaching = 10,
            SmoothedRadii = system.Dimensions > 1 && system.Trap.IsRound && !isSelfBound ? SmoothedRadii(system, temperature, grids) : 0,
        };
    }

    private static Grids WithoutField(FermionSystem system, double temperature, IReadOnlyList<Packet> start, double overheating)
    {
        // A given start may be hotter than T.
        double hottestPacket = start.Select(packet => OscillatorEnergy(packet, system.Dimensions)).DefaultIfEmpty().Max();
        double hottest = Math.Clamp(hottestPacket / 8, temperature, Hottest);
        double coveredTemperature = overheating * hottest + 1.5;
        double fermiEnergy = system.Trap.FermiShell(system.Species.Max()) + 1;
        (double swelling, double radius) = system.IsPapers ? new(Swelling: 1, Radius: 0) : CloudSize.Of(system, temperature);

        // A stretched or squeezed cloud has its fastest or its farthest fermions in higher shells.
        double squeezing = Math.Max(swelling * swelling, 1 / (swelling * swelling)) - 1;
        double furtherShells = 2 * squeezing * (fermiEnergy + hottest);
        int mostLevels = Grids.MostLevels(system.Species.Count);
        int levels = system.IsPapers
            ? new IdealGas(system.Fermions).LevelsHolding(coveredTemperature, Rest)
            : (int)Math.Min(new FreeGas(system).ShellsHolding(coveredTemperature, Rest) + furtherShells, mostLevels);

        // The density reaches the turning point at the Fermi energy, and then 4.5 thermal widths further.
        return new Grids(
            levels,
            DensityPoints: system.Dimensions == 1 ? 49 + 8 * system.Species.Max() : 65,
            DensityExtent: Math.Max(swelling, 1) * Math.Sqrt(2 * fermiEnergy) + 4.5 * Math.Sqrt(hottest + 0.5),
            DistanceBins: 64,
            CloudRadius: radius,
            CloudRows: 16);
    }

    // A field only compresses the cloud, so the bare trap's grids hold it. Its slow mode spreads over (1 + |ν|) Ω times the shells.
    private static Grids InField(FermionSystem system, double temperature, IReadOnlyList<Packet> start, double overheating)
    {
        double stiffening = system.Stiffening;
        double bareTemperature = Math.Min(temperature * stiffening, Hottest);
        Grids bare = WithoutField(system.Bare, bareTemperature, start, overheating);

        // The force's swelling lies between that without the field and that of a classical cloud, which a field leaves as it is.
        double squaredRadius = new FreeGas(system).MeanSquaredRadius(temperature) / stiffening;
        double shrinking = squaredRadius / new FreeGas(system.Bare).MeanSquaredRadius(bareTemperature);
        return bare with
        {
            Levels = (int)Math.Min(bare.Levels * stiffening * system.Trap.FastFrequency, Grids.MostLevels(system.Species.Count)),
            DensityExtent = bare.DensityExtent * Math.Sqrt(stiffening),
            CloudRadius = bare.CloudRadius * Math.Sqrt(stiffening * Math.Sqrt(shrinking)),
        };
    }

    // The same rules, axis by axis. Only chains run here, which forget a hot start within their burn-in.
    private static Grids Stretched(FermionSystem system, double temperature)
    {
        // A field only compresses the cloud, so the sizes are taken without it, and then given in the units that it has stiffened.
        double stiffening = system.Trap.StiffeningByField, bareTemperature = temperature * stiffening;
        Trap trap = system.Bare.Trap;
        CloudSize[] sizes = CloudSize.OfEachWidth(system.Bare, bareTemperature);
        double fermiLevel = trap.Levels().ElementAt(system.Species.Max() - 1).Excitation;
        double Extent(CloudSize size, double omega)
        {
            double turningPoint = Math.Sqrt(2 * (fermiLevel + omega)) / omega;
            double thermalWidth = Math.Sqrt(bareTemperature + 0.5 * omega) / omega;
            return Math.Sqrt(stiffening) * (Math.Max(size.Swelling, 1) * turningPoint + 4.5 * thermalWidth);
        }

        double[] extents = [.. sizes.Zip(trap.Frequencies, Extent)];
        double squeezing = sizes.Max(size => Math.Max(size.Swelling * size.Swelling, 1 / (size.Swelling * size.Swelling))) - 1;
        int held = new FreeGas(system.Bare).ShellsHolding(bareTemperature + 1.5, Rest);
        double highest = trap.Levels().ElementAt(held - 1).Excitation + 2 * squeezing * (fermiLevel + 1 + bareTemperature);
        return new Grids(
            Levels: trap.Levels().Take(Grids.MostLevels(system.Species.Count)).Count(level => level.Excitation <= highest),
            DensityPoints: 65 + 8 * (int)(fermiLevel / trap.SlowFrequency),
            DensityExtent: extents.Max(),
            DistanceBins: 64,
            CloudRadius: 0,
            CloudRows: 24)
        {
            AxisExtents = extents,
            PlaneShare = 0.75,
        };
    }

    // Within this reach, a parabola in r² follows the ideal gas's shells, or a hot cloud, to 0.4 %. Three points would be no fit.
    private static int SmoothedRadii(FermionSystem system, double temperature, Grids grids)
    {
        double reach = Math.Max(1 / Math.Sqrt(system.Trap.FermiShell(system.Species.Max()) + 1), Math.Sqrt(2 * temperature));
        int radii = (int)(reach * (grids.DensityPoints - 1) / grids.DensityExtent);
        return radii > 3 ? Math.Min(radii, 10) : 0;
    }

    private static double OscillatorEnergy(Packet packet, int dimensions) =>
        Enumerable.Range(0, dimensions).Sum(axis => packet.Along(axis).OscillatorEnergy(mass: 1, omega: 1));
}
