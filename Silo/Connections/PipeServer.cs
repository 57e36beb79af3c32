using System.IO.Pipes;
using System.Reflection;
using System.Text.Json;
using OrleansThermostat.Grains.Interfaces.Sweeps;
using OrleansThermostat.Grains.Storage;
using OrleansThermostat.Silo.Hosting;

namespace OrleansThermostat.Silo.Connections;

/// <summary>Serves the <see cref="PipeLink"/>s of the same user's other terminals.</summary>
internal sealed class PipeServer : IAsyncDisposable
{
    private static readonly TimeSpan HeartbeatPeriod = TimeSpan.FromSeconds(1);

    /// <summary>A pause ends the command that computes, which should not leave before it has said so to the terminal that asked.</summary>
    private static readonly TimeSpan FarewellTime = TimeSpan.FromSeconds(5);

    private readonly CancellationTokenSource _closing = new();
    private readonly List<Task> _calls = [];
    private readonly string _pipe;
    private readonly ILink _link;
    private readonly Task _accepting;

    public PipeServer(string pipe, ILink link)
    {
        (_pipe, _link) = (pipe, link);
        _accepting = AcceptAsync(Listen());
    }

    public async ValueTask DisposeAsync()
    {
        await _closing.CancelAsync();
        await _accepting.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await Task.WhenAll(_calls).EndsWithinAsync(FarewellTime, CancellationToken.None);
        _closing.Dispose();
    }

    private NamedPipeServerStream Listen() => new(
        _pipe, PipeDirection.InOut, NamedPipeServerStream.MaxAllowedServerInstances, PipeTransmissionMode.Byte,
        PipeOptions.Asynchronous | PipeOptions.CurrentUserOnly);

    private async Task AcceptAsync(NamedPipeServerStream listening)
    {
        while (!_closing.IsCancellationRequested)
        {
            NamedPipeServerStream stream = listening;
            await stream.WaitForConnectionAsync(_closing.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            listening = Listen();
            _calls.RemoveAll(call => call.IsCompleted);
            _calls.Add(ServeAsync(stream));
        }

        await listening.DisposeAsync();
    }

    /// <summary>In an outage the pipe closes without a reply, and the client tries again.</summary>
    private async Task ServeAsync(NamedPipeServerStream stream)
    {
        await using (stream)
        {
            using var reader = new StreamReader(stream);
            if (await reader.ReadLineAsync() is not { } request)
            {
                return;
            }

            Task<PipeReply<object>> reply = ReplyAsync(JsonSerializer.Deserialize<PipeRequest>(request, ExactJson.Options)!);
            while (!await reply.EndsWithinAsync(HeartbeatPeriod, CancellationToken.None))
            {
                stream.WriteByte((byte)'\n');
            }

            await JsonSerializer.SerializeAsync(stream, await reply, ExactJson.Options);
        }
    }

    private async Task<PipeReply<object>> ReplyAsync(PipeRequest request)
    {
        try
        {
            return new(request.Sweep is null
                ? await _link.ListAsync(CancellationToken.None)
                : await _link.CallAsync(request.Sweep, sweep => InvokeAsync(sweep, request), CancellationToken.None));
        }
        catch (SweepRefusedException refusal)
        {
            return new(null, Refusal: refusal.Message);
        }
        catch (StoreFailedException failure)
        {
            return new(null, StoreFailure: failure.Message);
        }
        catch (Exception error) when (SweepConnection.WhyNotToRepeat(error) is { } reason)
        {
            return new(null, StoreFailure: reason);
        }
    }

    private static async Task<object?> InvokeAsync(ISweepGrain sweep, PipeRequest request)
    {
        MethodInfo method = typeof(ISweepGrain).GetMethod(request.Method)!;
        object?[] arguments =
            [.. method.GetParameters().Zip(
                request.Arguments, (parameter, json) => JsonSerializer.Deserialize(json, parameter.ParameterType, ExactJson.Options))];
        var call = (Task)method.Invoke(sweep, arguments)!;
        await call;
        return method.ReturnType.GetProperty(nameof(Task<>.Result))?.GetValue(call);
    }
}
