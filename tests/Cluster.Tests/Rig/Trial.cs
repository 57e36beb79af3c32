using Azure;
using Azure.Storage.Blobs;
using Azure.Storage.Blobs.Models;
using Microsoft.Extensions.DependencyInjection;
using Orleans.Serialization;
using OrleansThermostat.Grains.Interfaces.Studies;
using OrleansThermostat.Grains.Runs;
using OrleansThermostat.Grains.Storage;
using OrleansThermostat.Grains.Tests;
using OrleansThermostat.Harness;
using OrleansThermostat.Silo.Cluster;

namespace OrleansThermostat.Cluster.Tests.Rig;

/// <summary>The reference sweep on a cluster of single-threaded silos, and the means to catch it mid-run.</summary>
internal sealed class Trial : IAsyncDisposable
{
    private static readonly Serializer Serializer =
        new ServiceCollection().AddSerializer().BuildServiceProvider().GetRequiredService<Serializer>();

    private Trial(LocalCluster cluster) => Cluster = cluster;

    public LocalCluster Cluster { get; }

    public Workspace Workspace => Cluster.Workspace;

    public SweepHandle Sweep { get; private set; } = null!;

    public BlobContainerClient Container => new AzureCluster(Cluster.Settings).Container;

    /// <summary>Starts the cluster, but not yet the sweep.</summary>
    public static async Task<Trial> PrepareAsync(int silos, bool connect = true, bool ownStorage = false)
    {
        Prerequisites.Require();
        var trial = new Trial(new LocalCluster(ownStorage));
        try
        {
            await trial.Cluster.Azurite.StartAsync();
            await trial.AddSilosAsync(silos);
            await (connect ? trial.ConnectAsync() : Task.CompletedTask);
            return trial;
        }
        catch
        {
            await trial.DisposeAsync();
            throw;
        }
    }

    public async Task ConnectAsync() => Sweep = (await Cluster.ConnectAsync()).Sweep(Reference.Study);

    public Task<Node[]> AddSilosAsync(int count) => Cluster.AddSilosAsync(count, "--threads", "1");

    /// <summary>Starts the sweep with a client that stays attached.</summary>
    public async Task<ChildProcess> RunAsync()
    {
        ChildProcess client = Workspace.Start(Reference.Run);
        await client.WaitUntilAsync("the sweep's start", async () => await Sweep.FindAsync() is not null);
        return client;
    }

    /// <summary>Freezes the silo at a moment when, as the store proves, it has left a run half done.</summary>
    public Task FreezeMidRunAsync(Node silo) => silo.Process.WaitUntilAsync($"a half-done run of {silo.Name}", async () =>
    {
        await Task.Delay(50);
        if (!await HasHalfDoneRunAsync(silo))
        {
            return false;
        }

        silo.Process.Send(Signal.Freeze);
        bool caught = await HasHalfDoneRunAsync(silo);
        silo.Process.Send(caught ? Signal.Freeze : Signal.Thaw);
        return caught;
    });

    public async Task KillMidRunAsync(Node silo)
    {
        await FreezeMidRunAsync(silo);
        await silo.Process.KillAsync();
    }

    /// <summary>Each run's checkpoint, read past the silos, with the share of the run that it holds.</summary>
    public async Task<List<(RunCheckpoint Checkpoint, double Done)>> CheckpointsAsync()
    {
        BlobContainerClient container = Container;
        List<(RunCheckpoint, double)> checkpoints = [];
        await foreach (BlobItem blob in container.GetBlobsAsync(BlobTraits.None, BlobStates.None, "runs/", default))
        {
            Response<BlobDownloadResult> download = await container.GetBlobClient(blob.Name).DownloadContentAsync();
            RunCheckpoint checkpoint =
                Serializer.Deserialize<RunCheckpoint>(Serializer.Deserialize<Envelope>(download.Value.Content.ToArray())!.Content)!;
            SweepPoint point = Reference.Study.Points().Single(point => blob.Name.Contains(point.Key));
            checkpoints.Add((checkpoint, checkpoint.Length / Reference.Study.LengthOf(point)));
        }

        return checkpoints;
    }

    /// <summary>Asserts the results, that only these silos have gone, and that no process has shown the account's key.</summary>
    public async Task AssertEndsAsEmbeddedAsync(ChildProcess client, params Node[] lost)
    {
        Outcome outcome = await client.ExitAsync();
        await Reference.AssertSameBitsAsync(outcome);
        Assert.All(Cluster.Silos.Except(lost), silo => Assert.False(silo.Process.HasExited, silo.Process.ToString()));
        string[] written =
        [
            outcome.Output, outcome.Error, .. Cluster.Silos.Select(silo => silo.Process.ToString()),
            .. Directory.GetFiles(Workspace.PathOf("results"), "*", SearchOption.AllDirectories).Select(File.ReadAllText),
        ];
        Assert.All(written, text => Assert.DoesNotContain(Cluster.Azurite.Key, text));
    }

    public ValueTask DisposeAsync() => Cluster.DisposeAsync();

    // Well short of the end, so that a write that is still on its way cannot be the run's last.
    private async Task<bool> HasHalfDoneRunAsync(Node silo) =>
        (await CheckpointsAsync()).Any(run => run.Checkpoint.Silo == silo.Name && run.Done < 0.7);
}
