using OrleansThermostat.Physics.Dynamics;
using OrleansThermostat.Physics.Ensembles;
using OrleansThermostat.Physics.Runs;
using OrleansThermostat.Physics.Statistics;
using static OrleansThermostat.Physics.Runs.ObservableLayout;

namespace OrleansThermostat.Physics.Observables;

/// <summary>The energy, its square and the excitations, which give the heat capacity and the two temperatures.</summary>
internal sealed class Energies(RunSettings settings) : IObservable
{
    public int Size => FirstOccupation;

    public void Measure(Sample sample, Span<double> values)
    {
        EquationsOfMotion equations = sample.Equations;
        double oscillator = equations.OscillatorEnergy, energy = oscillator + equations.PairEnergy;
        values[Energy] = energy;
        values[EnergySquared] = energy * energy + (settings.Method.RunsInImaginaryTime ? equations.EnergyVariance() : 0);
        values[FermionExcitation] = oscillator - equations.GroundEnergy;
        values[ThermometerExcitation] = equations.ThermometerExcitation;
    }

    public IEnumerable<Measurement> Report(Means means)
    {
        bool uncorrected = settings.Method.IsCorrelated;
        yield return InQuanta("energy", "Energy", means[Energy]);
        if (settings.Method.IsCanonical)
        {
            double squaredTemperature = settings.Temperature * settings.Temperature;
            Estimate heatCapacity = means.Of(mean => (mean(EnergySquared) - mean(Energy) * mean(Energy)) / squaredTemperature);
            yield return new() { Name = "heat_capacity", Title = "Heat capacity", Values = [heatCapacity], IsMeanField = uncorrected };
        }

        if (settings.System.IsPapers)
        {
            var gas = new IdealGas(settings.Fermions);
            Estimate temperature = means.Of(mean => gas.Temperature(mean(FermionExcitation)));
            yield return InQuanta("fermion_temperature", "Fermion temperature", temperature) with { IsMeanField = uncorrected };
        }

        if (settings.HasThermometer && settings.Thermometer.Packets > 0)
        {
            Estimate reading = means.Of(mean => settings.Thermometer.Reading(mean(ThermometerExcitation)));
            yield return InQuanta("thermometer_temperature", "Thermometer temperature", reading);
        }
    }

    public static Measurement InQuanta(string name, string title, Estimate value) =>
        new() { Name = name, Title = title, Dimension = new(Energy: 1, Length: 0), Values = [value] };
}
