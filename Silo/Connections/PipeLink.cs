using System.Diagnostics.CodeAnalysis;
using System.Net.Sockets;
using System.Reflection;
using System.Text.Json;
using OrleansThermostat.Grains.Interfaces.Sweeps;
using OrleansThermostat.Silo.Embedded;
using OrleansThermostat.Silo.Hosting;
using OrleansThermostat.Silo.Sharing;

namespace OrleansThermostat.Silo.Connections;

/// <summary>
/// A second terminal's link to the process that computes in an embedded store, whose <see cref="PipeServer"/> calls the grains.
/// </summary>
/// <remarks>An Orleans client would take a second to start, and its gateway would be open to every user of the machine.</remarks>
internal sealed class PipeLink(string pipe) : ILink, IDisposable
{
    private readonly List<(string Sweep, PipeCall Call)> _attended = [];
    private bool? _isOwnBuild;

    /// <summary>Whether a call has gone unanswered, so that the process may be gone.</summary>
    public bool HasFailed { get; private set; }

    /// <summary>It does not from another machine, for another user, or where jobs have temporary folders of their own.</summary>
    /// <param name="owner">The process that computes.</param>
    /// <param name="asGuest">Whether it is to run this process's sweep. Another build would misread the study or change its bits.</param>
    /// <param name="cancellation">Gives up the attempt.</param>
    public static async Task<bool> ReachesAsync(StoreOwner owner, bool asGuest, CancellationToken cancellation)
    {
        if (owner.Name.Machine != Environment.MachineName || owner.Pipe == "" || !(OperatingSystem.IsWindows() || File.Exists(owner.Pipe)))
        {
            return false;
        }

        try
        {
            using PipeCall call = await PipeCall.ConnectAsync(owner.Pipe, cancellation);
            return !asGuest || IsOwnBuild(await call.AskAsync<string[]>(PipeRequest.Build, cancellation));
        }
        catch (Exception error) when (IsLoss(error))
        {
            return false;
        }
    }

    public async Task<bool> HasStatusPagesAsync(CancellationToken cancellation) =>
        _isOwnBuild ??= IsOwnBuild(await SendAsync<string[]>(PipeRequest.Build, cancellation));

    public Task<string[]> ListAsync(CancellationToken cancellation) => SendAsync<string[]>(PipeRequest.List, cancellation);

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

    public Task<T> SendAsync<T>(PipeRequest request, CancellationToken cancellation) => NotingLossAsync(async () =>
    {
        using PipeCall call = await PipeCall.ConnectAsync(pipe, cancellation);
        return await call.AskAsync<T>(request, cancellation);
    });

    /// <summary>Keeps the sweep running there until this link is left or disposed, or this process dies.</summary>
    public Task AttendAsync(string sweep, CancellationToken cancellation) => NotingLossAsync(async () =>
    {
        PipeCall call = await PipeCall.ConnectAsync(pipe, cancellation);
        _attended.Add((sweep, call));
        return await call.AskAsync<object>(new(sweep, PipeRequest.Attend, []), cancellation);
    });

    /// <summary>Waits until the attended sweeps have checkpointed; false if the store did not take that.</summary>
    public async Task<bool> LeaveAsync()
    {
        bool isSaved = true;
        foreach ((string sweep, PipeCall call) in HasFailed ? [] : _attended)
        {
            try
            {
                await call.AskAsync<object>(new(sweep, PipeRequest.Leave, []), CancellationToken.None);
            }
            catch (HostFailedException)
            {
                isSaved = false;
            }
            catch (Exception error) when (IsLoss(error))
            {
                // The other process is ending too, and checkpoints all its runs.
            }
        }

        return isSaved;
    }

    public void Dispose() => _attended.ForEach(attended => attended.Call.Dispose());

    private static bool IsOwnBuild(string[] answer) => answer.SequenceEqual([Invitation.OwnBuild]);

    private static bool IsLoss(Exception error) =>
        error is TimeoutException or IOException or SocketException or UnauthorizedAccessException;

    private async Task<T> NotingLossAsync<T>(Func<Task<T>> attempt)
    {
        try
        {
            return await attempt();
        }
        catch (Exception error) when (IsLoss(error))
        {
            HasFailed = true;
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
