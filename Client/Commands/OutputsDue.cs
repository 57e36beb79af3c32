using System.Diagnostics.CodeAnalysis;
using OrleansThermostat.Grains.Interfaces.Files;
using OrleansThermostat.Grains.Interfaces.Sweeps;
using OrleansThermostat.Silo.Embedded;
using OrleansThermostat.Silo.Ownership;

namespace OrleansThermostat.Client.Commands;

/// <summary>The mark on an embedded sweep from before it can complete until after its last output. Job scripts requeue by it.</summary>
/// <remarks>
/// A command that owes the outputs locks the mark and renews its time stamp, which tells it from one that was stopped. The lock shows a
/// death at once, and the stamp does so in the end where locks do not work or outlive their holder.
/// </remarks>
[SuppressMessage("Design", "CA1001", Justification = "Release disposes the timer, and the mark may be set again after that.")]
internal sealed class OutputsDue(string sweep, Invocation invocation)
{
    private static readonly TimeSpan RenewalPeriod = TimeSpan.FromSeconds(0.5);

    private readonly string? _file = invocation.OnCluster ? null : new StoreFolder(invocation.Host.Data).OutputsDueFile(sweep);
    private readonly Lock _changing = new();
    private FileLock? _held;
    private Timer? _renewal;

    public bool IsSet => File.Exists(_file);

    /// <summary>Whether a command that is still alive owes the outputs.</summary>
    public bool IsOwed => Try(file => DateTime.UtcNow - File.GetLastWriteTimeUtc(file) < Claim.Lease && FileLock.IsHeld(file) != false);

    /// <summary>If another command on this sweep has the lock, this one takes it over when that one has ended.</summary>
    public void Set()
    {
        lock (_changing)
        {
            _renewal ??= new Timer(_ => Renew(), null, RenewalPeriod, RenewalPeriod);
            Renew();
        }
    }

    /// <summary>Sets the mark once no other command owes the outputs.</summary>
    /// <param name="waits">Is called if there is one.</param>
    public async Task SetAloneAsync(Action waits)
    {
        bool IsAnothers() => IsOwed || Try(file => (_held = FileLock.TryTake(file)) is null);

        for (int attempt = 0; IsAnothers(); attempt++)
        {
            if (attempt == 1)
            {
                waits();
            }

            await Task.Delay(RenewalPeriod, invocation.Stop);
        }

        Set();
    }

    /// <summary>Leaves the mark, if there is one, as that of a command that has stopped.</summary>
    public void Release() => LetGo(file => File.SetLastWriteTimeUtc(file, DateTime.UnixEpoch));

    /// <summary>Removes the mark, unless another command holds it.</summary>
    public void Clear()
    {
        LetGo(File.Delete);

        // Windows removes no file that is open, and a command that has never had the lock has removed nothing yet.
        if (Try(file => FileLock.IsHeld(file) == false))
        {
            Delete();
        }
    }

    /// <summary>Removes the mark of a sweep that is deleted, whoever holds it.</summary>
    public void Delete() => Change(File.Delete);

    /// <summary>The status as a user is to see it. An interrupted sweep whose command lives is passing from one silo to the next.</summary>
    public SweepStatus Show(SweepStatus status) => status switch
    {
        { Interrupted: true } when IsOwed => status with { State = SweepState.Running, Interrupted = false },
        { State: SweepState.Completed } when IsOwed => status with { Problem = "Every run is done, and the outputs are being written." },
        { State: SweepState.Completed } when IsSet => status with
        {
            State = SweepState.Paused,
            Interrupted = true,
            Problem = "Every run is done, but the outputs are not complete. 'thermostat resume' finishes them.",
        },
        _ => status,
    };

    private void Renew()
    {
        lock (_changing)
        {
            if (_renewal is null)
            {
                return;
            }

            if (!IsSet)
            {
                // Where locks do not work, another command on this sweep has taken the mark for its own.
                _held?.Dispose();
                _held = null;
            }

            Change(file => _held ??= FileLock.TryTake(file));
            Change(file => File.SetLastWriteTimeUtc(file, DateTime.UtcNow));
        }
    }

    /// <param name="lastChange">Is made only by the holder of the lock, before a command that waits for it can get it.</param>
    private void LetGo(Action<string> lastChange)
    {
        lock (_changing)
        {
            if (_held is not null)
            {
                Change(lastChange);
            }

            _renewal?.Dispose();
            _held?.Dispose();
            (_renewal, _held) = (null, null);
        }
    }

    /// <summary>A store may refuse the change, since the exit code says the same as the mark.</summary>
    private void Change(Action<string> change)
    {
        if (_file is not null)
        {
            BestEffort.Try(() => change(_file));
        }
    }

    /// <summary>False also where the store refuses the test.</summary>
    private bool Try(Func<string, bool> test)
    {
        bool holds = false;
        Change(file => holds = test(file));
        return holds;
    }
}
