using System.Net;
using System.Runtime.InteropServices;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Orleans.Configuration;
using Orleans.Dashboard;
using OrleansThermostat.Grains;
using OrleansThermostat.Silo.Cluster;
using OrleansThermostat.Silo.Hosting;

namespace OrleansThermostat.Silo;

/// <summary>A node of a cluster.</summary>
public static partial class SiloNode
{
    private static readonly TimeSpan HandOverTime = TimeSpan.FromSeconds(25);
    private static readonly TimeSpan HealthPeriod = TimeSpan.FromSeconds(5);

    /// <summary>Computes until <paramref name="stop"/>, a signal to stop; then checkpoints, hands its runs over and returns.</summary>
    /// <exception cref="InvalidSettingsException">The settings cannot work.</exception>
    /// <exception cref="HostFailedException">The node cannot join the cluster.</exception>
    public static async Task RunAsync(HostSettings settings, CancellationToken stop)
    {
        settings.Validate();
        if (settings.Cluster is null)
        {
            throw new InvalidSettingsException(
                "A silo needs its cluster's storage. Give --cluster CONNECTION_STRING, or set THERMOSTAT_CLUSTER.");
        }

        using var stopping = CancellationTokenSource.CreateLinkedTokenSource(stop);
        using var signals = new StopSignals(Stop);
        using var claims = new PortClaims();
        if (await TryJoinAsync(settings, claims, stopping.Token) is not { } host)
        {
            return;
        }

        ILogger logger = LoggerOf(host);
        await ShowHealthAsync(settings.HealthFile, logger, stopping.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        LogLeaving(logger);
        await HostRecipe.StopAsync(host, HandOverTime);

        void Stop(PosixSignalContext signal)
        {
            signal.Cancel = true;
            stopping.Cancel();
        }
    }

    /// <summary>Null if the node was stopped before it had joined.</summary>
    private static async Task<IHost?> TryJoinAsync(HostSettings settings, PortClaims claims, CancellationToken stop)
    {
        var cluster = new AzureCluster(settings);
        var tls = MutualTls.From(settings);
        if (tls is null && !IPAddress.IsLoopback(IPAddress.Parse(settings.Listen)))
        {
            Logs.TryWriteError(
                $"Warning: this silo listens on {settings.Listen} without TLS. "
                + "Whoever can reach its ports can read, start and delete sweeps. "
                + "Give --tls-certificate and --tls-authority, unless the network is closed to others.");
        }

        try
        {
            await cluster.RequireReachableAsync(stop);
            string?[] warnings = [tls?.Warning, await cluster.SoftDeleteWarningAsync(stop)];
            Array.ForEach([.. warnings.OfType<string>()], warning => Logs.TryWriteError($"Warning: {warning}"));
            return await Ports.RetryIfTakenAsync(() => JoinAsync(settings, NodeEndpoints.Choose(settings, claims), cluster, tls, stop));
        }
        catch (Exception) when (stop.IsCancellationRequested)
        {
            return null;
        }
        catch (Exception error) when (error is not (InvalidSettingsException or HostFailedException))
        {
            throw new HostFailedException(
                $"The silo cannot join the cluster ({ErrorText.RootCause(error)}). "
                + "Check that it can reach the storage and the other silos, and that all have the same TLS settings.");
        }
    }

    private static async Task<IHost> JoinAsync(
        HostSettings settings, NodeEndpoints endpoints, AzureCluster cluster, MutualTls? tls, CancellationToken stop)
    {
        IHost host = await HostRecipe.StartAsync("silo", settings.Dashboard, builder =>
        {
            builder.LogAsNode();
            builder.Services.AddHostedService<LoopbackCheck>();
            builder.UseOrleans(silo =>
            {
                cluster.Configure(silo);
                silo.Configure<EndpointOptions>(endpoints.Configure);
                silo.Services.AddSingleton<IFatalErrorHandler>(new Eviction(endpoints));

                AddDashboardIfAsked(silo, settings);
                silo.AddThermostatGrains(new GrainOptions(endpoints.Name, settings.Threads, Embedded: false));
                if (tls is not null)
                {
                    silo.UseTls(tls.Configure);
                }
            });
        }, stop);
        ILogger logger = LoggerOf(host);
        LogReady(logger, endpoints.Name, settings.ClusterId, settings.Threads, endpoints.Advertised, endpoints.GatewayPort);
        return host;
    }

    /// <summary>A silo with the dashboard reports to its grain every second. One without must not be given that grain.</summary>
    private static void AddDashboardIfAsked(ISiloBuilder silo, HostSettings settings)
    {
        if (settings.Dashboard is not null)
        {
            silo.AddDashboard();
            return;
        }

        silo.Services.PostConfigure<GrainTypeOptions>(grains =>
            grains.Classes.RemoveWhere(grain => grain.Assembly == typeof(DashboardOptions).Assembly));
    }

    /// <summary>Waits for the stop. A node that is declared dead exits, so one that touches the file is a member.</summary>
    private static async Task ShowHealthAsync(string? file, ILogger logger, CancellationToken stop)
    {
        while (file is not null)
        {
            try
            {
                await File.WriteAllBytesAsync(file, "\n"u8.ToArray(), stop);
            }
            catch (Exception error) when (error is IOException or UnauthorizedAccessException)
            {
                LogNoHealthFile(logger, error.Message);
            }

            await Task.Delay(HealthPeriod, stop);
        }

        await Task.Delay(Timeout.Infinite, stop);
    }

    private static ILogger LoggerOf(IHost host) => host.Services.GetRequiredService<ILoggerFactory>().CreateLogger(typeof(SiloNode));

    [LoggerMessage(LogLevel.Information,
        "Silo {Silo} is ready in cluster '{Cluster}' with {Threads} compute threads; clients reach it at {Address}:{Port}.")]
    private static partial void LogReady(ILogger logger, string silo, string cluster, int threads, IPAddress address, int port);

    [LoggerMessage(LogLevel.Information, "Checkpointing and handing the runs over.")]
    private static partial void LogLeaving(ILogger logger);

    [LoggerMessage(LogLevel.Warning, "The health file cannot be written: {Cause}")]
    private static partial void LogNoHealthFile(ILogger logger, string cause);
}
