using OrleansThermostat.Cluster.Tests.Rig;
using OrleansThermostat.Harness;

namespace OrleansThermostat.Cluster.Tests;

[Trait("Stage", "2")]
public sealed class TelemetryTests : IDisposable
{
    private readonly Workspace _workspace = new() { Environment = { ["OTEL_EXPORTER_OTLP_PROTOCOL"] = "http/protobuf" } };

    public void Dispose() => _workspace.Dispose();

    [Fact]
    public async Task Signals_GoToTheirOwnEndpointsOrNowhere()
    {
        using var collector = new Collector();
        _workspace.Environment["OTEL_EXPORTER_OTLP_ENDPOINT"] = $"http://127.0.0.1:{collector.Port}";
        _workspace.Environment["OTEL_EXPORTER_OTLP_TRACES_ENDPOINT"] = $"http://127.0.0.1:{collector.Port}/my/spans";
        _workspace.Environment["OTEL_LOGS_EXPORTER"] = "none";
        _workspace.Environment["OTEL_EXPORTER_OTLP_TIMEOUT"] = "60000";

        Outcome outcome = await _workspace.RunAsync("run", "--temperatures", "20", "--replicas", "1", "--cycles", "1");

        Assert.DoesNotContain("Telemetry", outcome.Expect(0).Error);
        Assert.Equal(["/my/spans", "/v1/metrics"], collector.Paths);
    }

    [Theory]
    [InlineData("OTEL_EXPORTER_OTLP_TIMEOUT", "0", "OTEL_EXPORTER_OTLP_TIMEOUT")]
    [InlineData("OTEL_EXPORTER_OTLP_HEADERS", "Bearer hunter2", "_HEADERS")]
    [InlineData("OTEL_EXPORTER_OTLP_PROTOCOL", "grpc", "http/protobuf")]
    public async Task Settings_ThatCannotWork_StopNothing_AndAreNamedOnce(string variable, string value, string remedy)
    {
        using var collector = new Collector();
        _workspace.Environment["OTEL_EXPORTER_OTLP_ENDPOINT"] = $"http://127.0.0.1:{collector.Port}";
        _workspace.Environment[variable] = value;

        string said = (await _workspace.RunAsync("run", "--temperatures", "20", "--replicas", "1", "--cycles", "1")).Expect(0).Error;

        Assert.Contains(remedy, Assert.Single(said.Split('\n'), line => line.StartsWith("Telemetry cannot", StringComparison.Ordinal)));
        Assert.DoesNotContain("hunter2", said);
    }

    /// <summary>The collector would keep each signal for the exporter's ten seconds, one after the other.</summary>
    [Fact]
    public async Task Command_WhoseCollectorHangs_DoesNotWaitForItsExportsToTimeOut()
    {
        using var collector = new Collector { Hangs = true };
        _workspace.Environment["OTEL_EXPORTER_OTLP_ENDPOINT"] = $"http://127.0.0.1:{collector.Port}";

        ChildProcess list = _workspace.Start("list");
        await Wait.UntilAsync("an export", () => collector.Paths.Any() || list.HasExited);

        (await list.ExitAsync(TimeSpan.FromSeconds(9))).Expect(0);
    }
}
