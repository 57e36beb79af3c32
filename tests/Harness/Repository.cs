namespace OrleansThermostat.Harness;

/// <summary>The checkout that the tests were built in.</summary>
public static class Repository
{
    public static string Root { get; } = RootAbove(new DirectoryInfo(AppContext.BaseDirectory));

    public static string PathOf(string relative) => Path.Combine(Root, relative);

    private static string RootAbove(DirectoryInfo folder) => File.Exists(Path.Combine(folder.FullName, "OrleansThermostat.sln"))
        ? folder.FullName
        : RootAbove(folder.Parent ?? throw new DirectoryNotFoundException("The tests must run inside their checkout."));
}
