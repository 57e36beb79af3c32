using System.Text;
using OrleansThermostat.Grains.Interfaces.Files;
using OrleansThermostat.Reports.Files;
using OrleansThermostat.Reports.Page;
using OrleansThermostat.Reports.Results;

namespace OrleansThermostat.Reports.Folder;

/// <summary>Outputs that new ones would have destroyed, and where they went instead.</summary>
/// <param name="What">Such as "the outputs of another sweep".</param>
/// <param name="Folder">Made for them.</param>
internal sealed record Displacement(string What, string Folder);

/// <summary>Writes a sweep's outputs into a folder that may also hold the user's own files, or other outputs.</summary>
internal static class OutputFolder
{
    public const string ResultsFile = "results.json";
    public const string PageFile = "report.html";
    public const string PlotFolder = "plots";

    /// <summary>Everything is written beside its place first, so a full disk leaves the earlier outputs as they were.</summary>
    /// <remarks>Results that lack their references replace no outputs that have the same samples.</remarks>
    /// <returns>Null unless earlier outputs were moved aside.</returns>
    public static Displacement? Write(SweepResults results, string directory)
    {
        Directory.CreateDirectory(directory);
        string staging = Directory.CreateDirectory(Path.Combine(directory, $".{Path.GetRandomFileName()}.tmp")).FullName;
        try
        {
            List<string> files = Stage(results, staging);
            using var turn = FolderLock.Acquire(directory);
            var earlier = new EarlierOutputs(directory, staging, files);
            if (!results.HasReferences && earlier.HoldAllOfTheNew())
            {
                return null;
            }

            Displacement? displacement = earlier.WhatWouldBeLost() is { } what ? new(what, MoveAside(directory, earlier.Files)) : null;

            // A reader sees the old file or the new one, never a part.
            files.ForEach(file => Move(file, staging, directory));
            Array.ForEach([.. earlier.Plots.Except(files)], stale => File.Delete(Path.Combine(directory, stale)));
            return displacement;
        }
        finally
        {
            Directory.Delete(staging, recursive: true);
        }
    }

    /// <returns>The files' paths within the folder, results.json first.</returns>
    private static List<string> Stage(SweepResults results, string staging)
    {
        List<string> files = [];
        void Add(string file, Action<Stream> write)
        {
            DurableFile.Write(Path.Combine(staging, file), FileMode.CreateNew, write);
            files.Add(file);
        }

        Task<Report> drawing = results.Threads > 1 ? Task.Run(() => Report.Of(results)) : Task.FromResult(Report.Of(results));
        Add(ResultsFile, stream => ResultsJson.Write(results, stream));
        foreach ((string file, Action<Stream> write) in new CsvTables(results).All)
        {
            Add(file, write);
        }

        Report report = drawing.GetAwaiter().GetResult();
        Directory.CreateDirectory(Path.Combine(staging, PlotFolder));
        foreach ((string name, string image) in report.Images)
        {
            Add(Path.Combine(PlotFolder, $"{name}.svg"), stream => stream.Write(Encoding.UTF8.GetBytes(image)));
        }

        Add(PageFile, stream => stream.Write(Encoding.UTF8.GetBytes(report.Page)));
        return files;
    }

    /// <summary>results.json goes last: as long as it stays, the next command knows that the rest is to be kept too.</summary>
    private static string MoveAside(string directory, IEnumerable<string> files)
    {
        string aside;
        try
        {
            aside = Numbered(Path.TrimEndingDirectorySeparator(Path.GetFullPath(directory)));
        }
        catch (Exception refusal) when (refusal is UnauthorizedAccessException or IOException)
        {
            // Nothing can be made beside a mounted volume or a home folder.
            aside = Numbered(Path.GetFullPath(Path.Combine(directory, "earlier")));
        }

        foreach (string file in files.OrderBy(file => file == ResultsFile))
        {
            Keep(file, directory, aside);
        }

        return Path.IsPathRooted(directory) ? aside : Path.GetRelativePath(".", aside);
    }

    private static string Numbered(string stem) => Directory.CreateDirectory(
        Enumerable.Range(1, int.MaxValue - 1).Select(number => $"{stem}.{number}").First(path => !Path.Exists(path))).FullName;

    /// <summary>Between two file systems a move is a copy, which must be safe on the disk before its source goes.</summary>
    private static void Keep(string file, string from, string to)
    {
        (string source, string target) = (Path.Combine(from, file), Path.Combine(to, file));
        Directory.CreateDirectory(Path.GetDirectoryName(target)!);
        try
        {
            // This one only renames.
            Directory.Move(source, target);
        }
        catch (IOException)
        {
            DurableFile.Write(target, FileMode.CreateNew, copy => copy.Write(File.ReadAllBytes(source)));
            File.Delete(source);
        }
    }

    private static void Move(string file, string from, string to)
    {
        string target = Path.Combine(to, file);
        Directory.CreateDirectory(Path.GetDirectoryName(target)!);
        File.Move(Path.Combine(from, file), target, overwrite: true);
    }
}
