using CsCheck;
using Orleans.Storage;
using OrleansThermostat.Grains.Interfaces.Studies;
using OrleansThermostat.Grains.Storage;

namespace OrleansThermostat.Grains.Tests.Storage;

public sealed class RecordStoreTests : IDisposable
{
    private readonly TestStore _store = new();

    private string Current => Path.Combine(_store.Root, "folder", "key");

    public void Dispose() => _store.Dispose();

    [Fact]
    public async Task Study_WithZerosWhereTheDefaultsAreNot_ReadsBackExactly()
    {
        var study = new Study
        {
            Seed = 0,
            ThermometerPackets = 0,
            Strengths = [0],
            Temperatures = [0.1 + 0.2],
            StartFermions = [new(1, -0.0, 5e-324, 0)],
        };
        await Slot<Study>().WriteAsync(study);

        Assert.Equal(Studies.Digits(study), Studies.Digits(await Slot<Study>().ReadAsync()));
    }

    [Fact]
    public async Task Record_CutOrChangedAnywhere_GivesThePreviousCopy()
    {
        await WriteAsync("first", "second");
        byte[] intact = File.ReadAllBytes(Current);
        for (int place = 0; place < intact.Length; place++)
        {
            byte[] changed = [.. intact];
            changed[place] ^= 1;
            foreach (byte[] damaged in new[] { intact[..place], changed })
            {
                File.WriteAllBytes(Current, damaged);
                Assert.Equal("first", await Slot<string>().ReadAsync());
            }
        }
    }

    [Fact]
    public async Task Write_OverADamagedCopy_KeepsTheIntactOneBehindIt()
    {
        await WriteAsync("first", "second");
        File.WriteAllText(Current, "damaged");
        await WriteAsync("third");
        Assert.Equal("third", await Slot<string>().ReadAsync());

        File.WriteAllText(Current, "damaged");

        Assert.Equal("first", await Slot<string>().ReadAsync());
    }

    [Fact]
    public async Task Write_KilledBetweenItsRenames_LeavesTheRecordAsItWas()
    {
        await WriteAsync("first", "second");
        File.Move(Current, Current + ".previous", overwrite: true);
        File.WriteAllText(Current + ".new", "unfinished");

        Assert.Equal("second", await Slot<string>().ReadAsync());
    }

    [Fact]
    public async Task Record_WithNoIntactCopy_IsNotMistakenForAMissingOne()
    {
        await WriteAsync("only");
        File.WriteAllText(Current, "");

        Assert.Contains(Current, (await Assert.ThrowsAsync<DamagedRecordException>(Slot<string>().ReadAsync)).Message);
    }

    [Fact]
    public async Task Record_ReplacedByAnothersFile_GivesThePreviousCopyAndNeverTheOther()
    {
        await WriteAsync("first", "second");
        await _store.Records.Open<string>("folder", "other", "Another").WriteAsync("foreign");

        File.Copy(Path.Combine(_store.Root, "folder", "other"), Current, overwrite: true);
        Assert.Equal("first", await Slot<string>().ReadAsync());

        File.Copy(Current, Current + ".previous", overwrite: true);
        await Assert.ThrowsAsync<DamagedRecordException>(Slot<string>().ReadAsync);
    }

    [Fact]
    public async Task Write_ByADuplicateActivation_IsRefused()
    {
        await WriteAsync("first");
        RecordStore.Slot<string> stale = Slot<string>();
        await stale.ReadAsync();
        await WriteAsync("second");

        await Assert.ThrowsAsync<InconsistentStateException>(() => stale.WriteAsync("stale"));
        Assert.Equal("second", await Slot<string>().ReadAsync());
    }

    [Fact]
    public void StorageKey_OfAnyText_IsAValidFileAndContainerName() => Gen.String.Holds(text =>
    {
        Assert.Matches("^([a-z0-9]{1,24}-)?[0-9a-f]{20}$", StorageKey.Of(text));
        Assert.NotEqual(StorageKey.Of(text + "a"), StorageKey.Of(text + "A"));
    }, cases: 500);

    private RecordStore.Slot<T> Slot<T>()
        where T : class => _store.Records.Open<T>("folder", "key", "The record");

    private async Task WriteAsync(params string[] versions)
    {
        RecordStore.Slot<string> slot = Slot<string>();
        await slot.ReadAsync();
        foreach (string version in versions)
        {
            await slot.WriteAsync(version);
        }
    }
}
