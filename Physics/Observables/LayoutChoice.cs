using OrleansThermostat.Physics.Ensembles;
using OrleansThermostat.Physics.Runs;
using OrleansThermostat.Physics.Systems;

namespace OrleansThermostat.Physics.Observables;

/// <summary>Chooses enough shells and a wide enough profile for all but about 1e-5 of the fermions. Replicas share the choice.</summary>
internal static class LayoutChoice
{
    private const int RadialPoints = 65;

    public static ObservableLayout For(RunSettings settings)
    {
        FermionSystem system = settings.System;
        double hottestPacket = settings.StartFermions
            .Select(packet => Enumerable.Range(0, system.Dimensions).Sum(axis => packet.Along(axis).OscillatorEnergy(mass: 1, omega: 1)))
            .DefaultIfEmpty().Max();
        double temperature = Math.Clamp(hottestPacket / 8, settings.Temperature, RunSettings.MaxTemperature);

        // Trajectories reach far higher levels than the canonical gas: they wander in temperature and squeeze their packets.
        double covered = (settings.Method.IsCanonical ? 1 : 4) * temperature + 1.5;
        ObservableLayout layout = system.IsPapers
            ? new(
                Levels: new IdealGas(system.Fermions).LevelsHolding(covered, rest: 1e-5),
                DensityPoints: 49 + 8 * system.Fermions,
                DensityExtent: Math.Sqrt(2 * system.Fermions) + 4.5 * Math.Sqrt(temperature + 0.5))
            : ForSwollenCloud(settings, temperature, covered);
        layout = layout with { Levels = settings.Levels ?? layout.Levels };
        return layout with { FurtherNumbers = ObservableList.All(settings, layout).Sum(observable => observable.Size) - layout.Width };
    }

    /// <summary>The most shells that keep a checkpoint below a megabyte. Several species have a list each, beside their mean.</summary>
    public static int MostLevels(FermionSystem system) => RunSettings.MaxLevels / (system.Species.Count > 1 ? system.Species.Count + 1 : 1);

    private static ObservableLayout ForSwollenCloud(RunSettings settings, double temperature, double covered)
    {
        FermionSystem system = settings.System;
        double swelling = CloudSize.Of(settings).Swelling, fermiEnergy = FreeGas.FermiShell(system.Dimensions, system.Species.Max()) + 1;

        // A stretched or squeezed cloud has its fastest or its farthest fermions in higher shells.
        double squeezing = Math.Max(swelling * swelling, 1 / (swelling * swelling)) - 1;
        double shells = new FreeGas(system).ShellsHolding(covered, rest: 1e-5) + 2 * squeezing * (fermiEnergy + temperature);
        return new(
            Levels: (int)Math.Min(shells, MostLevels(system)),
            DensityPoints: system.Dimensions == 1 ? 49 + 8 * system.Species.Max() : RadialPoints,
            DensityExtent: Math.Max(swelling, 1) * Math.Sqrt(2 * fermiEnergy) + 4.5 * Math.Sqrt(temperature + 0.5));
    }
}
