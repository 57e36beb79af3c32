using System.IO.Pipes;
using System.Reflection;
using System.Text.Json;
using OrleansThermostat.Grains.Interfaces.Sweeps;
using OrleansThermostat.Grains.Storage;
using OrleansThermostat.Silo.Hosting;
using OrleansThermostat.Silo.Sharing;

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
    private readonly Attendance _attendance;
    private readonly Task _accepting;

    public PipeServer(string pipe, ILink link, Attendance attendance)
    {
        (_pipe, _link, _attendance) = (pipe, link, attendance);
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
            if (await reader.ReadLineAsync() is { } line)
            {
                PipeRequest request = JsonSerializer.Deserialize<PipeRequest>(line, ExactJson.Options)!;
                await (request is { Method: PipeRequest.Attend, Sweep: { } sweep }
                    ? HostAsync(sweep, stream, reader)
                    : ReplyAsync(stream, AnswerAsync(request)));
            }
        }
    }

    /// <summary>Keeps a guest's sweep running until the guest says that it leaves, or its end of the pipe closes.</summary>
    private async Task HostAsync(string sweep, Stream stream, StreamReader reader)
    {
        async Task<object?> LeaveAsync()
        {
            await _attendance.LeaveAsync(sweep);
            return null;
        }

        CancellationToken closing = _closing.Token;
        _attendance.Enter(sweep);
        try
        {
            await ReplyAsync(stream, Task.FromResult<object?>(null));
            await reader.ReadLineAsync(closing);
        }
        catch (IOException)
        {
            // The guest has died, which is another way to leave.
        }

        await ReplyAsync(stream, LeaveAsync());
    }

    private async Task<object?> AnswerAsync(PipeRequest request) => request switch
    {
        { Sweep: { } name } => await _link.CallAsync(name, sweep => InvokeAsync(sweep, request), CancellationToken.None),
        _ when request.Method == PipeRequest.Build.Method => new[] { Invitation.OwnBuild },
        _ => await _link.ListAsync(CancellationToken.None),
    };

    private static async Task ReplyAsync(Stream stream, Task<object?> answer)
    {
        Task<PipeReply<object>> reply = OutcomeOfAsync(answer);
        while (!await reply.EndsWithinAsync(HeartbeatPeriod, CancellationToken.None))
        {
            stream.WriteByte((byte)'\n');
        }

        await JsonSerializer.SerializeAsync(stream, await reply, ExactJson.Options);
        stream.WriteByte((byte)'\n');
    }

    private static async Task<PipeReply<object>> OutcomeOfAsync(Task<object?> answer)
    {
        try
        {
            return new(await answer);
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
