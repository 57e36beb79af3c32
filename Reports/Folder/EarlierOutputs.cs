using System.Text;
using OrleansThermostat.Reports.Charts;

namespace OrleansThermostat.Reports.Folder;

/// <summary>The outputs that a folder already holds, and whether new ones make them dispensable.</summary>
internal sealed class EarlierOutputs
{
    private readonly string _directory;
    private readonly string _staging;
    private readonly string[] _inTheWay;
    private readonly WrittenResults? _results;
    private readonly CancellationToken _stop;

    /// <param name="directory">Holds the earlier outputs, if any.</param>
    /// <param name="staging">Holds the new ones.</param>
    /// <param name="staged">The paths of the new ones within it.</param>
    /// <param name="stop">Ends the reading of either.</param>
    public EarlierOutputs(string directory, string staging, IEnumerable<string> staged, CancellationToken stop)
    {
        (_directory, _staging, _stop) = (directory, staging, stop);
        _inTheWay = [.. staged.Where(file => File.Exists(Path.Combine(directory, file)))];
        _results = WrittenResults.Read(Path.Combine(directory, OutputFolder.ResultsFile), stop);
        var plots = new DirectoryInfo(Path.Combine(directory, OutputFolder.PlotFolder));
        Plots = [.. (plots.Exists ? plots.GetFiles("*.svg") : []).Where(IsOurPlot).Select(plot => Path.Combine(plots.Name, plot.Name))];
    }

    /// <summary>Those that this program drew. One that the user has copied or renamed bears another name than its signature.</summary>
    public IReadOnlyList<string> Plots { get; }

    /// <summary>All of the outputs, and whatever else has the name of a new one. The user's other files are not among them.</summary>
    public IEnumerable<string> Files => _inTheWay.Union(Plots).Union(
        Directory.GetFiles(_directory, "*.csv").Select(path => Path.GetFileName(path)).Intersect(_results?.Tables ?? []));

    /// <summary>Null if the new outputs hold all that the earlier ones do.</summary>
    public string? WhatWouldBeLost()
    {
        if (_results is null)
        {
            return _inTheWay.All(IsUnchanged) ? null : "files whose origin cannot be told";
        }

        WrittenResults fresh = ReadNew();
        return fresh.IsSameSweep(_results)
            ? fresh.HasAllSamplesOf(_results) ? null : "outputs of this sweep with points or samples that the new ones lack"
            : fresh.Repeats(_results) ? null
            : _results.IsSimulated ? fresh.IsSimulated ? "the outputs of another sweep" : "measured results"
            : "the reference values of another study";
    }

    /// <summary>Whether they are of the same sweep, and have every sample of the new ones.</summary>
    public bool HoldAllOfTheNew() => _results is not null && ReadNew() is var fresh && fresh.IsSameSweep(_results)
        && _results.HasAllSamplesOf(fresh);

    private WrittenResults ReadNew() => WrittenResults.Read(Path.Combine(_staging, OutputFolder.ResultsFile), _stop)
        ?? throw new IOException($"{OutputFolder.ResultsFile} cannot be read back after it was written.");

    private static bool IsOurPlot(FileInfo file)
    {
        byte[] signature = Encoding.UTF8.GetBytes(SvgImage.Signature(Path.GetFileNameWithoutExtension(file.Name)));
        if (file.LinkTarget is not null || file.Length < signature.Length)
        {
            return false;
        }

        try
        {
            byte[] start = new byte[signature.Length];
            using FileStream stream = file.OpenRead();
            stream.ReadExactly(start);
            return start.SequenceEqual(signature);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            return false;
        }
    }

    private bool IsUnchanged(string file)
    {
        try
        {
            return File.ReadAllBytes(Path.Combine(_directory, file)).SequenceEqual(File.ReadAllBytes(Path.Combine(_staging, file)));
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            return false;
        }
    }
}
