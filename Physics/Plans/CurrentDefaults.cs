using OrleansThermostat.Physics.Dynamics;
using OrleansThermostat.Physics.Systems;

namespace OrleansThermostat.Physics.Plans;

/// <summary>The defaults of new runs. A rule is changed by overriding it here, never in <see cref="FirstDefaults"/>.</summary>
internal sealed class CurrentDefaults : FirstDefaults
{
    public override double Gain(double temperature) => Thermometer.DefaultGain(temperature);

    public override IEnumerable<string> Recorded(IEnumerable<string> offered) => offered;

    protected override double LongestWalkStep(FermionSystem system) => system.ActiveForces.Min(force => force.LongestWalkStep);
}
