using System.Diagnostics;
using System.Runtime.InteropServices;

namespace OrleansThermostat.Harness;

/// <summary>A temporary working folder and the processes started in it. Disposing ends those and removes the folder.</summary>
public sealed class Workspace : IDisposable
{
    private readonly List<ChildProcess> _children = [];

    /// <summary>The <c>dotnet</c> host that runs the tests.</summary>
    public static string Dotnet { get; } = Path.GetFullPath(
        Path.Combine(RuntimeEnvironment.GetRuntimeDirectory(), "../../..", OperatingSystem.IsWindows() ? "dotnet.exe" : "dotnet"));

    /// <summary>The built command, which <see cref="Dotnet"/> runs.</summary>
    public static string ThermostatAssembly { get; } = Path.Combine(AppContext.BaseDirectory, "thermostat.dll");

    public string Folder { get; } = Directory.CreateTempSubdirectory("thermostat-").FullName;

    /// <summary>Variables for every process started from now on.</summary>
    public Dictionary<string, string> Environment { get; } = [];

    public string PathOf(string relative) => Path.Combine(Folder, relative);

    /// <summary>Writes a file into the folder and returns its full path.</summary>
    public string Write(string relative, string text)
    {
        string path = PathOf(relative);
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        File.WriteAllText(path, text);
        return path;
    }

    /// <summary>Runs <c>thermostat</c> to its end.</summary>
    public Task<Outcome> RunAsync(params IEnumerable<string> arguments) => Start(arguments).ExitAsync();

    /// <summary>Starts <c>thermostat</c>.</summary>
    public ChildProcess Start(params IEnumerable<string> arguments) => StartProgram(Dotnet, [ThermostatAssembly, .. arguments]);

    /// <summary>Starts any program, without the caller's own cluster and telemetry settings.</summary>
    public ChildProcess StartProgram(string program, params IEnumerable<string> arguments)
    {
        var start = new ProcessStartInfo(program, arguments) { WorkingDirectory = Folder };
        foreach (string name in start.Environment.Keys.Where(IsProductSetting).ToList())
        {
            start.Environment.Remove(name);
        }

        foreach ((string name, string value) in Environment)
        {
            start.Environment[name] = value;
        }

        var child = new ChildProcess(start);
        lock (_children)
        {
            _children.Add(child);
        }

        return child;
    }

    public void Dispose()
    {
        _children.ForEach(child => child.Dispose());
        Directory.Delete(Folder, recursive: true);
    }

    private static bool IsProductSetting(string name) =>
        name == "NO_COLOR"
        || name.StartsWith("THERMOSTAT_", StringComparison.OrdinalIgnoreCase)
        || name.StartsWith("OTEL_", StringComparison.Ordinal);
}
