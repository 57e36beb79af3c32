using OrleansThermostat.Client.Input;
using OrleansThermostat.Client.Progress;
using OrleansThermostat.Grains.Interfaces.Studies;
using OrleansThermostat.Grains.Interfaces.Sweeps;
using OrleansThermostat.Reports.Results;
using OrleansThermostat.Silo;

namespace OrleansThermostat.Client.Commands;

/// <summary>One sweep, reached through a connection that lasts as long as this object.</summary>
internal sealed class StoredSweep(string name, SweepConnection connection, Invocation invocation) : IAsyncDisposable
{
    private const int ReductionsOnACluster = 16;
    private const int MostEmbeddedReductions = 4;
    private const int MostRunsNamed = 10;

    /// <summary>The points of a status, which are more than a screen shows.</summary>
    public const int Page = 200;

    private Task? _closing;

    /// <summary>Null unless the results are to be those of a study that the stored one holds.</summary>
    private StudyChange? _view;

    public string Name => name;

    public SweepStatus? LastSeen { get; private set; }

    public OutputsDue OutputsDue { get; } = new(name, invocation);

    public ReferenceFile References { get; } = ReferenceFile.OfSweep(name, invocation);

    /// <summary>Whether this process has computed something that its store did not take.</summary>
    public bool HasUnsavedWork => connection.HasUnsavedWork;

    public static async Task<StoredSweep> OpenAsync(string name, StoreAccess access, Invocation invocation) =>
        new(name, await invocation.ConnectAsync(access), invocation);

    public Task CallAsync(Func<ISweepGrain, Task> call) => connection.CallAsync(name, call, invocation.Stop);

    public Task<T> CallAsync<T>(Func<ISweepGrain, Task<T>> call) => connection.CallAsync(name, call, invocation.Stop);

    public async Task<SweepStatus?> FindAsync(int points = Page) => LastSeen = await connection.StatusAsync(name, points, invocation.Stop);

    /// <summary>The status for a command that runs the sweep, and so resumes it if the process that computed it has ended.</summary>
    public async Task<SweepStatus?> KeepGoingAsync()
    {
        while (await FindAsync() is { Interrupted: true })
        {
            await CallAsync(sweep => sweep.ResumeAsync(retryFailed: false));
        }

        return LastSeen;
    }

    /// <summary>The status for a command that only looks.</summary>
    public async Task<SweepStatus?> LookAsync() => await FindAsync() is { } status ? OutputsDue.Show(status) : null;

    /// <exception cref="InputException">There is no such sweep.</exception>
    public async Task<SweepStatus> StatusAsync()
    {
        if (await FindAsync() is { } status)
        {
            return status;
        }

        // It may have been started since.
        string[] listed = await connection.ListAsync(invocation.Stop);
        return (listed.Contains(name) ? await FindAsync() : null) ?? throw NotFound(listed);
    }

    /// <summary>Needs no status, so that a sweep whose record is destroyed passes too.</summary>
    /// <exception cref="InputException">Nothing of such a sweep is stored.</exception>
    public async Task RequireAnyTraceAsync()
    {
        if (!(await connection.ListAsync(invocation.Stop)).Contains(name))
        {
            try
            {
                await StatusAsync();
            }
            catch (HostFailedException)
            {
                // A destroyed record is listed by its key once its name is lost. If the store itself fails, so will the deletion.
            }
        }
    }

    public async Task DeleteAsync()
    {
        await CallAsync(sweep => sweep.DeleteAsync());
        OutputsDue.Delete();
        References.Delete();
    }

    /// <summary>Continues the sweep with a changed study. A finished one that has all that is asked for stays as it is.</summary>
    public async Task ContinueAsync(StudyChange change, double checkpointSeconds)
    {
        foreach (string note in change.Notes())
        {
            invocation.Terminal.Tell("note", note);
        }

        if (change.IsNone || (change.AsksNothingNew && await StatusAsync() is { State: SweepState.Completed }))
        {
            _view = change;
            await CallAsync(sweep => sweep.ResumeAsync(retryFailed: false, checkpointSeconds));
        }
        else
        {
            await CallAsync(sweep => sweep.ReviseAsync(change.Revised));
        }
    }

    /// <summary>The results of a sweep that has ended; null if another command has given it more to do in the meantime.</summary>
    public async Task<ReducedSweep?> ReduceEndedAsync(SweepStatus ended)
    {
        Task<ReducedSweep> reducing = ReduceAsync(ended);
        await ((Task)reducing).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        bool hasGoneOn = await FindAsync() is { } now && (now.State == SweepState.Running || now.Interrupted || IsEdited(ended, now));
        return hasGoneOn ? null : await reducing;
    }

    /// <summary>The results of the points that were asked for, and the status of those.</summary>
    /// <exception cref="CommandStoppedException">Checkpoints are lost that can be computed again.</exception>
    public async Task<ReducedSweep> ReduceAsync(SweepStatus seen)
    {
        SweepStatus whole = seen.Points.Length == seen.PointCount ? seen : await FindAsync(points: int.MaxValue) ?? throw NotFound([]);
        whole = whole with { Points = [.. whole.Points.OrderBy(point => point.Index)] };
        (SweepStatus status, SweepPoint[] sources) = _view?.AppliesTo(whole.Study) == true
            ? _view.Narrow(whole)
            : (whole, [.. whole.Points.Select(point => point.Point)]);
        var points = new PointResult[sources.Length];
        int atOnce = invocation.OnCluster ? ReductionsOnACluster : Math.Min(MostEmbeddedReductions, invocation.Host.Threads);
        var spool = new Spool();
        await Parallel.ForAsync(0, points.Length, new ParallelOptions { MaxDegreeOfParallelism = atOnce }, async (index, _) =>
        {
            PointResult result = await CallAsync(sweep => sweep.ReduceAsync(sources[index]));
            points[index] = spool.Keep(result) with { Point = status.Points[index].Point };
        });

        if (DescribeMissing(status, points) is not { } missing)
        {
            return new(status, points);
        }

        if (status.State == SweepState.Cancelled)
        {
            invocation.Terminal.Warn($"{missing}\nA cancelled sweep cannot be resumed, so these results lack that work.");
            return new(status, points);
        }

        throw new CommandStoppedException(ExitCode.Failed, $"{missing}\nNo outputs were written or changed. " + (
            status.State == SweepState.Running
                ? "The sweep computes these runs again before it completes."
                : $"Compute these runs again with: {invocation.Suggest("resume", name, Publication.Out)}"));
    }

    /// <summary>Starts to close the connection, which makes an embedded silo checkpoint and stop. May be called again.</summary>
    public Task CloseAsync() => _closing ??= Task.Run(() => connection.DisposeAsync().AsTask());

    public ValueTask DisposeAsync()
    {
        OutputsDue.Release();
        return new(CloseAsync());
    }

    private static bool IsEdited(SweepStatus before, SweepStatus now) =>
        now.State == SweepState.Completed && (now.Ended != before.Ended || now.PointCount != before.PointCount);

    /// <summary>Null if every checkpoint is there.</summary>
    private static string? DescribeMissing(SweepStatus status, PointResult[] points)
    {
        RunStatus[] missing = [.. points.SelectMany(point => point.Runs).Where(run => run.IsMissing).Select(run => run.Status)];
        string more = missing.Length > MostRunsNamed ? $"\n  and {missing.Length - MostRunsNamed} more" : "";
        return missing.Length == 0 ? null
            : $"The checkpoints of {missing.Length} of {status.Runs.Total} runs are missing or damaged:"
            + string.Concat(missing.Take(MostRunsNamed).Select(run => $"\n  {Wording.Label(run, status.Study)}")) + more;
    }

    private InputException NotFound(string[] listed)
    {
        string where = invocation.OnCluster ? "on this cluster" : $"in the store {invocation.Host.Data}";
        return new InputException($"There is no sweep '{name}' {where}. " + (
            listed.Contains(name) ? "Its record is gone: restore that from a backup, or run its study again."
            : Spelling.Nearest(name, listed) is { } nearest ? $"Did you mean {nearest}?"
            : "`thermostat list` shows the sweeps; --data and --cluster choose the store."));
    }
}

/// <summary>What the outputs are made from.</summary>
internal sealed record ReducedSweep(SweepStatus Status, PointResult[] Points);
