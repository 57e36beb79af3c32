using OrleansThermostat.Physics.Ensembles;
using OrleansThermostat.Physics.Forces;
using OrleansThermostat.Physics.Judging;
using OrleansThermostat.Physics.Methods;
using OrleansThermostat.Physics.Plans;
using OrleansThermostat.Physics.Runs;
using OrleansThermostat.Physics.Statistics;
using OrleansThermostat.Physics.Thermostats;

namespace OrleansThermostat.Physics.Tests.Walks;

[Trait("Stage", "2")]
public sealed class TwoHamiltoniansTests
{
    /// <summary>The packets cool without any force, so all of its energy must come from the walk.</summary>
    [Theory]
    [InlineData("1D 1+1 gaussian 1 1")]
    [InlineData("1D 2 gaussian 2 1")]
    public void Walk_CorrectsToTheMeasuredHamiltonian_WhateverCoolsThePackets(string system)
    {
        var settings = new RunSettings { Method = Method.Correlated, Temperature = 0.5, System = TestSystem.Parse(system) };

        Averages averages = CooledBy([], settings);

        double exact = Judge.Point(settings, null).Energy.Exact!.Value;
        Assert.True(exact - new FreeGas(settings.System).Energy(0.5) > 10 * averages.Energy.Error);
        Assert.Equal(exact, averages.Energy.Mean, 4 * averages.Energy.Error!.Value);
    }

    [Fact]
    public void TwoSoftenings_GiveTwoElectronsOneEnergy()
    {
        var settings = new RunSettings { Method = Method.Correlated, Temperature = 0.5, System = TestSystem.Parse("2D 1+1 coulomb 2") };

        (Averages sharp, Averages blunt) = (CooledBy([new BlurredCoulomb(2, 1)], settings), CooledBy([new BlurredCoulomb(2, 2)], settings));

        double error = double.Hypot(sharp.Energy.Error!.Value, blunt.Energy.Error!.Value);
        Assert.Equal(sharp.Energy.Mean, blunt.Energy.Mean, 3 * error);
        Assert.True(blunt.Find("mean_field_energy")!.Values[0].Mean - sharp.Find("mean_field_energy")!.Values[0].Mean > 3 * error);
    }

    private static Averages CooledBy(IPacketForce[] forces, RunSettings settings)
    {
        var usual = RunPlan.Of(settings, Defaults.Current);
        RunPlan plan = usual with { Cooling = usual.Cooling with { LikeForces = forces, UnlikeForces = forces } };
        var run = new Simulation(PlanFormat.Read(PlanFormat.Write(plan)));
        run.AdvanceTo(6_000);
        return Reduction.Of(settings, [run.Record()])!;
    }
}
