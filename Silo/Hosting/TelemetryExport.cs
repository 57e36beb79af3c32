using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using OpenTelemetry.Logs;
using OpenTelemetry.Metrics;
using OpenTelemetry.Resources;
using OpenTelemetry.Trace;
using OrleansThermostat.Grains;

namespace OrleansThermostat.Silo.Hosting;

/// <summary>Sends each signal over OTLP if the standard OTEL_* variables give it an endpoint, and otherwise loads nothing.</summary>
internal static class TelemetryExport
{
    public static void AddTelemetry(this IHostApplicationBuilder builder, string role)
    {
        (bool metrics, bool traces, bool logs) = (IsOn("METRICS"), IsOn("TRACES"), IsOn("LOGS"));
        if (metrics || traces || logs)
        {
            Export(builder.Services, role, metrics, traces, logs);
        }

        bool IsOn(string signal) =>
            !(IsEmpty("OTEL_EXPORTER_OTLP_ENDPOINT") && IsEmpty($"OTEL_EXPORTER_OTLP_{signal}_ENDPOINT"))
            && !Is($"OTEL_{signal}_EXPORTER", "none") && !Is("OTEL_SDK_DISABLED", "true");

        bool IsEmpty(string variable) => string.IsNullOrWhiteSpace(builder.Configuration[variable]);

        bool Is(string variable, string value) => value.Equals(builder.Configuration[variable], StringComparison.OrdinalIgnoreCase);
    }

    private static void Export(IServiceCollection services, string role, bool metrics, bool traces, bool logs)
    {
        // The environment comes last, so that OTEL_SERVICE_NAME wins.
        var telemetry = services.AddOpenTelemetry()
            .ConfigureResource(resource => resource.AddService($"thermostat-{role}").AddEnvironmentVariableDetector());
        if (metrics)
        {
            telemetry.WithMetrics(meters => meters.AddMeter(Telemetry.Name, "Microsoft.Orleans", "System.Runtime").AddOtlpExporter());
        }

        if (traces)
        {
            telemetry.WithTracing(spans => spans.AddSource(Telemetry.Name).AddOtlpExporter());
        }

        if (logs)
        {
            telemetry.WithLogging(records => records.AddOtlpExporter(), options => options.IncludeFormattedMessage = true);
        }
    }
}
