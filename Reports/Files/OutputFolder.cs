using System.Text;
using OrleansThermostat.Reports.Charts;
using OrleansThermostat.Reports.Page;
using OrleansThermostat.Reports.Results;

namespace OrleansThermostat.Reports.Files;

/// <summary>Writes a sweep's outputs into a folder that may also hold the user's own files.</summary>
internal static class OutputFolder
{
    public static void Write(SweepResults results, string directory)
    {
        Directory.CreateDirectory(directory);
        Task<Report> drawing = Task.Run(() => Report.Of(results));
        var tables = new CsvTables(results);
        Replace(Path.Combine(directory, "results.json"), stream => ResultsJson.Write(results, stream));
        Replace(Path.Combine(directory, "summary.csv"), tables.WriteSummary);
        Replace(Path.Combine(directory, "occupations.csv"), tables.WriteOccupations);
        Replace(Path.Combine(directory, "density.csv"), tables.WriteDensity);
        Replace(Path.Combine(directory, "timeseries.csv"), tables.WriteTimeSeries);

        Report report = drawing.GetAwaiter().GetResult();
        ReplacePlots(Path.Combine(directory, "plots"), report.Images);
        Replace(Path.Combine(directory, "report.html"), report.Page);
    }

    private static void ReplacePlots(string directory, IReadOnlyDictionary<string, string> images)
    {
        Directory.CreateDirectory(directory);
        foreach ((string name, string image) in images)
        {
            Replace(Path.Combine(directory, $"{name}.svg"), image);
        }

        foreach (FileInfo file in new DirectoryInfo(directory).GetFiles("*.svg"))
        {
            string name = Path.GetFileNameWithoutExtension(file.Name);
            if (!images.ContainsKey(name) && IsOurPlot(file, name))
            {
                file.Delete();
            }
        }
    }

    /// <summary>A plot that the user has copied or renamed bears another name than its signature, and stays.</summary>
    private static bool IsOurPlot(FileInfo file, string name)
    {
        byte[] signature = Encoding.UTF8.GetBytes(SvgImage.Signature(name)), start = new byte[signature.Length];
        if (file.LinkTarget is not null || file.Length < signature.Length)
        {
            return false;
        }

        try
        {
            using FileStream stream = file.OpenRead();
            stream.ReadExactly(start);
            return start.SequenceEqual(signature);
        }
        catch (UnauthorizedAccessException)
        {
            return false;
        }
    }

    private static void Replace(string path, string text) => Replace(path, stream => stream.Write(Encoding.UTF8.GetBytes(text)));

    /// <summary>A reader sees the old file or the new one, never a part.</summary>
    private static void Replace(string path, Action<Stream> write)
    {
        string temporary = Path.Combine(Path.GetDirectoryName(path)!, $".{Path.GetRandomFileName()}.tmp");
        try
        {
            using (var stream = new FileStream(temporary, FileMode.CreateNew, FileAccess.Write))
            {
                write(stream);
            }

            File.Move(temporary, path, overwrite: true);
        }
        finally
        {
            File.Delete(temporary);
        }
    }
}
