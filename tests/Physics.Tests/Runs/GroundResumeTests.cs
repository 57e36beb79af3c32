using OrleansThermostat.Physics.Methods;
using OrleansThermostat.Physics.Plans;
using OrleansThermostat.Physics.Runs;
using OrleansThermostat.Physics.Systems;
using OrleansThermostat.Physics.Thermostats;
using OrleansThermostat.Physics.Vectors;
using OrleansThermostat.Physics.Walks;

namespace OrleansThermostat.Physics.Tests.Runs;

/// <summary>A ground state's run keeps its walkers, and the search for its guide, in its checkpoint.</summary>
public sealed class GroundResumeTests
{
    // The first has an even and an odd guide race, the second has no swap, and the third no walk.
    [Theory]
    [InlineData("2D 5+5 coulomb 2")]
    [InlineData("1D 2+1 contact -1")]
    [InlineData("2D 2+1")]
    public void Run_RestoredAgainAndAgain_AlsoDuringTheSearch_HasTheSameBits(string system)
    {
        RunSettings settings = Settings(system);
        Simulation straight = new(settings), stopped = new(settings);
        straight.AdvanceTo(12);

        foreach (int length in (int[])[1, 5, 12])
        {
            for (bool reached = false; !reached; stopped = Simulation.Restore(settings, stopped.Save()))
            {
                using var stop = new CancellationTokenSource(millisecondsDelay: 1);
                reached = stopped.AdvanceTo(length, stop.Token);
            }
        }

        Assert.Equal(straight.Save(), stopped.Save());
    }

    [Fact]
    public void Replicas_ShareTheirGuide_ButNotTheirWalk()
    {
        RunSettings settings = Settings("2D 2+2 coulomb 2");
        Simulation[] runs = [new(settings with { Seed = 1 }), new(settings with { Seed = 2 })];

        Array.ForEach(runs, run => run.AdvanceTo(6));

        // The fit of the size moves only α.
        Assert.Single(runs.Select(run => string.Join(' ', run.Record().Trace.Final.Fermions.Select(packet => packet.Beta))).Distinct());
        Assert.NotEqual(runs[0].MeanEnergy, runs[1].MeanEnergy);
    }

    [Fact]
    public void Checkpoint_OfAnyLength_HasTheSameSize()
    {
        var run = new Simulation(Settings("2D 1+1 coulomb 1") with { Walk = new() { Pairs = 8 } });
        run.AdvanceTo(600);
        int size = run.Save().Length;

        run.AdvanceTo(5_000);

        Assert.Equal(size, run.Save().Length);
    }

    [Fact]
    public void Population_HasTheSameBytesAtAnyWidthOfTheVectors()
    {
        RunPlan plan = RunPlan.Of(Settings("2D 1+1 coulomb 1"), Defaults.Current);
        byte[] After<T>()
            where T : unmanaged, ILanes<T>
        {
            var population = new GroundPopulation<T, TwoDimensions>(plan.Settings.System, plan.Ground!, walkers: 32, sign: 1, seed: 3);
            population.Start([new(1, 0.2), new(0.8, -0.1)], [[0.5, 0, -0.5, 0.2], [0, 1, 0.3, 0]]);
            population.AdvanceTo(samples: 4, CancellationToken.None);
            using var stream = new MemoryStream();
            population.Write(new BinaryWriter(stream));
            return stream.ToArray();
        }

        Assert.Equal(After<NativeLanes>(), After<WideLanes>());
    }

    private static RunSettings Settings(string system) =>
        new() { Method = Method.Correlated, Temperature = 0, System = TestSystem.Parse(system) };
}
