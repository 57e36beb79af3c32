using OrleansThermostat.Grains.Interfaces.Sweeps;
using OrleansThermostat.Silo.Embedded;

namespace OrleansThermostat.Client.Commands;

/// <summary>
/// The mark on an embedded sweep whose command was stopped between its last run and its outputs. Job scripts requeue by it.
/// </summary>
internal sealed class OutputsDue(string sweep, Invocation invocation)
{
    private readonly string? _file = invocation.OnCluster ? null : new StoreFolder(invocation.Host.Data).OutputsDueFile(sweep);

    public void Set() => Try(file => File.Create(file).Dispose());

    public void Clear() => Try(File.Delete);

    /// <summary>The status as a user is to see it.</summary>
    public SweepStatus Show(SweepStatus status) => status.State == SweepState.Completed && File.Exists(_file)
        ? status with
        {
            State = SweepState.Paused,
            Interrupted = true,
            Problem = "Every run is done, but the outputs are not complete. 'thermostat resume' finishes them.",
        }
        : status;

    private void Try(Action<string> change)
    {
        try
        {
            if (_file is not null)
            {
                change(_file);
            }
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // The store may be another user's, or full. No work depends on the mark.
        }
    }
}
