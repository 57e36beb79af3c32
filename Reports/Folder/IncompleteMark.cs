using System.Text;
using OrleansThermostat.Grains.Interfaces.Files;

namespace OrleansThermostat.Reports.Folder;

/// <summary>The file by which a folder tells people and programs that its outputs are not whole.</summary>
internal static class IncompleteMark
{
    public const string FileName = "OUTPUTS-INCOMPLETE.txt";

    /// <summary>It stands from before the first output is replaced until after the last.</summary>
    public const string Torn = """
        The outputs in this folder are not complete. Some files may be missing, or be older than the others.
        The command that writes them is still at work, or was stopped, or could not replace a file that another program has open.
        No work is lost. Repeat that command, or use `thermostat report`, and this file goes away.

        """;

    public const string WithoutReferences = """
        The outputs in this folder are not complete. They hold all that was measured, but not the exact references.
        The command that solves those is still at work, or was stopped.
        No work is lost. Repeat that command, or use `thermostat report`, and this file goes away.

        """;

    public const string HalfMoved = """
        The outputs in this folder are not complete. They were being moved here, to make room for new ones, when the command stopped.
        The rest is still in the folder that they came from, and follows when outputs are next written there.

        """;

    /// <summary>Null if the folder has no mark.</summary>
    public static string? In(string directory) => File.Exists(PathIn(directory)) ? File.ReadAllText(PathIn(directory)) : null;

    public static void Put(string directory, string text) =>
        DurableFile.Write(PathIn(directory), FileMode.Create, file => file.Write(Encoding.UTF8.GetBytes(text)));

    public static void Remove(string directory) => File.Delete(PathIn(directory));

    private static string PathIn(string directory) => Path.Combine(directory, FileName);
}
