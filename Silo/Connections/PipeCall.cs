using System.IO.Pipes;
using System.Text.Json;
using OrleansThermostat.Grains.Interfaces.Sweeps;
using OrleansThermostat.Silo.Hosting;

namespace OrleansThermostat.Silo.Connections;

/// <summary>One connection to a <see cref="PipeServer"/>: a line with the request, empty lines while it works, and the reply.</summary>
internal sealed class PipeCall : IDisposable
{
    private static readonly TimeSpan ConnectDeadline = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan SilenceDeadline = TimeSpan.FromSeconds(10);

    private readonly NamedPipeClientStream _stream;
    private readonly StreamReader _reader;

    private PipeCall(NamedPipeClientStream stream) => (_stream, _reader) = (stream, new StreamReader(stream));

    public static async Task<PipeCall> ConnectAsync(string pipe, CancellationToken cancellation)
    {
        var stream = new NamedPipeClientStream(".", pipe, PipeDirection.InOut, PipeOptions.Asynchronous | PipeOptions.CurrentUserOnly);
        try
        {
            await stream.ConnectAsync(ConnectDeadline, cancellation);
            return new PipeCall(stream);
        }
        catch
        {
            await stream.DisposeAsync();
            throw;
        }
    }

    public async Task<T> AskAsync<T>(PipeRequest request, CancellationToken cancellation)
    {
        // A large study fills the pipe, which a suspended server does not empty.
        byte[] bytes = [.. JsonSerializer.SerializeToUtf8Bytes(request, ExactJson.Options), (byte)'\n'];
        await _stream.WriteAsync(bytes, cancellation).AsTask().WaitAsync(SilenceDeadline, cancellation);
        string? line;
        do
        {
            line = await _reader.ReadLineAsync(cancellation).AsTask().WaitAsync(SilenceDeadline, cancellation);
        }
        while (line == "");

        string json = line ?? throw new EndOfStreamException("It has closed the pipe.");
        return Parse<T>(json) switch
        {
            { Refusal: { } refusal } => throw new SweepRefusedException(refusal),
            { StoreFailure: { } failure } => throw new HostFailedException(failure),
            var reply => reply.Result!,
        };
    }

    public void Dispose() => _reader.Dispose();

    /// <summary>A process that dies while it answers leaves a part of a line.</summary>
    private static PipeReply<T> Parse<T>(string json)
    {
        try
        {
            return JsonSerializer.Deserialize<PipeReply<T>>(json, ExactJson.Options)!;
        }
        catch (JsonException)
        {
            throw new EndOfStreamException("Its reply is incomplete.");
        }
    }
}

/// <summary>A method of <see cref="ISweepGrain"/> with its arguments in JSON, or one of the requests that are named here.</summary>
internal sealed record PipeRequest(string? Sweep, string Method, string[] Arguments)
{
    /// <summary>Keeps a sweep running while the connection lasts. <see cref="Leave"/> ends that, and so does the caller's death.</summary>
    public const string Attend = nameof(Attend);

    /// <summary>It is answered when the sweep has checkpointed, or at once if another command attends it too.</summary>
    public const string Leave = nameof(Leave);

    public static PipeRequest List { get; } = new(Sweep: null, "ListAsync", []);

    /// <summary>The answer is a list of one, since a version that takes no guests answers with its sweeps.</summary>
    public static PipeRequest Build { get; } = new(Sweep: null, nameof(Build), []);
}

/// <summary>A result, or the message of a <see cref="SweepRefusedException"/> or of a failure that is not worth repeating.</summary>
internal sealed record PipeReply<T>(T? Result, string? Refusal = null, string? StoreFailure = null);
