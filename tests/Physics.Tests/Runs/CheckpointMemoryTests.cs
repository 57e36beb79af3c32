using OrleansThermostat.Physics.Methods;
using OrleansThermostat.Physics.Runs;
using OrleansThermostat.Physics.Thermostats;

namespace OrleansThermostat.Physics.Tests.Runs;

/// <summary>A damaged checkpoint may be discarded, so damage and a lack of memory must not pass for each other.</summary>
public sealed class CheckpointMemoryTests
{
    [Fact]
    public void Restore_OutOfMemory_DoesNotCallTheCheckpointDamaged()
    {
        var ladder = new LadderMethod();
        var settings = new RunSettings { Method = ladder, Temperature = 1 };
        byte[] checkpoint = new Simulation(settings).Save();

        ladder.Failure = new InsufficientMemoryException();

        Assert.Throws<InsufficientMemoryException>(() => Simulation.Restore(settings, checkpoint));
    }

    [Theory]
    [InlineData(10_000_000, 101)]
    [InlineData(10, 10_000_001)]
    public void Restore_OfAPlanWithVastGrids_IsRefusedBeforeItTakesTheirMemory(int levels, int densityPoints)
    {
        var settings = new RunSettings { Method = Method.Collapse, Temperature = 1 };
        using var intact = new BinaryReader(new MemoryStream(new Simulation(settings).Save()));
        var damaged = new MemoryStream();
        using var writer = new BinaryWriter(damaged);
        writer.Write(intact.ReadInt32());
        RunPlan plan = PlanFormat.Read(intact.ReadString());
        writer.Write(PlanFormat.Write(plan with { Grids = plan.Grids with { Levels = levels, DensityPoints = densityPoints } }));
        intact.BaseStream.CopyTo(damaged);
        long before = GC.GetAllocatedBytesForCurrentThread();

        Assert.Throws<InvalidDataException>(() => Simulation.Restore(settings, damaged.ToArray()));

        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 10_000_000);
    }
}
