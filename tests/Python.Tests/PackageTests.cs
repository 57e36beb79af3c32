using System.Text.RegularExpressions;
using System.Xml.Linq;
using OrleansThermostat.Harness;

namespace OrleansThermostat.Python.Tests;

/// <summary>Runs pytest once on the built command, and reports each of its tests as one of this project's.</summary>
[Trait("Stage", "2")]
public sealed partial class PackageTests
{
    private const string Setting = "THERMOSTAT_TEST_PYTHON";
    private const string Packages = "pytest, xdist, pandas, xarray, tqdm, matplotlib, pint, astropy, unyt, hatchling, editables, pip";

    /// <summary>Null if Python lacks the packages.</summary>
    private static readonly Lazy<Task<(XElement[] Cases, string Log)?>> Results = new(RunPytestAsync);

    public static TheoryData<string> Names =>
    [
        .. from file in Directory.GetFiles(Repository.PathOf("python/tests"), "test_*.py")
           from test in TestFunction().Matches(File.ReadAllText(file))
           select test.Groups[1].Value,
    ];

    [SkippableTheory]
    [MemberData(nameof(Names))]
    public async Task Pytest(string name)
    {
        const string Missing = $"The Python tests need Linux or macOS, and a python3 that can import {Packages}. "
            + $"The package of xdist is pytest-xdist. {Setting} names another Python.";
        (XElement[] Cases, string Log)? results = await Results.Value;
        Skip.If(results is null && Environment.GetEnvironmentVariable("CI") != "true", Missing);
        Assert.True(results is not null, Missing);

        XElement[] cases = [.. results.Value.Cases.Where(test => test.Attribute("name")!.Value.Split('[')[0] == name)];

        Assert.True(cases.Length > 0, results.Value.Log);
        Assert.All(cases, test => Assert.True((test.Element("failure") ?? test.Element("error")) is null, test.Value));
        Skip.If(cases.Elements("skipped").Any(), cases.Elements("skipped").FirstOrDefault()?.Value);
    }

    private static async Task<(XElement[], string)?> RunPytestAsync()
    {
        using var workspace = new Workspace();
        string python = Environment.GetEnvironmentVariable(Setting) ?? "python3";
        if (OperatingSystem.IsWindows()
            || (await workspace.StartProgram("env", python, "-c", $"import {Packages}").ExitAsync()).ExitCode != 0)
        {
            return null;
        }

        workspace.Environment["THERMOSTAT_COMMAND"] = Path.ChangeExtension(Workspace.ThermostatAssembly, null);
        workspace.Environment["DOTNET_ROOT"] = Path.GetDirectoryName(Workspace.Dotnet)!;

        // Most of a test's time is a command's cold start, which takes one core.
        string[] options = ["-p", "no:cacheprovider", "--numprocesses=2", "--dist=loadfile", "--junitxml=tests.xml"];
        Outcome pytest = await workspace
            .StartProgram(python, ["-m", "pytest", .. options, Repository.PathOf("python/tests")])
            .ExitAsync(TimeSpan.FromMinutes(30));
        string report = workspace.PathOf("tests.xml");
        return (File.Exists(report) ? [.. XDocument.Load(report).Descendants("testcase")] : [], pytest.Output + pytest.Error);
    }

    [GeneratedRegex(@"^def (test_\w+)", RegexOptions.Multiline)]
    private static partial Regex TestFunction();
}
