using OrleansThermostat.Grains.Interfaces.Studies;
using OrleansThermostat.Grains.Runs;
using OrleansThermostat.Grains.Storage;
using OrleansThermostat.Grains.Sweeps;

namespace OrleansThermostat.Grains.Tests.Storage;

public sealed class SweepSlotTests : IDisposable
{
    private static readonly Study Study = Studies.Short with { Temperatures = [.. Enumerable.Range(1, 2500).Select(step => 0.1 * step)] };

    private readonly TestStore _store = new();
    private readonly SweepProgress _sweep = new(new SweepRecord(Studies.PlanOf(Study), []));

    public void Dispose() => _store.Dispose();

    [Fact]
    public async Task LargeSweep_ReadsBackAsItWasWritten_AndRewritesLessThanAByteForEachPoint()
    {
        var random = new Random(1);
        SweepSlot slot = Open();
        await slot.WriteAsync(_sweep.ToRecord(_sweep.Plan));
        string[] files = _store.Files;
        foreach (PointProgress point in _sweep.Points[..4000])
        {
            int length = random.Next(1, 6);
            Array.ForEach([0, 1, 2], replica => _sweep.Enter(new RunReport { Run = new(point.Key, replica), StoredLength = length }));
        }

        _sweep.Enter(new RunReport { Run = new(_sweep.Points[4500].Key, 1), FailedAttempt = 1 });
        SweepRecord written = _sweep.ToRecord(_sweep.Plan);
        await slot.WriteAsync(written);
        SweepRecord read = (await Open().ReadAsync())!;

        Assert.Equal(Studies.Digits(written.Points.Values.Select(point => point.Replicas)), Studies.Digits(
            written.Points.Keys.Select(key => read.Points[key].Replicas)));
        Assert.Equal(Study.Points(), read.Plan.Points.Current.Select(plan => plan.Point));
        Assert.Equal(Study.Temperatures, read.Plan.Study.Temperatures);
        Assert.InRange(new FileInfo(_store.FileOf(Study)).Length, 1, _sweep.Points.Length);
        Assert.Equal([$"{_store.FileOf(Study)}.previous"], _store.Files.Except(files));
    }

    [Fact]
    public async Task LargeSweep_WhosePlansAreLost_FallsBackOnTheirCopy_AndThenCountsAsDamaged()
    {
        await Open().WriteAsync(_sweep.ToRecord(_sweep.Plan));
        string[] copies = [.. Directory.GetFiles(Path.Combine(_store.Root, _sweep.Plan.Id.PlansFolder)).Order()];

        File.Delete(copies[0]);
        Assert.Equal(Study.Temperatures, (await Open().ReadAsync())!.Plan.Study.Temperatures);
        File.Delete(copies[1]);
        await Assert.ThrowsAsync<DamagedRecordException>(Open().ReadAsync);
    }

    private SweepSlot Open() => new(_store.Records, StorageKey.Of(Study.Name), Study.Name, hasEarlierCopies: true);
}
