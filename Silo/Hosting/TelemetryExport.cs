using System.Globalization;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using OpenTelemetry;
using OpenTelemetry.Logs;
using OpenTelemetry.Metrics;
using OpenTelemetry.Resources;
using OpenTelemetry.Trace;
using OrleansThermostat.Grains;

namespace OrleansThermostat.Silo.Hosting;

/// <summary>Sends each signal over OTLP if the standard OTEL_* variables give it an endpoint, and otherwise loads nothing.</summary>
/// <remarks>It has services of its own, so that settings which the exporter refuses cannot stop the host.</remarks>
internal sealed class TelemetryExport(IConfiguration configuration, ServiceProvider services, ExportFailures failures)
{
    /// <summary>How long a process that ends waits for its collector, unless OTEL_EXPORTER_OTLP_TIMEOUT says otherwise.</summary>
    private const int LastExportMilliseconds = 2000;

    public static void AddTo(IHostApplicationBuilder builder, string role)
    {
        (bool metrics, bool traces, bool logs) = (IsOn("METRICS"), IsOn("TRACES"), IsOn("LOGS"));
        if (metrics || traces || logs)
        {
            Export(builder, role, metrics, traces, logs);
        }

        bool IsOn(string signal) =>
            !(IsEmpty("OTEL_EXPORTER_OTLP_ENDPOINT") && IsEmpty($"OTEL_EXPORTER_OTLP_{signal}_ENDPOINT"))
            && !Is($"OTEL_{signal}_EXPORTER", "none") && !Is("OTEL_SDK_DISABLED", "true");

        bool IsEmpty(string variable) => string.IsNullOrWhiteSpace(builder.Configuration[variable]);

        bool Is(string variable, string value) => value.Equals(builder.Configuration[variable], StringComparison.OrdinalIgnoreCase);
    }

    /// <summary>Sends what is left of the signals side by side. Disposing would wait for each in turn, five seconds or more.</summary>
    public async Task FinishAsync()
    {
        int patience = int.TryParse(configuration["OTEL_EXPORTER_OTLP_TIMEOUT"], CultureInfo.InvariantCulture, out int given) && given > 0
            ? given
            : LastExportMilliseconds;
        Action[] shutdowns =
        [
            () => services.GetRequiredService<MeterProvider>().Shutdown(patience),
            () => services.GetRequiredService<TracerProvider>().Shutdown(patience),
            () => services.GetRequiredService<LoggerProvider>().Shutdown(patience),
        ];
        await Task.WhenAll(shutdowns.Select(shutdown => Task.Factory.StartNew(shutdown, TaskCreationOptions.LongRunning)));
        await services.DisposeAsync();
        failures.Dispose();
    }

    /// <summary>Only UseOtlpExporter reads the signals' own variables. It exports all three, so one that is off gets no source.</summary>
    private static void Export(IHostApplicationBuilder builder, string role, bool metrics, bool traces, bool logs)
    {
        var failures = new ExportFailures(builder.Configuration);
        try
        {
            // The environment comes last, so that OTEL_SERVICE_NAME wins.
            ServiceProvider services = new ServiceCollection().AddSingleton<IConfiguration>(builder.Configuration).AddOpenTelemetry()
                .ConfigureResource(resource => resource.AddService($"thermostat-{role}").AddEnvironmentVariableDetector())
                .WithMetrics(meters => meters.AddMeter(metrics ? [Telemetry.Name, "Microsoft.Orleans", "System.Runtime"] : []))
                .WithTracing(spans => spans.AddSource(traces ? [Telemetry.Name] : []))
                .WithLogging(configureBuilder: null, options => options.IncludeFormattedMessage = true)
                .UseOtlpExporter().Services.BuildServiceProvider();
            Array.ForEach([typeof(MeterProvider), typeof(TracerProvider), typeof(LoggerProvider)], signal => services.GetService(signal));
            if (logs)
            {
                builder.Logging.AddProvider(services.GetRequiredService<ILoggerProvider>());
            }

            builder.Services.AddSingleton(new TelemetryExport(builder.Configuration, services, failures));
        }
        catch (Exception refusal) when (refusal is not OutOfMemoryException)
        {
            ExportFailures.Tell(ErrorText.RootCause(refusal), "Check OTEL_EXPORTER_OTLP_TIMEOUT, _HEADERS and _ENDPOINT.");
            failures.Dispose();
        }
    }
}
