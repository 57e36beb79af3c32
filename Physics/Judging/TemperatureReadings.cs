using OrleansThermostat.Physics.Ensembles;
using OrleansThermostat.Physics.Observables;
using OrleansThermostat.Physics.Runs;
using OrleansThermostat.Physics.Statistics;

namespace OrleansThermostat.Physics.Judging;

/// <summary>The temperatures that a run reads off its mean energies. They have no canonical value to stand beside.</summary>
/// <remarks>
/// In the system of Schnack's paper, one species on a line, the fermions' reading is the temperature at which the ideal gas has their
/// mean oscillator energy. His method also couples a thermometer to them, whose energy gives a second reading.
/// </remarks>
internal static class TemperatureReadings
{
    public static IEnumerable<Comparison> Of(RunSettings settings, Averages? averages, Reference reference)
    {
        if (reference.System.IsPapers && !reference.IsGroundState)
        {
            Estimate? measured = averages is not null && ShowsHeat(settings, averages, reference) ? averages.FermionTemperature : null;
            yield return Reading(Observable.FermionTemperature, "The fermions' temperature", measured);
        }

        if (settings.ReadThermometer is not null)
        {
            yield return Reading(Observable.ThermometerTemperature, "The thermometer's temperature", averages?.ThermometerTemperature);
        }
    }

    private static Comparison Reading(string name, string title, Estimate? measured) => new()
    {
        Name = name,
        Title = title,
        Dimension = new(Energy: 1, Length: 0),
        Values = [new(measured, Ideal: null, Exact: null, Distance: null)],
    };

    /// <summary>Whether the fermions are more excited than they would be without any heat. If not, their reading means nothing.</summary>
    /// <remarks>Two things raise the oscillator energy even at T = 0: the barrier that keeps the packets apart, and the force.</remarks>
    private static bool ShowsHeat(RunSettings settings, Averages averages, Reference reference)
    {
        double excitation = new IdealGas(reference.System.Fermions).Excitation(averages.FermionTemperature.Mean);
        double groundEnergy = reference.Ideal.GroundEnergy;

        // A short force between like fermions on a line has a pair energy V ∝ 1/length³. If weak, it swells the cloud at a cost of 9V²/8E
        // in oscillator energy, and twice V²/E covers the other modes. Under a strong force, or where the energy has been corrected for
        // correlations and so does not give this V, there is no estimate. The reading is then kept unless the barrier explains it.
        bool isCorrected = settings.Gives(Observable.MeanFieldEnergy);
        bool canEstimate = !reference.System.IsFree && !reference.HasStrongForce && !isCorrected;
        double pairEnergy = averages.Energy.Mean - groundEnergy - excitation;
        double swelling = canEstimate ? 2 * pairEnergy * pairEnergy / groundEnergy : 0;
        return excitation > BarrierBias.Of(settings).Energy + swelling;
    }
}
