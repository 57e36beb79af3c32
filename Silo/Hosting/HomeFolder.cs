namespace OrleansThermostat.Silo.Hosting;

/// <summary>The ~ that opens a path. A shell leaves it in --out=~/x and in quotes, and a program or a settings file anywhere.</summary>
internal static class HomeFolder
{
    /// <summary>The path with the user's home folder in place of a leading ~. A folder that is named so is reached as ./~.</summary>
    public static string Expand(string path)
    {
        string home = Environment.GetFolderPath(Environment.SpecialFolder.UserProfile, Environment.SpecialFolderOption.DoNotVerify);
        bool startsAtHome = path is "~" || (path is ['~', var next, ..] && (next == '/' || next == Path.DirectorySeparatorChar));
        return startsAtHome && home.Length > 0 ? home + path[1..] : path;
    }

    /// <summary>The same, unless only the path as it is written exists. A release stored sweeps there, which must still be found.</summary>
    public static string Find(string path) => Expand(path) is var expanded && Path.Exists(path) && !Path.Exists(expanded) ? path : expanded;
}
