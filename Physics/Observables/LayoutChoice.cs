using OrleansThermostat.Physics.Ensembles;
using OrleansThermostat.Physics.Runs;

namespace OrleansThermostat.Physics.Observables;

/// <summary>Chooses enough levels and a wide enough profile for all but about 1e-5 of the fermions. Replicas share the choice.</summary>
internal static class LayoutChoice
{
    public static ObservableLayout For(RunSettings settings)
    {
        // Trajectories reach far higher levels than the canonical gas: they wander in temperature and squeeze their packets.
        double hottestPacket = settings.StartFermions.Select(packet => packet.OscillatorEnergy(mass: 1, omega: 1)).DefaultIfEmpty().Max();
        double temperature = Math.Clamp(hottestPacket / 8, settings.Temperature, RunSettings.MaxTemperature);
        double covered = (settings.Method.IsCanonical ? 1 : 4) * temperature + 1.5;
        var layout = new ObservableLayout(
            Levels: settings.Levels ?? new IdealGas(settings.Fermions).LevelsHolding(covered, rest: 1e-5),
            DensityPoints: 49 + 8 * settings.Fermions,
            DensityExtent: Math.Sqrt(2 * settings.Fermions) + 4.5 * Math.Sqrt(temperature + 0.5));
        return layout with { FurtherNumbers = ObservableList.All(settings, layout).Sum(observable => observable.Size) - layout.Width };
    }
}
