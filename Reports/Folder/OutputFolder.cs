using OrleansThermostat.Reports.Results;

namespace OrleansThermostat.Reports.Folder;

/// <summary>Outputs that new ones would have destroyed, and where they went instead.</summary>
/// <param name="What">Such as "the outputs of another sweep".</param>
/// <param name="Folder">Made for them.</param>
internal sealed record Displacement(string What, string Folder);

/// <summary>Some files could not be replaced, as on Windows while a spreadsheet has them open. All the others are written.</summary>
/// <param name="files">Each with the system's reason.</param>
/// <param name="displacement">Null unless earlier outputs were moved aside.</param>
internal sealed class BlockedOutputsException(IEnumerable<string> files, Displacement? displacement)
    : IOException($"These files could not be replaced, and all the others are written:{string.Concat(files.Select(it => $"\n  {it}"))}")
{
    public Displacement? Displacement => displacement;
}

/// <summary>Writes a sweep's outputs into a folder that may also hold the user's own files, or other outputs.</summary>
internal static class OutputFolder
{
    public const string ResultsFile = "results.json";
    public const string PageFile = "report.html";
    public const string PlotFolder = "plots";

    /// <summary>Everything is written beside its place first, so a full disk or a stop leaves the earlier outputs as they were.</summary>
    /// <remarks>Results that lack their references replace no outputs that have the same samples.</remarks>
    /// <param name="results">To write.</param>
    /// <param name="directory">It holds an <see cref="IncompleteMark"/> whenever its outputs are not whole.</param>
    /// <param name="beforeChange">Is called when all is ready, and no output has been touched yet.</param>
    /// <param name="stop">Is obeyed until then. What follows is only renaming.</param>
    /// <returns>Null unless earlier outputs were moved aside.</returns>
    /// <exception cref="BlockedOutputsException">Some files could not be replaced.</exception>
    public static Displacement? Write(SweepResults results, string directory, Action? beforeChange = null, CancellationToken stop = default)
    {
        Directory.CreateDirectory(directory);
        using var turn = FolderLock.Acquire(directory, stop: stop);
        using var staging = new Staging(directory);
        staging.Fill(results, stop);
        IncompleteMark.Put(staging.Folder, results.HasReferences ? IncompleteMark.Torn : IncompleteMark.WithoutReferences);
        var earlier = new EarlierOutputs(directory, staging.Folder, staging.Files, stop);
        if (!results.HasReferences && earlier.HoldAllOfTheNew())
        {
            return null;
        }

        string? lost = earlier.WhatWouldBeLost();
        stop.ThrowIfCancellationRequested();
        beforeChange?.Invoke();
        AsideFolder.UnmarkFilled(directory);
        AsideFolder? aside = lost is null ? null : new(directory, earlier.Files);
        staging.Move(IncompleteMark.FileName, directory);
        Displacement? displacement = aside is null ? null : new(lost!, aside.Fill());
        string[] blocked =
        [
            .. Refused(staging.Files, file => staging.Move(file, directory)),
            .. Refused(earlier.Plots.Except(staging.Files), stale => File.Delete(Path.Combine(directory, stale))),
        ];
        if (blocked.Length > 0)
        {
            throw new BlockedOutputsException(blocked, displacement);
        }

        if (results.HasReferences)
        {
            IncompleteMark.Remove(directory);
        }

        return displacement;
    }

    /// <summary>Tries every file, and gives those that could not be changed, each with the reason.</summary>
    private static List<string> Refused(IEnumerable<string> files, Action<string> change)
    {
        List<string> refused = [];
        foreach (string file in files)
        {
            try
            {
                change(file);
            }
            catch (Exception refusal) when (refusal is IOException or UnauthorizedAccessException)
            {
                refused.Add($"{file}: {refusal.Message}");
            }
        }

        return refused;
    }
}
