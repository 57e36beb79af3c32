using System.Diagnostics;

namespace OrleansThermostat.Harness;

/// <summary>Waits on conditions, never for a fixed time.</summary>
public static class Wait
{
    /// <summary>Long enough for a heavily loaded machine: only a failing test waits it out.</summary>
    public static TimeSpan DefaultTimeout { get; } = TimeSpan.FromMinutes(4);

    public static Task UntilAsync(string what, Func<bool> condition, TimeSpan? timeout = null) =>
        UntilAsync(what, () => Task.FromResult(condition()), timeout);

    public static async Task UntilAsync(string what, Func<Task<bool>> condition, TimeSpan? timeout = null)
    {
        var clock = Stopwatch.StartNew();
        while (!await condition())
        {
            if (clock.Elapsed > (timeout ?? DefaultTimeout))
            {
                throw new TimeoutException($"Waited {clock.Elapsed.TotalSeconds:F0} s in vain for {what}.");
            }

            await Task.Delay(20);
        }
    }
}
