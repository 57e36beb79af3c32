using System.Diagnostics;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using OrleansThermostat.Grains;
using OrleansThermostat.Silo.Hosting;

namespace OrleansThermostat.Silo.Connections;

/// <summary>A started host through which grains are called, with the command's root span, which lives as long as its exporter.</summary>
internal sealed class Link : IAsyncDisposable
{
    private static readonly TimeSpan StopTime = TimeSpan.FromSeconds(25);

    private readonly IHost _host;
    private readonly Activity? _span;

    public Link(IHost host, string command)
    {
        _host = host;
        _span = Telemetry.Source.StartActivity($"thermostat {command}", ActivityKind.Client);
        Grains = host.Services.GetRequiredService<IGrainFactory>();
    }

    public IGrainFactory Grains { get; }

    public string? TraceParent => _span?.Id;

    public async ValueTask DisposeAsync()
    {
        _span?.Dispose();
        await HostRecipe.StopAsync(_host, StopTime);
    }
}

/// <summary>A way to the grains.</summary>
internal interface IRoute : IAsyncDisposable
{
    /// <summary>How long calls may fail before the command gives up.</summary>
    TimeSpan Patience { get; }

    /// <summary>The link for the next call, which need not be the last one's.</summary>
    Task<Link> LinkAsync(CancellationToken cancellation);

    /// <summary>What to tell the user when the patience is used up.</summary>
    string Explain(string cause);
}
