using OrleansThermostat.Physics.Dynamics;
using OrleansThermostat.Physics.Packets;
using OrleansThermostat.Physics.Systems;

namespace OrleansThermostat.Physics.Plans;

/// <summary>The defaults of new runs. A rule is changed by overriding it here, never in <see cref="FirstDefaults"/>.</summary>
internal sealed class CurrentDefaults : FirstDefaults
{
    public override WalkGuide Guide => WalkGuide.Soft;

    public override double Gain(double temperature) => Thermometer.DefaultGain(temperature);

    public override Grids Grids(FermionSystem system, double temperature, IReadOnlyList<Packet> start, double overheating) =>
        base.Grids(system, temperature, start, overheating) with { CountsDensity = IsSelfBound(system), FewestReaching = 10 };

    public override IEnumerable<string> Recorded(IEnumerable<string> offered) => offered;

    protected override double LongestWalkStep(FermionSystem system) => system.ActiveForces.Min(force => force.LongestWalkStep);

    // A cluster that is bound this deeply is narrower than the spacing of the density's points.
    private static bool IsSelfBound(FermionSystem system) => system.ActiveForces.Sum(WellArea) * (system.Fermions - 1) > 6;
}
