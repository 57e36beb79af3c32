using System.CommandLine;
using System.Text;
using OrleansThermostat.Client.Input;
using OrleansThermostat.Client.Results;
using OrleansThermostat.Grains.Interfaces.Sweeps;
using OrleansThermostat.Reports.Files;
using OrleansThermostat.Reports.Folder;
using OrleansThermostat.Reports.Results;

namespace OrleansThermostat.Client.Commands;

/// <summary>Hands results to the user: the output folder, and the summary or results.json on standard output.</summary>
internal static class Publication
{
    private static readonly TimeSpan QuickReferences = TimeSpan.FromSeconds(2);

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

    /// <summary>Reduces a sweep and closes its connection, writes the outputs and prints the result.</summary>
    /// <param name="sweep">To reduce.</param>
    /// <param name="status">Its points.</param>
    /// <param name="invocation">Says where to.</param>
    /// <param name="measuredFirst">Whether to write what was measured beforehand, if the references take long.</param>
    /// <returns>The status of the points that it has published.</returns>
    public static async Task<SweepStatus> PublishAsync(
        StoredSweep sweep, SweepStatus status, Invocation invocation, bool measuredFirst = false)
    {
        (status, PointResult[] points) = await sweep.ReduceAsync(status);
        Task closing = sweep.CloseAsync();
        Task<SweepResults> solving = Task.Run(() => SweepResults.Of(status, points, StudyQuotation.Of, invocation.Host.Threads));
        string folder = FolderOf(sweep.Name, invocation);
        void WriteOrStop(SweepResults results)
        {
            try
            {
                Write(results, folder, invocation);
            }
            catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
            {
                throw new CommandStoppedException(ExitCode.Failed,
                    $"The outputs could not be written to {folder}. {failure.Message}\n"
                    + $"No work is lost. Write them with: {invocation.Suggest("report", sweep.Name)} --out DIR");
            }
        }

        if (measuredFirst && await Task.WhenAny(solving, Task.Delay(QuickReferences, invocation.Stop)) != solving)
        {
            WriteOrStop(SweepResults.WithoutReferences(status, points, StudyQuotation.Of));
            invocation.Terminal.Error.WriteLine($"What was measured is in {folder}. Solving the exact references.");
        }

        SweepResults results = await solving.WaitAsync(invocation.Stop);
        WriteOrStop(results);
        sweep.OutputsDue.Clear();
        await closing;
        Print(results, invocation);
        invocation.Terminal.Tell(
            "outputs", $"The outputs are in {folder}; open report.html there.", new() { ["folder"] = Path.GetFullPath(folder) });
        return status;
    }

    /// <summary>Writes the outputs, and says so if others had to make room.</summary>
    public static void Write(SweepResults results, string folder, Invocation invocation)
    {
        if (OutputFolder.Write(results, folder) is { } moved)
        {
            invocation.Terminal.Error.WriteLine($"{folder} held {moved.What}. They were moved to {moved.Folder}.");
        }
    }

    public static void Print(SweepResults results, Invocation invocation)
    {
        if (invocation.WantsJson)
        {
            using var json = new MemoryStream();
            ResultsJson.Write(results, json);
            invocation.Terminal.Output.Write(Encoding.UTF8.GetString(json.ToArray()));
        }
        else
        {
            SummaryTable.Print(invocation.Terminal.Tables, results);
        }
    }
}
