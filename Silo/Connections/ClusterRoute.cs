using System.Diagnostics;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using OrleansThermostat.Grains;
using OrleansThermostat.Grains.Interfaces.Studies;
using OrleansThermostat.Silo.Cluster;
using OrleansThermostat.Silo.Hosting;

namespace OrleansThermostat.Silo.Connections;

/// <summary>To a cluster, through any of its silos.</summary>
internal sealed class ClusterRoute(GrainLink link, HostSettings settings) : IRoute
{
    private static readonly TimeSpan ConnectDelay = TimeSpan.FromMilliseconds(500);
    private static readonly TimeSpan QuietWait = TimeSpan.FromSeconds(3);

    /// <summary>Enough for a whole cluster to be restarted.</summary>
    public TimeSpan Patience => TimeSpan.FromSeconds(6.0 * settings.ConnectSeconds);

    public static async Task<ClusterRoute> OpenAsync(
        HostSettings settings, string command, Action<string> notify, CancellationToken cancellation)
    {
        var cluster = new AzureCluster(settings);
        var tls = MutualTls.From(settings);
        if (tls?.Warning is { } warning)
        {
            notify(warning);
        }

        await cluster.RequireReachableAsync(cancellation);
        long started = Stopwatch.GetTimestamp();
        bool told = false;
        try
        {
            IHost host = await HostRecipe.StartAsync("client", dashboard: null, builder =>
            {
                builder.LogAsCommand(notify);
                builder.UseOrleansClient(client =>
                {
                    client.AddOutgoingGrainCallFilter<StudyFilter>();
                    cluster.Configure(client.UseConnectionRetryFilter(TryAgainAsync));
                    if (tls is not null)
                    {
                        client.UseTls(tls.Configure);
                    }
                });
            }, cancellation);
            return new ClusterRoute(new GrainLink(host, command), settings);
        }
        catch (Exception error) when (error is not InvalidSettingsException)
        {
            cancellation.ThrowIfCancellationRequested();
            throw new HostFailedException(
                $"No silo of the cluster '{settings.ClusterId}' accepts a connection ({ErrorText.RootCause(error)}). "
                + "Start one with 'thermostat silo', and check --cluster-id. "
                + "If the silos use TLS, check --tls-certificate and --tls-authority.");
        }

        async Task<bool> TryAgainAsync(Exception error, CancellationToken stop)
        {
            if (!told && Stopwatch.GetElapsedTime(started) > QuietWait)
            {
                told = true;
                notify($"Waiting for a silo of the cluster '{settings.ClusterId}'.");
            }

            await Task.Delay(ConnectDelay, stop);
            return Stopwatch.GetElapsedTime(started).TotalSeconds < settings.ConnectSeconds;
        }
    }

    public Task<ILink> LinkAsync(string? sweep, CancellationToken cancellation) => Task.FromResult<ILink>(link);

    public string Explain(string cause) =>
        $"The cluster '{settings.ClusterId}' does not answer ({cause}). "
        + "Its sweeps go on when its silos and storage are back: repeat the command then.";

    public ValueTask DisposeAsync() => link.DisposeAsync();

    /// <summary>Refuses to send a study that the cluster would misread.</summary>
    private sealed class StudyFilter(IServiceProvider services) : IOutgoingGrainCallFilter
    {
        public Task Invoke(IOutgoingGrainCallContext context)
        {
            if (context.Request.GetArgumentCount() > 0 && context.Request.GetArgument(0) is Study study)
            {
                ReleaseGuard.RequireCluster(study, ReleaseGuard.FormatOf(services.GetRequiredService<IClusterManifestProvider>().Current));
            }

            return context.Invoke();
        }
    }
}
