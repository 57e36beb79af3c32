using OrleansThermostat.Physics.Judging;
using OrleansThermostat.Physics.Runs;
using OrleansThermostat.Physics.Statistics;

namespace OrleansThermostat.Physics.Tests.Runs;

/// <summary>A run asks nothing of its sampler beyond the interface, and a reduction asks nothing of it at all.</summary>
public sealed class SamplerTests
{
    private const double Temperature = 1.5;

    private readonly LadderMethod _method = new();

    private RunSettings Settings => new() { Method = _method, Temperature = Temperature, System = new() { Species = [1] } };

    [Fact]
    public void SamplerWithoutPackets_GivesTheOscillatorsEnergy_ThroughCheckpointsAndTheReduction()
    {
        RunRecord Replica(ulong seed)
        {
            RunSettings settings = Settings with { Seed = seed };
            var run = new Simulation(settings);
            run.AdvanceTo(10_000);
            run = Simulation.Restore(settings, run.Save());
            run.AdvanceTo(50_000);
            return Checkpoint.Read(settings, run.Save()).Sums.ToRecord();
        }

        Averages averages = Reduction.Of(Settings, [Replica(1), Replica(2), Replica(3)])!;

        double error = averages.Energy.Error!.Value;
        Assert.InRange(error, 1e-3, 0.03);
        Assert.Equal(0.5 / Math.Tanh(0.5 / Temperature), averages.Energy.Mean, 4 * error);
        Assert.Equal(3 * (50_000 - 50), averages.Convergence.Samples);
        Assert.Equal(["energy"], averages.Measurements.Select(measurement => measurement.Name));
        Assert.Empty(averages.Occupations);
        Assert.Empty(averages.Density);

        Verdict verdict = Judge.Point(Settings, averages);
        Assert.InRange(verdict.Energy.Distance!.Value, -4, 4);
        Assert.Null(verdict.Find("occupations"));
        Assert.Empty(verdict.Warnings);
    }

    [Fact]
    public void SamplerWithoutPackets_StoppedAndRestored_EndsWithTheSameBits()
    {
        Simulation straight = new(Settings), broken = new(Settings);
        straight.AdvanceTo(2_000);

        broken.AdvanceTo(777);
        Assert.False(broken.AdvanceTo(2_000, new CancellationToken(canceled: true)));
        broken = Simulation.Restore(Settings, broken.Save());
        Assert.Equal(777, broken.Length);
        broken.AdvanceTo(2_000);

        Assert.Equal(straight.Save(), broken.Save());
        Assert.Equal(7.5, broken.Record().Trace.Series[0].Energy);
    }

    [Fact]
    public void Sums_AreReadFromACheckpoint_WithoutASampler()
    {
        var run = new Simulation(Settings);
        run.AdvanceTo(300);

        RunRecord read = Checkpoint.Read(Settings, run.Save()).Sums.ToRecord();

        Assert.Equal(1, _method.Samplers);
        Assert.Equal(run.Record().Sums.Blocks, read.Sums.Blocks);
        Assert.Equal(run.Record().Trace.Series, read.Trace.Series);
    }
}
