namespace OrleansThermostat.Client.Results;

/// <summary>Writes a sweep's outputs into a folder that may also hold the user's own files.</summary>
internal static class OutputFolder
{
    public static void Write(SweepResults results, string directory)
    {
        Directory.CreateDirectory(directory);
        var tables = new CsvTables(results);
        Replace(Path.Combine(directory, "results.json"), stream => ResultsJson.Write(results, stream));
        Replace(Path.Combine(directory, "summary.csv"), tables.WriteSummary);
        Replace(Path.Combine(directory, "occupations.csv"), tables.WriteOccupations);
        Replace(Path.Combine(directory, "density.csv"), tables.WriteDensity);
        Replace(Path.Combine(directory, "timeseries.csv"), tables.WriteTimeSeries);
    }

    /// <summary>A reader sees the old file or the new one, never a part.</summary>
    private static void Replace(string path, Action<Stream> write)
    {
        string temporary = Path.Combine(Path.GetDirectoryName(path)!, $".{Path.GetRandomFileName()}.tmp");
        try
        {
            using (var stream = new FileStream(temporary, FileMode.CreateNew, FileAccess.Write, FileShare.None, bufferSize: 1 << 16))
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
