using System.Diagnostics;
using System.Text.Json.Nodes;
using OrleansThermostat.Grains.Interfaces.Sweeps;
using Spectre.Console;

namespace OrleansThermostat.Client.Progress;

/// <summary>Polls a sweep and shows its progress: a live view on a screen, plain lines anywhere else, or events for a program.</summary>
internal sealed class ProgressFollower(
    Func<Task<SweepStatus?>> poll, IAnsiConsole? screen, TextWriter lines, Action<string, JsonObject>? tell = null)
{
    private const double ShortestPollSeconds = 0.025;
    private const double LongestPollSeconds = 0.25;

    // Lines come every two seconds at first and every ten minutes in the end, so that a log of days stays readable.
    private const double ShortestLineSeconds = 2;
    private const double LongestLineSeconds = 600;

    private const double EventSeconds = 0.5;

    private readonly Stopwatch _clock = Stopwatch.StartNew();
    private double _nextLine;
    private string? _problem;

    /// <returns>The first status that is not running; null if the sweep is deleted.</returns>
    public async Task<SweepStatus?> FollowAsync(CancellationToken stop)
    {
        SweepStatus? last = screen is null
            ? await PollAsync(PrintLine, stop)
            : await screen.Live(Text.Empty).AutoClear(true).StartAsync(view => PollAsync(
                status => view.UpdateTarget(LiveView.Of(status, screen.Profile.Width, screen.Profile.Height)), stop));
        if (last is { State: SweepState.Completed })
        {
            Say($"{Wording.Headline(last)}, after {Wording.Duration(_clock.Elapsed.TotalSeconds)}", last);
        }

        return last;
    }

    private async Task<SweepStatus?> PollAsync(Action<SweepStatus> show, CancellationToken stop)
    {
        while (true)
        {
            SweepStatus? status = await poll();
            if (status is not { State: SweepState.Running })
            {
                return status;
            }

            show(status);

            // Often when the end is near, so as not to sleep through it; seldom where a status is large.
            double seconds = status.SecondsLeft ?? _clock.Elapsed.TotalSeconds;
            double ofSize = (status.Points.Length + status.Active.Length) * 1e-4;
            double pause = Math.Clamp(seconds / 4, ShortestPollSeconds, LongestPollSeconds) + ofSize;
            await Task.Delay(TimeSpan.FromSeconds(pause), stop);
        }
    }

    private void PrintLine(SweepStatus status)
    {
        double seconds = _clock.Elapsed.TotalSeconds;
        if (status.Problem != _problem)
        {
            _problem = status.Problem;
            lines.WriteLine(_problem ?? "The work goes on.");
        }

        if (seconds >= _nextLine)
        {
            Say($"{Wording.Headline(status)}, {Wording.TimeLeft(status)}", status);
            _nextLine = seconds + (tell is null ? Math.Clamp(seconds / 4, ShortestLineSeconds, LongestLineSeconds) : EventSeconds);
        }
    }

    private void Say(string line, SweepStatus status)
    {
        if (tell is null)
        {
            lines.WriteLine(line);
        }
        else
        {
            tell(line, StatusDocument.Of(status));
        }
    }
}
