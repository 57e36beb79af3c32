using Azure.Storage.Blobs;
using Azure.Storage.Blobs.Models;
using Microsoft.Extensions.DependencyInjection;
using Orleans.Serialization;
using OrleansThermostat.Cluster.Tests.Rig;
using OrleansThermostat.Grains.Interfaces.Studies;
using OrleansThermostat.Grains.Interfaces.Sweeps;
using OrleansThermostat.Grains.Storage;
using OrleansThermostat.Grains.Tests;
using OrleansThermostat.Silo;

namespace OrleansThermostat.Cluster.Tests.Faults;

[Trait("Stage", "2")]
public sealed class LostBlobTests
{
    private static readonly Study Study = new() { Methods = ["collapse"], Fermions = [2], Temperatures = [10], Replicas = 7, Samples = 60 };

    /// <summary>One cluster serves all the cases, as starting it takes longer than they do.</summary>
    [SkippableFact]
    public async Task Sweeps_WhoseBlobsAreLostDamagedOrNewer_SaySoAndAffectNothingElse()
    {
        await using Trial trial = await Trial.PrepareAsync(silos: 1);
        SweepConnection cluster = await trial.Cluster.ConnectAsync();

        await LostCheckpointsAreComputedAgainAsync(trial, await cluster.StartAsync(Study with { Name = "lost" }));
        await NewerCheckpointIsHandedBackAsync(trial, await cluster.StartAsync(Study with { Name = "newer" }));
        await DestroyedRecordIsListedAndDeletedAsync(trial, cluster);
    }

    private static async Task LostCheckpointsAreComputedAgainAsync(Trial trial, SweepHandle sweep)
    {
        double[] original = Bits(await sweep.ResultsAsync());
        BlobClient[] runs = await BlobsAsync(trial, "runs/lost-");
        byte[][] bytes = await Task.WhenAll(runs.Select(ReadAsync));
        bytes[5][^100] ^= 1;

        await runs[0].DeleteAsync();
        await Task.WhenAll(
            WriteAsync(runs[1], []), WriteAsync(runs[2], bytes[2][..500]), WriteAsync(runs[3], bytes[4]), WriteAsync(runs[4], bytes[3]),
            WriteAsync(runs[5], bytes[5]));

        SweepStatus status = await sweep.StatusAsync();
        Assert.Equal((SweepState.Paused, 6, 1), (status.State, status.MissingRuns, status.Runs.Completed));
        Assert.Contains("6 of 7 runs are missing", (await trial.Workspace.RunAsync("report", "lost")).Expect(1).Error);
        await sweep.ResumeAsync();
        Assert.Equal(original, Bits(await sweep.ResultsAsync()));
    }

    private static async Task NewerCheckpointIsHandedBackAsync(Trial trial, SweepHandle sweep)
    {
        await sweep.CompletionAsync();
        BlobClient run = (await BlobsAsync(trial, "runs/newer-"))[0];
        await using ServiceProvider services = new ServiceCollection().AddSerializer().BuildServiceProvider();
        byte[] newer = services.GetRequiredService<Serializer>().SerializeToArray(new Envelope(RecordStore.Format + 1, [1, 2, 3]));
        await WriteAsync(run, newer);

        await sweep.CallAsync(grain => grain.ReviseAsync(Study with { Name = "newer", Samples = 70 }));

        SweepStatus waiting = await sweep.UntilAsync("a halt", status => status is { Problem: not null, Active: [] });
        Assert.Equal((SweepState.Running, 0), (waiting.State, waiting.Runs.Failed));
        Assert.Equal([trial.Cluster.Silos[0].Name], waiting.UnhealthySilos);
        Assert.Contains("Update OrleansThermostat", waiting.Problem);
        Assert.Equal(newer, await ReadAsync(run));
    }

    private static async Task DestroyedRecordIsListedAndDeletedAsync(Trial trial, SweepConnection cluster)
    {
        await WriteAsync((await BlobsAsync(trial, "sweeps-record/lost-"))[0], []);
        await (await BlobsAsync(trial, "sweeps-record/catalogue"))[0].DeleteAsync();
        Assert.Equal(["lost", "newer"], await cluster.ListAsync(default));

        await cluster.CallAsync("lost", grain => grain.DeleteAsync(), default);

        Assert.Equal(["newer"], await cluster.ListAsync(default));
        Assert.Empty(await BlobsAsync(trial, "runs/lost-"));
    }

    private static double[] Bits(PointResult[] results) =>
        [results[0].Averages!.Energy.Mean, .. results[0].Runs.Select(run => run.Final!.Energy)];

    private static async Task<BlobClient[]> BlobsAsync(Trial trial, string prefix) => await trial.Container
        .GetBlobsAsync(BlobTraits.None, BlobStates.None, prefix, default).Select(blob => trial.Container.GetBlobClient(blob.Name))
        .ToArrayAsync();

    private static async Task<byte[]> ReadAsync(BlobClient blob) => (await blob.DownloadContentAsync()).Value.Content.ToArray();

    private static async Task WriteAsync(BlobClient blob, byte[] bytes) => await blob.UploadAsync(new BinaryData(bytes), overwrite: true);
}
