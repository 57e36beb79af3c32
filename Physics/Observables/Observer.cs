using OrleansThermostat.Physics.Dynamics;
using OrleansThermostat.Physics.Ensembles;
using OrleansThermostat.Physics.Packets;

namespace OrleansThermostat.Physics.Runs;

/// <summary>Measures the state at which the equations of motion were last evaluated.</summary>
internal sealed class Observer(EquationsOfMotion equations, ObservableLayout layout, bool withEnergyVariance)
{
    private readonly Orbitals _orbitals = new(equations.Fermions);
    private readonly double[] _sample = new double[layout.Width];

    /// <summary>Enough levels and a wide enough profile for all but about 1e-5 of the fermions. Replicas share it.</summary>
    public static ObservableLayout LayoutFor(RunSettings settings)
    {
        // Trajectories reach far higher levels than the canonical gas: they wander in temperature and squeeze their packets.
        double hottestPacket = settings.StartFermions.Select(packet => packet.OscillatorEnergy(mass: 1, omega: 1)).DefaultIfEmpty().Max();
        double temperature = Math.Clamp(hottestPacket / 8, settings.Temperature, RunSettings.MaxTemperature);
        double covered = (settings.Method.IsCanonical ? 1 : 4) * temperature + 1.5;
        return new ObservableLayout(
            Levels: new IdealGas(settings.Fermions).LevelsHolding(covered, rest: 1e-5),
            DensityPoints: 49 + 8 * settings.Fermions,
            DensityExtent: Math.Sqrt(2 * settings.Fermions) + 4.5 * Math.Sqrt(temperature + 0.5));
    }

    /// <summary>The observables in the layout's order, valid until the next call.</summary>
    public ReadOnlySpan<double> Measure()
    {
        Determinant fermions = equations.Fermions;
        double excitation = fermions.Excitation(), energy = 0.5 * fermions.Count * fermions.Count + excitation + equations.PairEnergy;
        _sample[ObservableLayout.Energy] = energy;
        _sample[ObservableLayout.EnergySquared] = energy * energy + (withEnergyVariance ? equations.EnergyVariance() : 0);
        _sample[ObservableLayout.FermionExcitation] = excitation;
        _sample[ObservableLayout.ThermometerExcitation] = equations.ThermometerExcitation;
        _orbitals.Update();
        _orbitals.Occupations(_sample.AsSpan(ObservableLayout.FirstOccupation, layout.Levels));
        _orbitals.Density(layout.Position(0), layout.Position(1) - layout.Position(0), _sample.AsSpan(layout.FirstDensity));
        return _sample;
    }
}
