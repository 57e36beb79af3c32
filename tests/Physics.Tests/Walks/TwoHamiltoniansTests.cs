using OrleansThermostat.Physics.Ensembles;
using OrleansThermostat.Physics.Judging;
using OrleansThermostat.Physics.Methods;
using OrleansThermostat.Physics.Plans;
using OrleansThermostat.Physics.Runs;
using OrleansThermostat.Physics.Statistics;
using OrleansThermostat.Physics.Thermostats;

namespace OrleansThermostat.Physics.Tests.Walks;

public sealed class TwoHamiltoniansTests
{
    /// <summary>The packets cool without any force, so all of its energy must come from the walk.</summary>
    [Theory]
    [InlineData("1D 1+1 gaussian 1 1")]
    [InlineData("1D 2 gaussian 2 1")]
    public void Walk_CorrectsToTheMeasuredHamiltonian_WhateverCoolsThePackets(string system)
    {
        var settings = new RunSettings { Method = Method.Correlated, Temperature = 0.5, System = TestSystem.Parse(system) };
        var usual = RunPlan.Of(settings, Defaults.Current);
        RunPlan plan =
            PlanFormat.Read(PlanFormat.Write(usual with { Cooling = usual.Cooling with { LikeForces = [], UnlikeForces = [] } }));
        var run = new Simulation(plan);
        run.AdvanceTo(6_000);

        Averages averages = Reduction.Of(settings, [run.Record()])!;

        double exact = Judge.Point(settings, null).Energy.Exact!.Value;
        Assert.True(exact - new FreeGas(settings.System).Energy(0.5) > 10 * averages.Energy.Error);
        Assert.Equal(exact, averages.Energy.Mean, 4 * averages.Energy.Error!.Value);
    }
}
