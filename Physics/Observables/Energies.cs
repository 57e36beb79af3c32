using OrleansThermostat.Physics.Dynamics;
using OrleansThermostat.Physics.Ensembles;
using OrleansThermostat.Physics.Statistics;
using OrleansThermostat.Physics.Systems;

namespace OrleansThermostat.Physics.Observables;

/// <summary>The energy, its square and the excitations, which give the heat capacity and the two temperatures.</summary>
internal sealed class Energies(FermionSystem system) : IPacketObservable
{
    public const int Energy = Batch.Energy, EnergySquared = 1, FermionExcitation = 2, ThermometerExcitation = 3, Count = 4;

    private PairEnergyProbe? _probe;

    /// <summary>The T to which the samples were cooled, where their fluctuations give a heat capacity; else null.</summary>
    public double? CooledTo { get; init; }

    /// <summary>Null in a run without one.</summary>
    public Thermometer? Thermometer { get; init; }

    /// <summary>The Hamiltonian whose mean is wanted, where it is not the one that cools the packets; else null.</summary>
    public PacketHamiltonian? Measured { get; init; }

    public string Name => "energies";

    public int Size => Count;

    public static Measurement InQuanta(string name, string title, Estimate value) =>
        new() { Name = name, Title = title, Dimension = new(Energy: 1, Length: 0), Values = [value] };

    public void Measure(Sample sample, Span<double> values)
    {
        EquationsOfMotion equations = sample.Equations;
        double oscillator = equations.OscillatorEnergy, energy = oscillator + PairEnergy(equations);
        values[Energy] = energy;
        values[EnergySquared] = energy * energy + (CooledTo is null ? 0 : equations.EnergyVariance());
        values[FermionExcitation] = oscillator - equations.GroundEnergy;
        values[ThermometerExcitation] = equations.ThermometerExcitation;
    }

    public IEnumerable<Measurement> Report(Means means)
    {
        yield return InQuanta(Observable.Energy, "Energy", means[Energy]);
        if (CooledTo * CooledTo is { } squaredTemperature)
        {
            Estimate heatCapacity = means.Of(mean => (mean(EnergySquared) - mean(Energy) * mean(Energy)) / squaredTemperature);
            yield return new() { Name = Observable.HeatCapacity, Title = "Heat capacity", Values = [heatCapacity] };
        }

        if (system.IsPapers)
        {
            var gas = new IdealGas(system.Fermions);
            Estimate temperature = means.Of(mean => gas.Temperature(mean(FermionExcitation)));
            yield return InQuanta(Observable.FermionTemperature, "Fermion temperature", temperature);
        }

        if (Thermometer is { } thermometer)
        {
            Estimate reading = means.Of(mean => thermometer.Reading(mean(ThermometerExcitation)));
            yield return InQuanta(Observable.ThermometerTemperature, "Thermometer temperature", reading);
        }
    }

    private double PairEnergy(EquationsOfMotion equations) =>
        Measured is null ? equations.PairEnergy : (_probe ??= new(Measured, equations.Species)).At(time: 0);
}
