using System.CommandLine;
using System.Globalization;
using System.Text.RegularExpressions;
using OrleansThermostat.Client.Input;

namespace OrleansThermostat.Client.Commands;

/// <summary>Stops a command early enough to have checkpointed and exited when its --time-limit has passed.</summary>
internal sealed partial class TimeLimit : IDisposable
{
    public static readonly Option<string> Option =
        HostOptions.Text("--time-limit", "TIME", "Checkpoint and exit 130 before this time has passed: 3:50:00, 2-12, 230m or 4h");

    private const double LongestMarginSeconds = 30;
    private const double ShortestMarginSeconds = 10;

    /// <summary>For the process to start and to end.</summary>
    private const double OverheadSeconds = 3;

    /// <summary>A timer holds no more than 49 days.</summary>
    private static readonly TimeSpan LongestDelay = TimeSpan.FromDays(40);

    private readonly CancellationTokenSource _stop;
    private readonly CancellationTokenSource _disposed = new();

    /// <summary>Starts the clock, if the option is given.</summary>
    public TimeLimit(Invocation invocation)
    {
        _stop = CancellationTokenSource.CreateLinkedTokenSource(invocation.Stop);
        Expiry = CountDownAsync(Read(invocation.Parsed, invocation.Terminal.Warn));
    }

    /// <summary>Cancelled by a signal, or when it is time to checkpoint.</summary>
    public CancellationToken Stop => _stop.Token;

    /// <summary>Whether it was the time, and no signal.</summary>
    public bool IsReached { get; private set; }

    public string Reason => IsReached ? "The time limit is near." : "Interrupted.";

    /// <summary>Ends when the process must exit, checkpoints or not.</summary>
    public Task Expiry { get; }

    /// <summary>In seconds; infinite for none.</summary>
    public static double Read(ParseResult parsed, Action<string> note) => parsed.GetValue(Option) is { } text
        ? Parse(text, Environment.GetEnvironmentVariable("SLURM_JOB_END_TIME"), note)
        : double.PositiveInfinity;

    /// <summary>Takes numbers with units, and every form of a time that Slurm takes or prints.</summary>
    /// <param name="text">Empty where squeue has failed, which must not end a chain of jobs.</param>
    /// <param name="jobEnd">In seconds since 1970; it stands in for an empty text.</param>
    /// <param name="note">Is told where the text could mean something else.</param>
    public static double Parse(string text, string? jobEnd, Action<string> note)
    {
        var origin = new Origin(Option.Name, 0, "");
        text = text.Trim();
        if (text.Length == 0)
        {
            bool isKnown = long.TryParse(jobEnd, CultureInfo.InvariantCulture, out long end);
            note(origin.Describe($"is empty, so {(isKnown ? "SLURM_JOB_END_TIME is the limit" : "there is no limit")}."));
            return isKnown ? Math.Max(1, end - DateTimeOffset.UtcNow.ToUnixTimeSeconds()) : double.PositiveInfinity;
        }

        bool isSlurms = OfSlurm().IsMatch(text);
        Match time = (isSlurms ? OfSlurm() : WithUnits()).Match(text);
        double seconds = (((Part("d") * 24) + Part("h")) * 60 + Part("m")) * 60 + Part("s");
        if (seconds > 0 && text.All(char.IsAsciiDigit))
        {
            note(origin.Describe($"the bare {text} is read as minutes, as Slurm does. Write {text}m, or {text}s for seconds."));
        }

        // To Slurm, a limit of zero is none.
        return seconds > 0 ? seconds : isSlurms ? double.PositiveInfinity : throw origin.Refuse(
            $"{Spelling.Show(text)} is not a time above zero. Give a time as Slurm does, such as 3:50:00 or 2-12, or with units: "
            + "90s, 230m, \"1h 30m\", 2d.");

        double Part(string unit) => time.Groups[unit].Captures.Sum(number => double.Parse(number.Value, CultureInfo.InvariantCulture));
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
        ^( unlimited | infinite | not_set | invalid | -1
         | (?<d>[0-9]+) - (?<h>[0-9]+) (:(?<m>[0-9]+) (:(?<s>[0-9]+))?)?
         | (?<h>[0-9]+) : (?<m>[0-9]+) : (?<s>[0-9]+)
         | (?<m>[0-9]+) (:(?<s>[0-9]+))? )$
        """,
        RegexOptions.IgnoreCase | RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture)]
    private static partial Regex OfSlurm();

    [GeneratedRegex(
        """
        ^(( (?<d>[0-9]+(\.[0-9]+)?) \s* d(ays?)?
          | (?<h>[0-9]+(\.[0-9]+)?) \s* h((ou)?rs?)?
          | (?<m>[0-9]+(\.[0-9]+)?) \s* m(in(ute)?s?)?
          | (?<s>[0-9]+(\.[0-9]+)?) \s* s(ec(ond)?s?)? ) [\s+]* )+$
        """,
        RegexOptions.IgnoreCase | RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture)]
    private static partial Regex WithUnits();

    private async Task CountDownAsync(double seconds)
    {
        (double margin, CancellationToken disposed) = (MarginOf(seconds), _disposed.Token);
        for (double left = seconds - margin; left > 0; left -= LongestDelay.TotalSeconds)
        {
            await Task.Delay(TimeSpan.FromSeconds(Math.Min(left, LongestDelay.TotalSeconds)), disposed);
        }

        IsReached = !_stop.IsCancellationRequested;
        _ = _stop.CancelAsync();
        await Task.Delay(TimeSpan.FromSeconds(Math.Max(2 * margin / 3, margin - OverheadSeconds)), disposed);
    }
}
