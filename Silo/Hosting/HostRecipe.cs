using System.Net;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Orleans.Dashboard;

namespace OrleansThermostat.Silo.Hosting;

/// <summary>What every host of this product has in common: configuration, the wire format, telemetry, and perhaps the dashboard.</summary>
internal static class HostRecipe
{
    /// <summary>Builds a host and starts it, or disposes of it if that fails.</summary>
    /// <param name="role">What the process is, in its telemetry.</param>
    /// <param name="dashboard">The dashboard's port, or null.</param>
    /// <param name="configure">Adds Orleans and the logging.</param>
    /// <param name="cancellation">Gives up the start.</param>
    public static async Task<IHost> StartAsync(
        string role, int? dashboard, Action<IHostApplicationBuilder> configure, CancellationToken cancellation)
    {
        IHost host = dashboard is { } port ? WithDashboard(port, Configure) : Plain(Configure);
        try
        {
            await host.StartAsync(cancellation);
            return host;
        }
        catch
        {
            await StopAsync(host, TimeSpan.FromSeconds(2));
            throw;
        }

        void Configure(IHostApplicationBuilder builder)
        {
            builder.Configuration.AddConfiguration(Configuration.Load());
            builder.Services.AddSingleton<IHostLifetime, NoSignals>();
            builder.Services.AddPhysicsCodec();
            TelemetryExport.AddTo(builder, role);
            configure(builder);
        }
    }

    /// <summary>Stops and disposes of a host. What it could not finish in time is covered by checkpoints, as after a kill.</summary>
    public static async Task StopAsync(IHost host, TimeSpan patience)
    {
        using var deadline = new CancellationTokenSource(patience);
        await host.StopAsync(deadline.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await (host.Services.GetService<TelemetryExport>()?.FinishAsync() ?? Task.CompletedTask);
        await ((IAsyncDisposable)host).DisposeAsync().AsTask().ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    private static IHost Plain(Action<IHostApplicationBuilder> configure)
    {
        HostApplicationBuilder builder = Host.CreateEmptyApplicationBuilder(new());
        configure(builder);
        return builder.Build();
    }

    private static WebApplication WithDashboard(int port, Action<IHostApplicationBuilder> configure)
    {
        if (!Ports.IsFree(IPAddress.Loopback, port))
        {
            throw new InvalidSettingsException($"Port {port} is in use. Give --dashboard another.");
        }

        WebApplicationBuilder builder = WebApplication.CreateEmptyBuilder(new());
        builder.WebHost.UseKestrelCore().ConfigureKestrel(server => server.Listen(IPAddress.Loopback, port));
        builder.Services.AddRouting();
        configure(builder);
        WebApplication application = builder.Build();
        application.MapOrleansDashboard();
        return application;
    }

    /// <summary>Leaves Ctrl-C and SIGTERM to whoever started the host.</summary>
    private sealed class NoSignals : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
