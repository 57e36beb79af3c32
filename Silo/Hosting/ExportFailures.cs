using System.Diagnostics.Tracing;
using Microsoft.Extensions.Configuration;

namespace OrleansThermostat.Silo.Hosting;

/// <summary>Says once in a process why telemetry does not reach its collector, which the exporter tells only a listener.</summary>
internal sealed class ExportFailures(IConfiguration configuration) : EventListener
{
    private const string Exporter = "OpenTelemetry-Exporter-OpenTelemetryProtocol";

    private static int _told;

    public static void Tell(string cause, string remedy)
    {
        if (Interlocked.Exchange(ref _told, 1) == 0)
        {
            Logs.TryWriteError($"Telemetry cannot be sent ({cause.Split('\n')[0].TrimEnd('.', '\r')}). {remedy} The work goes on.");
        }
    }

    protected override void OnEventSourceCreated(EventSource eventSource)
    {
        if (eventSource.Name == Exporter)
        {
            EnableEvents(eventSource, EventLevel.Warning);
        }
    }

    protected override void OnEventWritten(EventWrittenEventArgs eventData)
    {
        // Counters reach every listener. A value that cannot be parsed only gets its default, and may be a secret.
        if (eventData is { EventSource.Name: Exporter, EventName: not ("EventCounters" or "InvalidConfigurationValue") })
        {
            Tell(
                eventData.Payload is [_, .., string { Length: > 0 } cause] ? cause : $"{eventData.EventName}",
                configuration["OTEL_EXPORTER_OTLP_PROTOCOL"] == "http/protobuf"
                    ? "Check the collector's address; its port for HTTP is usually 4318."
                    : "It is sent by gRPC, usually to port 4317. Port 4318 needs OTEL_EXPORTER_OTLP_PROTOCOL=http/protobuf.");
        }
    }
}
