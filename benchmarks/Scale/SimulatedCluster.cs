using System.Collections.Immutable;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using OrleansThermostat.Grains;
using OrleansThermostat.Grains.Dispatch;
using OrleansThermostat.Grains.Interfaces.Studies;
using OrleansThermostat.Grains.Interfaces.Sweeps;
using OrleansThermostat.Grains.Runs;
using OrleansThermostat.Grains.Storage;
using OrleansThermostat.Grains.Sweeps;
using OrleansThermostat.Harness;
using OrleansThermostat.Silo.Embedded;
using OrleansThermostat.Silo.Hosting;

namespace OrleansThermostat.Scale;

/// <summary>One real silo in this process, with a sweep's coordinator, its points and its store, and simulated silos around it.</summary>
internal sealed class SimulatedCluster(Workspace workspace, IHost host, ISweepGrain sweep, SimulatedSilo[] silos) : IAsyncDisposable
{
    public ISweepGrain Sweep => sweep;

    /// <summary>Each holds its runs already.</summary>
    public SimulatedSilo[] Silos => silos;

    public static async Task<SimulatedCluster> StartAsync(int silos, Study study)
    {
        var workspace = new Workspace();
        IHost host = await HostRecipe.StartAsync("scale", dashboard: null, builder => builder.UseOrleans(silo =>
        {
            silo.UseLocalhostClustering(gatewayPort: 0).AddThermostatGrains(new GrainOptions("real", Threads: 1, Embedded: true));
            NoListener.ReplaceSockets(silo.Services);
            silo.Services.AddFileStorage(workspace.Folder, writable: true);
            silo.Services.AddSingleton(
                services => new SiloDirectory(services, new Members(silos), services.GetRequiredService<ILocalSiloDetails>()));
        }), default);
        IGrainFactory grains = host.Services.GetRequiredService<IGrainFactory>();
        ISweepGrain sweep = grains.GetGrain<ISweepGrain>(study.Name);
        await sweep.StartAsync(study);
        SweepId id = (await SweepRecord.In(host.Services.GetRequiredService<RecordStore>(), study.Name).ReadAsync())!.Plan.Id;
        Study ofRuns = study.ForOnly(study.Unfold().First());
        SimulatedSilo[] simulated = [.. Enumerable.Range(0, silos).Select(at => new SimulatedSilo(at, id, ofRuns, grains))];
        foreach (SimulatedSilo silo in simulated)
        {
            await silo.ReportAsync();
        }

        return new(workspace, host, sweep, simulated);
    }

    /// <summary>Computes a run and stores it, so that its point will have a real checkpoint to reduce.</summary>
    public async Task StoreAsync(RunOrder order)
    {
        var computation = new RunComputation(order, new(), "real", host.Services.GetRequiredService<Telemetry>());
        computation.Advance(TimeSpan.FromMinutes(1), default);
        RecordStore store = host.Services.GetRequiredService<RecordStore>();
        await RunCheckpoint.In(store, order.Sweep, order.Run).WriteAsync(computation.Checkpoint());
    }

    public async ValueTask DisposeAsync()
    {
        await HostRecipe.StopAsync(host, TimeSpan.FromSeconds(5));
        workspace.Dispose();
    }

    /// <summary>A silo that is still joining keeps its runs, and is sent no invitation. So no message leaves this process.</summary>
    private sealed class Members(int silos) : IClusterMembershipService
    {
        public ClusterMembershipSnapshot CurrentSnapshot { get; } = new(
            Enumerable.Range(0, silos).Select(SimulatedSilo.AddressOf)
                .ToImmutableDictionary(address => address, address => new ClusterMember(address, SiloStatus.Joining, "")),
            new MembershipVersion(1));

        public IAsyncEnumerable<ClusterMembershipSnapshot> MembershipUpdates => throw new NotSupportedException();

        public ValueTask Refresh(MembershipVersion minimumVersion = default, CancellationToken cancellationToken = default) => default;

        public Task<bool> TryKill(SiloAddress siloAddress) => throw new NotSupportedException();
    }
}
