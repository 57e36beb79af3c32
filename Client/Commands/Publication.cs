using System.CommandLine;
using System.Diagnostics;
using System.Text;
using OrleansThermostat.Client.Input;
using OrleansThermostat.Client.Progress;
using OrleansThermostat.Client.Results;
using OrleansThermostat.Grains.Interfaces.Sweeps;
using OrleansThermostat.Physics.Judging;
using OrleansThermostat.Reports.Files;
using OrleansThermostat.Reports.Folder;
using OrleansThermostat.Reports.Results;

namespace OrleansThermostat.Client.Commands;

/// <summary>Hands results to the user: the output folder, and the summary or results.json on standard output.</summary>
internal static class Publication
{
    private const double ShortestSilenceSeconds = 5;
    private const double LongestSilenceSeconds = 600;

    private static readonly TimeSpan QuickReferences = TimeSpan.FromSeconds(2);

    /// <summary>About what writing one point takes. References that take less are not worth writing the outputs twice.</summary>
    private static readonly TimeSpan OutputsOfAPoint = TimeSpan.FromMilliseconds(3);

    public static Option<string> Out { get; } =
        HostOptions.Out("The folder for the outputs (default: results/NAME)");

    public static string FolderOf(string sweep, Invocation invocation) =>
        invocation.Parsed.GetValue(Out) ?? invocation.OwnFolder ?? Path.Combine("results", sweep);

    /// <summary>Finds out now, not after days of computing, whether the outputs can be written. Leaves nothing behind.</summary>
    public static void CheckFolder(string folder)
    {
        try
        {
            string nearest = Path.GetFullPath(folder);
            while (!Path.Exists(nearest) && Path.GetDirectoryName(nearest) is { } parent)
            {
                nearest = parent;
            }

            if (File.Exists(nearest))
            {
                throw new IOException($"{nearest} is a file.");
            }

            File.Create(Path.Combine(nearest, Path.GetRandomFileName()), bufferSize: 1, FileOptions.DeleteOnClose).Dispose();
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException(
                $"The outputs cannot be written to '{folder}'. {failure.Message} Choose another folder with --out.");
        }
    }

    /// <summary>Closes a sweep's connection, writes its outputs and prints the result.</summary>
    /// <param name="sweep">To publish.</param>
    /// <param name="reduced">Its points.</param>
    /// <param name="invocation">Says where to.</param>
    /// <param name="measuredFirst">Whether to write what was measured beforehand, if the references take long.</param>
    public static async Task PublishAsync(StoredSweep sweep, ReducedSweep reduced, Invocation invocation, bool measuredFirst = false)
    {
        (SweepStatus status, PointResult[] points) = reduced;
        Task closing = sweep.CloseAsync();
        string folder = FolderOf(sweep.Name, invocation);
        string remedy = $"No work is lost. Write them elsewhere with: {invocation.Suggest("report", sweep.Name)} --out DIR";

        // The mark and the references of a sweep that is still to complete are left to the command that completes it.
        bool hasEnded = status.State is SweepState.Completed or SweepState.Cancelled;
        Action? markAsDue = hasEnded ? sweep.OutputsDue.Set : null;
        KeptReferences kept = sweep.References.Read();
        var solved = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        Task<SweepResults> solving = Task.Run(
            () => SweepResults.Of(status, points, StudyQuotation.Of, invocation.Host.Threads, kept, solved.SetResult, invocation.Stop));
        Task patience = Task.Delay(QuickReferences + points.Length * OutputsOfAPoint, invocation.Stop);
        if (measuredFirst && await Task.WhenAny(solved.Task, solving, patience) == patience)
        {
            SweepResults measured = await Task.Run(() => SweepResults.WithoutReferences(status, points, StudyQuotation.Of))
                .WaitAsync(invocation.Stop);
            Write(measured, folder, invocation, remedy, markAsDue);
            invocation.Terminal.Error.WriteLine($"What was measured is in {folder}. Solving the exact references.");
        }

        SweepResults results = await FollowAsync(solving, kept, invocation, hasEnded ? () => sweep.References.Write(kept) : null);
        Write(results, folder, invocation, remedy, markAsDue);
        if (hasEnded)
        {
            sweep.OutputsDue.Clear();
        }

        await closing;
        Print(results, invocation);
        invocation.Terminal.Tell(
            "outputs", $"The outputs are in {folder}; open report.html there.", new() { ["folder"] = Path.GetFullPath(folder) });
    }

    /// <summary>Waits for the references, and says at growing intervals how far they are.</summary>
    /// <param name="solving">Gives them.</param>
    /// <param name="kept">Takes them as they are solved.</param>
    /// <param name="invocation">Is told, and may stop the wait.</param>
    /// <param name="keep">Stores them. It is called at each of those times and at any end, so that a kill loses little.</param>
    public static async Task<SweepResults> FollowAsync(Task<SweepResults> solving, KeptReferences kept, Invocation invocation, Action? keep)
    {
        var clock = Stopwatch.StartNew();
        while (true)
        {
            var pause = TimeSpan.FromSeconds(Math.Clamp(clock.Elapsed.TotalSeconds / 4, ShortestSilenceSeconds, LongestSilenceSeconds));
            Task first = await Task.WhenAny(solving, Task.Delay(pause, invocation.Stop));
            keep?.Invoke();
            if (first == solving)
            {
                return await solving;
            }

            invocation.Stop.ThrowIfCancellationRequested();
            invocation.Terminal.Error.WriteLine(
                $"Solving the exact references: {kept.NewlySolved} done after {Wording.Duration(clock.Elapsed.TotalSeconds)}.");
        }
    }

    /// <summary>Writes the outputs, and says so if others had to make room.</summary>
    /// <param name="results">To write.</param>
    /// <param name="folder">For them.</param>
    /// <param name="invocation">Is told, and may stop it.</param>
    /// <param name="remedy">What to do if the folder does not take them.</param>
    /// <param name="beforeChange">Is called before the first output is touched.</param>
    /// <exception cref="CommandStoppedException">They are not all written.</exception>
    public static void Write(SweepResults results, string folder, Invocation invocation, string remedy, Action? beforeChange = null)
    {
        void Tell(Displacement? moved)
        {
            if (moved is not null)
            {
                invocation.Terminal.Error.WriteLine($"{folder} held {moved.What}. They were moved to {moved.Folder}.");
            }
        }

        try
        {
            Tell(OutputFolder.Write(results, folder, beforeChange, invocation.Stop));
        }
        catch (BlockedOutputsException blocked)
        {
            Tell(blocked.Displacement);

            // Outputs without their references are followed by the whole ones, which try those files again.
            if (results.HasReferences)
            {
                throw new CommandStoppedException(ExitCode.Failed,
                    $"The outputs in {folder} are not complete. {blocked.Message}\n"
                    + $"Close any program that has such a file open, and repeat the command. {remedy}");
            }
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw new CommandStoppedException(
                ExitCode.Failed, $"The outputs could not be written to {folder}. {failure.Message}\n{remedy}");
        }
    }

    public static void Print(SweepResults results, Invocation invocation)
    {
        if (invocation.WantsJson)
        {
            using var json = new TextRelay(invocation.Terminal.Output);
            ResultsJson.Write(results, json);
            json.Flush();
        }
        else
        {
            SummaryTable.Print(invocation.Terminal.Tables, results);
        }
    }

    /// <summary>Passes UTF-8 on as text. A JSON writer flushes only between whole values, and so between whole characters.</summary>
    private sealed class TextRelay(TextWriter text) : MemoryStream
    {
        public override void Flush()
        {
            text.Write(Encoding.UTF8.GetString(GetBuffer(), 0, (int)Length));
            SetLength(0);
        }
    }
}
