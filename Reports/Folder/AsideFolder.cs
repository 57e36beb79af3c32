using OrleansThermostat.Grains.Interfaces.Files;

namespace OrleansThermostat.Reports.Folder;

/// <summary>The numbered folder that takes outputs which new ones would destroy.</summary>
internal sealed class AsideFolder
{
    private readonly string _source;
    private readonly string[] _files;
    private readonly string _path;

    /// <summary>Makes the folder and marks it as incomplete. It stays so in the end if the outputs are incomplete already.</summary>
    /// <param name="source">The folder that holds the outputs.</param>
    /// <param name="files">Their paths within it.</param>
    public AsideFolder(string source, IEnumerable<string> files)
    {
        // results.json goes last: as long as it stays, the next command knows that the rest is to be kept too.
        (_source, _files) = (source, [.. files.OrderBy(file => file == OutputFolder.ResultsFile)]);
        try
        {
            _path = FirstFree(Beside(source));
        }
        catch (Exception refusal) when (refusal is UnauthorizedAccessException or IOException)
        {
            // Nothing can be made beside a mounted volume or a home folder.
            _path = FirstFree(Within(source));
        }

        if (IncompleteMark.In(_path) is null or "")
        {
            IncompleteMark.Put(_path, IncompleteMark.In(source) ?? IncompleteMark.HalfMoved);
        }
    }

    /// <summary>Takes the mark from a folder whose command was stopped just after it had moved the last file there.</summary>
    public static void UnmarkFilled(string source)
    {
        IEnumerable<string> filled =
            from folder in Beside(source).TakeWhile(Path.Exists).Concat(Within(source).TakeWhile(Path.Exists))
            where File.Exists(Path.Combine(folder, OutputFolder.ResultsFile)) && IncompleteMark.In(folder) == IncompleteMark.HalfMoved
            select folder;
        foreach (string folder in filled)
        {
            RemoveUnlessHeld(Path.Combine(folder, IncompleteMark.FileName));
        }
    }

    /// <returns>The folder's path, as a message is to give it.</returns>
    public string Fill()
    {
        Array.ForEach(_files, Keep);
        if (IncompleteMark.In(_path) == IncompleteMark.HalfMoved)
        {
            IncompleteMark.Remove(_path);
        }

        return Path.IsPathRooted(_source) ? _path : Path.GetRelativePath(".", _path);
    }

    private static IEnumerable<string> Beside(string source) => Numbered(Path.TrimEndingDirectorySeparator(Path.GetFullPath(source)));

    private static IEnumerable<string> Within(string source) => Numbered(Path.GetFullPath(Path.Combine(source, "earlier")));

    private static IEnumerable<string> Numbered(string stem) => Enumerable.Range(1, int.MaxValue - 1).Select(number => $"{stem}.{number}");

    private string FirstFree(IEnumerable<string> folders) =>
        Directory.CreateDirectory(folders.First(path => !Path.Exists(path) || AwaitsTheRest(path))).FullName;

    /// <summary>Whether a command was stopped while it moved these outputs there.</summary>
    private bool AwaitsTheRest(string folder) => IncompleteMark.In(folder) is not null
        && !_files.Append(OutputFolder.ResultsFile).Any(file => Path.Exists(Path.Combine(folder, file)));

    private void Keep(string file)
    {
        (string source, string target) = (Path.Combine(_source, file), Path.Combine(_path, file));
        Directory.CreateDirectory(Path.GetDirectoryName(target)!);
        try
        {
            // This one only renames.
            Directory.Move(source, target);
        }
        catch (Exception refusal) when (refusal is IOException or UnauthorizedAccessException)
        {
            // The folders are on two file systems, or a program has the file open. The copy is on the disk before its source goes.
            using (var original = new FileStream(source, FileMode.Open, FileAccess.Read, FileShare.ReadWrite))
            {
                DurableFile.Write(target, FileMode.CreateNew, original.CopyTo);
            }

            RemoveUnlessHeld(source);
        }
    }

    /// <summary>A file that stays harms nothing, and an output is named to the user if a new one cannot take its place.</summary>
    private static void RemoveUnlessHeld(string path) => BestEffort.Try(() => File.Delete(path));
}
