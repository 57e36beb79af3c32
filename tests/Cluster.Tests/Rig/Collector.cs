using System.Collections.Concurrent;
using System.Net;
using Google.Protobuf;

namespace OrleansThermostat.Cluster.Tests.Rig;

/// <summary>Receives OTLP over HTTP on loopback. The field numbers are those of opentelemetry-proto.</summary>
internal sealed class Collector : IDisposable
{
    private readonly HttpListener _listener = new();
    private readonly ConcurrentQueue<(string Path, ByteString Body)> _requests = new();

    public Collector()
    {
        _listener.Prefixes.Add($"http://127.0.0.1:{Port}/");
        _listener.Start();
        _ = ServeAsync();
    }

    public int Port { get; } = Azurite.FreePort();

    /// <summary>Whether it takes requests and never answers.</summary>
    public bool Hangs { get; init; }

    public IEnumerable<string> Paths => _requests.Select(request => request.Path).Distinct().Order();

    public IEnumerable<string> MetricNames => Items("/v1/metrics").Select(metric => Field(metric, 1).ToStringUtf8()).Distinct();

    public IEnumerable<Span> Spans => Items("/v1/traces").Select(span =>
        new Span(Trace: Field(span, 1), Id: Field(span, 2), Parent: Field(span, 4), Name: Field(span, 5).ToStringUtf8()));

    public IEnumerable<string> Logs => Items("/v1/logs").Select(log => Field(Field(log, 5), 1).ToStringUtf8());

    /// <summary>All that was received, as text.</summary>
    public string Everything => string.Concat(_requests.Select(request => request.Body.ToStringUtf8()));

    public void Dispose() => _listener.Close();

    private static ByteString Field(ByteString message, int number) => Fields(message, number).FirstOrDefault(ByteString.Empty);

    private static IEnumerable<ByteString> Fields(ByteString message, int number)
    {
        using var input = new CodedInputStream(message.ToByteArray());
        for (uint tag; (tag = input.ReadTag()) != 0;)
        {
            if (WireFormat.GetTagFieldNumber(tag) == number)
            {
                yield return input.ReadBytes();
            }
            else
            {
                input.SkipLastField();
            }
        }
    }

    /// <summary>Every signal nests its items in scopes, and those in resources.</summary>
    private IEnumerable<ByteString> Items(string path) =>
        from request in _requests
        where request.Path == path
        from resource in Fields(request.Body, 1)
        from scope in Fields(resource, 2)
        from item in Fields(scope, 2)
        select item;

    private async Task ServeAsync()
    {
        while (_listener.IsListening)
        {
            HttpListenerContext context = await _listener.GetContextAsync().ConfigureAwait(false);
            _requests.Enqueue(
                (context.Request.Url!.AbsolutePath, await ByteString.FromStreamAsync(context.Request.InputStream).ConfigureAwait(false)));
            if (!Hangs)
            {
                // An export on a connection that the listener has given up as idle would be lost.
                context.Response.KeepAlive = false;
                context.Response.Close();
            }
        }
    }

    internal sealed record Span(ByteString Trace, ByteString Id, ByteString Parent, string Name);
}
