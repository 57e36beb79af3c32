using System.Diagnostics;
using OrleansThermostat.Grains.Interfaces.Sweeps;

namespace OrleansThermostat.Grains.Sweeps;

/// <summary>The time that a running sweep has left. The coordinator keeps it, so that a single look at the sweep gives it.</summary>
internal sealed class SweepOutlook
{
    private readonly Stopwatch _clock = Stopwatch.StartNew();
    private Pace? _pace;
    private double? _earlier;
    private Task<double?> _estimating = Task.FromResult<double?>(null);

    /// <summary>Null until there is a rate to go by.</summary>
    public double? SecondsLeft => _estimating.IsCompletedSuccessfully ? _estimating.Result : _earlier;

    /// <summary>Begins the next estimate. The points' rough costs would take too long for the grain's own scheduler.</summary>
    /// <param name="running">Null while the sweep stands still, which must not count as slow progress.</param>
    public void Observe(SweepStatus? running)
    {
        if (running is null)
        {
            (_pace, _estimating) = (null, Task.FromResult<double?>(null));
        }
        else if (_estimating.IsCompleted)
        {
            _earlier = SecondsLeft;
            (Pace pace, double seconds) = (_pace ??= new Pace(), _clock.Elapsed.TotalSeconds);
            _estimating = Task.Run(() => pace.SecondsLeft(running, seconds));
        }
    }
}
