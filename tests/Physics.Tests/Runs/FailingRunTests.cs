using OrleansThermostat.Physics.Plans;
using OrleansThermostat.Physics.Runs;
using OrleansThermostat.Physics.Thermostats;

namespace OrleansThermostat.Physics.Tests.Runs;

public sealed class FailingRunTests
{
    [Fact]
    public void Run_WhoseSumsOverflow_FailsAtThatSampleAndStaysFailed()
    {
        var simulation = new Simulation(new RunSettings
        {
            Method = Method.Correlated,
            Temperature = 2,
            System = TestSystem.Parse("1D 1+1 contact -400"),
            Walk = new() { Guide = WalkGuide.Plain, Every = 1 },
            BurnIn = 1,
            FreeEnergy = false,
        });

        RunFailedException failure = Assert.Throws<RunFailedException>(() =>
        {
            for (int length = 1; length <= 1000; length++)
            {
                simulation.AdvanceTo(length);
                Assert.All(simulation.Record().Sums.SquaredDeviations, squares => Assert.True(double.IsFinite(squares)));
            }
        });

        Assert.Contains($"no longer finite after {simulation.Length} samples", failure.Message);
        Assert.Contains(simulation.Record().Sums.SquaredDeviations, squares => !double.IsFinite(squares));
        Assert.Throws<RunFailedException>(() => simulation.AdvanceTo(simulation.Length));
    }
}
