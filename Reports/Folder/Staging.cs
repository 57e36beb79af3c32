using System.Text;
using System.Text.RegularExpressions;
using OrleansThermostat.Grains.Interfaces.Files;
using OrleansThermostat.Reports.Files;
using OrleansThermostat.Reports.Page;
using OrleansThermostat.Reports.Results;
using OrleansThermostat.Reports.Tables;

namespace OrleansThermostat.Reports.Folder;

/// <summary>A hidden folder within the output folder, in which all outputs are written before any takes its place.</summary>
/// <remarks>Only the holder of the <see cref="FolderLock"/> has one, so any other that it finds is a dead writer's.</remarks>
internal sealed partial class Staging : IDisposable
{
    private readonly List<string> _files = [];

    public Staging(string directory)
    {
        foreach (string left in Directory.GetDirectories(directory, ".*.tmp").Where(path => OwnName().IsMatch(Path.GetFileName(path))))
        {
            TryRemove(left);
        }

        Folder = Path.GetFullPath(Path.Combine(directory, $".{Path.GetRandomFileName()}.tmp"));
        Directory.CreateDirectory(Path.Combine(Folder, OutputFolder.PlotFolder));
    }

    public string Folder { get; }

    /// <summary>The outputs' paths within the folder, results.json first.</summary>
    public IReadOnlyList<string> Files => _files;

    /// <summary>A stop does not wait for the file or the figures under way, which take seconds in a large sweep.</summary>
    public void Fill(SweepResults results, CancellationToken stop) =>
        Task.Factory.StartNew(() => WriteAll(results, stop), stop, TaskCreationOptions.LongRunning, TaskScheduler.Default)
            .WaitAsync(stop).GetAwaiter().GetResult();

    /// <summary>Puts a file in its place. A reader sees the old one or the new one, never a part.</summary>
    public void Move(string file, string directory)
    {
        string target = Path.Combine(directory, file);
        Directory.CreateDirectory(Path.GetDirectoryName(target)!);
        File.Move(Path.Combine(Folder, file), target, overwrite: true);
    }

    // After a stop, one more file may appear during the first attempt.
    public void Dispose() => _ = TryRemove(Folder) || TryRemove(Folder);

    [GeneratedRegex(@"^\.[a-z0-5]{8}\.[a-z0-5]{3}\.tmp$")]
    private static partial Regex OwnName();

    /// <summary>A folder that stays harms no output, and the next writer tries again.</summary>
    private static bool TryRemove(string folder) => BestEffort.Try(() => Directory.Delete(folder, recursive: true));

    private void WriteAll(SweepResults results, CancellationToken stop)
    {
        void Add(string file, Action<Stream> write)
        {
            stop.ThrowIfCancellationRequested();
            DurableFile.Write(Path.Combine(Folder, file), FileMode.CreateNew, write);
            _files.Add(file);
        }

        Task<Report> drawing = results.Threads > 1 ? Task.Run(() => Report.Of(results), stop) : Task.FromResult(Report.Of(results));
        Add(OutputFolder.ResultsFile, stream => ResultsJson.Write(results, stream));
        foreach (Table table in new ResultTables(results).All)
        {
            Add(table.File, stream => CsvFile.Write(table, stream));
        }

        Report report = drawing.GetAwaiter().GetResult();
        foreach ((string name, string image) in report.Images)
        {
            Add(Path.Combine(OutputFolder.PlotFolder, $"{name}.svg"), stream => stream.Write(Encoding.UTF8.GetBytes(image)));
        }

        Add(OutputFolder.PageFile, stream => stream.Write(Encoding.UTF8.GetBytes(report.Page)));
    }
}
