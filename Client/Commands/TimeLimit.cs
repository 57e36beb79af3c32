using System.CommandLine;
using System.Globalization;
using System.Text.RegularExpressions;
using OrleansThermostat.Client.Input;

namespace OrleansThermostat.Client.Commands;

/// <summary>Stops a command early enough to have checkpointed and exited when its --time-limit has passed.</summary>
internal sealed partial class TimeLimit : IDisposable
{
    public static readonly Option<string> Option =
        HostOptions.Text("--time-limit", "TIME", "Checkpoint and exit 130 before this time has passed: 3:50:00, 230m, 4h or 90s");

    private const double LongestMarginSeconds = 30;
    private const double ShortestMarginSeconds = 10;

    /// <summary>For the process to start and to end.</summary>
    private const double OverheadSeconds = 3;

    /// <summary>A timer holds no more than 49 days.</summary>
    private static readonly TimeSpan LongestDelay = TimeSpan.FromDays(40);

    private readonly CancellationTokenSource _stop;
    private readonly CancellationTokenSource _disposed = new();

    /// <summary>Starts the clock, if the option is given.</summary>
    public TimeLimit(ParseResult parsed, CancellationToken signalled)
    {
        _stop = CancellationTokenSource.CreateLinkedTokenSource(signalled);
        Expiry = CountDownAsync(Read(parsed));
    }

    /// <summary>Cancelled by a signal, or when it is time to checkpoint.</summary>
    public CancellationToken Stop => _stop.Token;

    /// <summary>The sentence that says which of the two it was.</summary>
    public string Reason { get; private set; } = "Interrupted.";

    /// <summary>Ends when the process must exit, checkpoints or not.</summary>
    public Task Expiry { get; }

    /// <summary>In seconds; infinite for none.</summary>
    public static double Read(ParseResult parsed) => parsed.GetValue(Option) is { } text ? Parse(text) : double.PositiveInfinity;

    /// <summary>Takes a number with a unit, and the forms in which Slurm prints a job's time left.</summary>
    public static double Parse(string text)
    {
        Match time = Forms().Match(text.Trim());
        double seconds = time.Groups["none"].Success ? double.PositiveInfinity
            : (((Part("d") * 24) + Part("h")) * 60 + Part("m")) * 60 + Part("s");
        return seconds > 0 ? seconds : throw new Origin(Option.Name, 0, "").Refuse(
            $"{Spelling.Show(text)} is not a time above zero. Give hours:minutes:seconds, as in 3:50:00, or a unit: 90s, 230m, 4h, 2d.");

        double Part(string unit) => time.Groups[unit].Success ? double.Parse(time.Groups[unit].Value, CultureInfo.InvariantCulture) : 0;
    }

    /// <summary>How long before the limit the runs are told to checkpoint: a tenth of it, within bounds.</summary>
    public static double MarginOf(double seconds) =>
        Math.Min(seconds / 3, Math.Clamp(seconds / 10, ShortestMarginSeconds, LongestMarginSeconds));

    public void Dispose()
    {
        _disposed.Cancel();
        _disposed.Dispose();
        _stop.Dispose();
    }

    [GeneratedRegex(
        """
        ^( (?<none>unlimited)
         | (((?<d>[0-9]+)-)?(?<h>[0-9]+):(?<m>[0-5]?[0-9]) | (?<m>[0-9]+)) : (?<s>[0-5]?[0-9])
         | ((?<d>[0-9]+(\.[0-9]+)?)\ ?d)? ((?<h>[0-9]+(\.[0-9]+)?)\ ?h)?
           ((?<m>[0-9]+(\.[0-9]+)?)\ ?m(in)?)? ((?<s>[0-9]+(\.[0-9]+)?)\ ?s)? )$
        """,
        RegexOptions.IgnoreCase | RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture)]
    private static partial Regex Forms();

    private async Task CountDownAsync(double seconds)
    {
        (double margin, CancellationToken disposed) = (MarginOf(seconds), _disposed.Token);
        for (double left = seconds - margin; left > 0; left -= LongestDelay.TotalSeconds)
        {
            await Task.Delay(TimeSpan.FromSeconds(Math.Min(left, LongestDelay.TotalSeconds)), disposed);
        }

        Reason = _stop.IsCancellationRequested ? Reason : "The time limit is near.";
        _ = _stop.CancelAsync();
        await Task.Delay(TimeSpan.FromSeconds(Math.Max(2 * margin / 3, margin - OverheadSeconds)), disposed);
    }
}
