using OrleansThermostat.Physics.Dynamics;
using OrleansThermostat.Physics.Integration;
using OrleansThermostat.Physics.Methods.Samplers;
using OrleansThermostat.Physics.Observables;
using OrleansThermostat.Physics.Problems;
using OrleansThermostat.Physics.Runs;
using OrleansThermostat.Physics.Thermostats;

namespace OrleansThermostat.Physics.Methods;

/// <summary>A method whose samples are determinants of packets. It answers what a <see cref="PacketSampler"/> asks.</summary>
internal abstract class PacketMethod(string name) : Method(name)
{
    internal override IEnumerable<string> ResultsOf(RunSettings settings) =>
    [
        Observable.Energy,
        .. UsualObservables.HasOccupations(settings.System) ? [Observable.Occupations] : Array.Empty<string>(),
        .. UsualObservables.DensitiesOf(settings.System),
    ];

    /// <summary>Its packets must feel the true forces, and their elements are checked and quick only for the simplest systems.</summary>
    internal override IEnumerable<Problem> ProblemsWith(RunSettings settings)
    {
        if (!settings.System.IsRoundAndThin)
        {
            yield return new(
                $"The method '{Name}' takes only a round trap and an unsoftened Coulomb force. Use the method 'correlated'.",
                SettingName.Method, SettingName.OmegaY, SettingName.OmegaZ, SettingName.CoulombSoftening);
        }
    }

    internal override ISampler CreateSampler(RunPlan plan) => new PacketSampler(this, plan);

    /// <summary>A <see cref="PacketSampler"/> needs those of packets, with the energies, occupations and density first.</summary>
    internal abstract override IEnumerable<IObservable> Observables(RunPlan plan);

    internal abstract DynamicsSettings DynamicsOf(RunPlan plan);

    internal abstract IThermostat CreateThermostat(RunPlan plan, EquationsOfMotion equations, Integrator integrator);

    /// <summary>The settings that make the packets move violently, for the remedy of a run that stalls.</summary>
    internal virtual ProblemText StrengthsOf(RunSettings settings) =>
        settings.System.IsPapers ? $"{SettingName.GaussianStrength}" : (ProblemText)$"the strength of the forces";
}
