using System.Diagnostics.CodeAnalysis;
using System.IO.Pipes;
using System.Net.Sockets;
using System.Reflection;
using System.Text.Json;
using OrleansThermostat.Grains.Interfaces.Sweeps;
using OrleansThermostat.Grains.Storage;
using OrleansThermostat.Silo.Embedded;
using OrleansThermostat.Silo.Hosting;

namespace OrleansThermostat.Silo.Connections;

/// <summary>
/// A second terminal's link to the process that computes in an embedded store, whose <see cref="PipeServer"/> calls the grains.
/// </summary>
/// <remarks>
/// An Orleans client would take a second to start, and its gateway would be open to every user of the machine.
/// A call is one connection: a line with the request, empty lines while the server works, and a line with the reply.
/// </remarks>
internal sealed class PipeLink(string pipe) : ILink
{
    private static readonly TimeSpan ConnectDeadline = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan SilenceDeadline = TimeSpan.FromSeconds(10);

    /// <summary>It does not from another machine, for another user, or where jobs have temporary folders of their own.</summary>
    public static async Task<bool> ReachesAsync(StoreOwner owner, CancellationToken cancellation)
    {
        if (owner.Name.Machine != Environment.MachineName || owner.Pipe == "" || !(OperatingSystem.IsWindows() || File.Exists(owner.Pipe)))
        {
            return false;
        }

        try
        {
            await (await ConnectAsync(owner.Pipe, cancellation)).DisposeAsync();
            return true;
        }
        catch (Exception error) when (error is TimeoutException or IOException or SocketException or UnauthorizedAccessException)
        {
            return false;
        }
    }

    public Task<string[]> ListAsync(CancellationToken cancellation) =>
        SendAsync<string[]>(new PipeRequest(Sweep: null, nameof(ListAsync), []), cancellation);

    public Task<T> CallAsync<T>(string name, Func<ISweepGrain, Task<T>> call, CancellationToken cancellation)
    {
        ISweepGrain sweep = DispatchProxy.Create<ISweepGrain, Proxy>();
        ((Proxy)sweep).Send = (method, arguments) =>
        {
            var request = new PipeRequest(
                name, method.Name, [.. arguments.Select(argument => JsonSerializer.Serialize(argument, ExactJson.Options))]);
            return typeof(PipeLink).GetMethod(nameof(SendAsync))!
                .MakeGenericMethod(method.ReturnType.GenericTypeArguments.FirstOrDefault(typeof(object)))
                .Invoke(this, [request, cancellation]);
        };
        return call(sweep);
    }

    public async Task<T> SendAsync<T>(PipeRequest request, CancellationToken cancellation)
    {
        await using NamedPipeClientStream stream = await ConnectAsync(pipe, cancellation);
        await JsonSerializer.SerializeAsync(stream, request, ExactJson.Options, cancellation);
        await stream.WriteAsync("\n"u8.ToArray(), cancellation);
        using var reader = new StreamReader(stream);
        string? line;
        do
        {
            line = await reader.ReadLineAsync(cancellation).AsTask().WaitAsync(SilenceDeadline, cancellation);
        }
        while (line == "");

        string json = line ?? throw new EndOfStreamException("It has closed the pipe.");
        return JsonSerializer.Deserialize<PipeReply<T>>(json, ExactJson.Options) switch
        {
            { Refusal: { } refusal } => throw new SweepRefusedException(refusal),
            { StoreFailure: { } failure } => throw new HostFailedException(failure),
            var reply => reply!.Result!,
        };
    }

    private static async Task<NamedPipeClientStream> ConnectAsync(string pipe, CancellationToken cancellation)
    {
        var stream = new NamedPipeClientStream(".", pipe, PipeDirection.InOut, PipeOptions.Asynchronous | PipeOptions.CurrentUserOnly);
        try
        {
            await stream.ConnectAsync(ConnectDeadline, cancellation);
            return stream;
        }
        catch
        {
            await stream.DisposeAsync();
            throw;
        }
    }

    [SuppressMessage("Performance", "CA1852", Justification = "The runtime derives the proxy from it.")]
    private class Proxy : DispatchProxy
    {
        public Func<MethodInfo, object?[], object?>? Send { get; set; }

        protected override object? Invoke(MethodInfo? targetMethod, object?[]? args) => Send!(targetMethod!, args ?? []);
    }
}

/// <summary>A method of <see cref="ISweepGrain"/> with its arguments in JSON, or without a sweep, the request for the list.</summary>
internal sealed record PipeRequest(string? Sweep, string Method, string[] Arguments);

/// <summary>A result, or the message of a <see cref="SweepRefusedException"/> or a <see cref="StoreFailedException"/>.</summary>
internal sealed record PipeReply<T>(T? Result, string? Refusal = null, string? StoreFailure = null);
