using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace OrleansThermostat.Client.Tests;

/// <summary>The half-finished sweeps, all named "half", that releases stored, and what those releases reported of them.</summary>
internal static class Fixture
{
    // Another C library's exp and log differ in the last bits, and an error is a difference of nearly equal sums.
    private const double DoubleRounding = 1e-9;
    private const double SingleRounding = 1e-6;
    private const double Nothing = 1e-13;

    private const string NoReference = "no_reference";

    public static TheoryData<string> All =>
        [.. Directory.GetDirectories(Repository.PathOf("tests/Grains.Tests/Fixtures")).Select(folder => Path.GetFileName(folder))];

    /// <summary>A file of what the release printed of a fixture, or the fixture's study.</summary>
    public static string ReleasedFile(string fixture, string file) => Repository.PathOf($"tests/reference/released/{fixture}/{file}");

    public static void CopyFixture(this Workspace workspace, string format)
    {
        string fixture = Repository.PathOf($"tests/Grains.Tests/Fixtures/{format}");
        foreach (string stored in Directory.GetFiles(fixture, "*", SearchOption.AllDirectories))
        {
            File.Copy(stored, workspace.Write($".thermostat/{Path.GetRelativePath(fixture, stored)}", ""), overwrite: true);
        }
    }

    /// <summary>Every released field and cell is there with its value. Later versions may add others.</summary>
    public static async Task AssertReportIsAsReleasedAsync(this Workspace workspace, string format)
    {
        string Released(string file) => ReleasedFile(format, file);

        JsonNode results = await workspace.JsonAsync("report half");

        AssertHolds(JsonNode.Parse(File.ReadAllText(Released("results.json"))), results, "results", DoubleRounding);
        AssertHolds(Table(Released("summary.csv")), Table(workspace.PathOf("out/summary.csv")), "summary", DoubleRounding);
        AssertHolds(Table(Released("timeseries.csv")), Table(workspace.PathOf("out/timeseries.csv")), "timeseries", SingleRounding);
        if (results["totals"] is not null)
        {
            AssertHolds(Table(Released("totals.csv")), Table(workspace.PathOf("out/totals.csv")), "totals", DoubleRounding);
        }

        if (File.Exists(Released("shots.csv")))
        {
            AssertHolds(Table(Released("shots.csv")), Table(workspace.PathOf("out/shots.csv")), "shots", SingleRounding);
        }
    }

    /// <summary>No release warned of single results, but for those of a poor overlap. A point may have got a reference since.</summary>
    private static JsonArray Lasting(JsonArray warnings) =>
    [
        .. from warning in warnings
           let kind = (string?)warning!["kind"]
           where kind != NoReference && (warning!["results"] is null || kind == "poor_overlap")
           select warning!.DeepClone(),
    ];

    /// <summary>No release diagonalised two species or a plane. What it left empty for that reason may be filled.</summary>
    private static bool GainsAReference(JsonNode? released, JsonNode? now, string path) => path.Split('.')[^1] is var name
        && name == "reference"
            ? ($"{released}", $"{now}") is ("unknown", "diagonalisation")
            : $"{released}" == ""
                && (name.Contains("distance", StringComparison.Ordinal) || name.Contains("exact", StringComparison.Ordinal));

    private static JsonArray Table(string file)
    {
        string[][] rows = [.. File.ReadLines(file).Select(line => line.Split(','))];
        JsonNode Cell(string text) => double.TryParse(text, CultureInfo.InvariantCulture, out double number) ? number : text;
        return [.. rows[1..].Select(row => new JsonObject(rows[0].Zip(row, (name, text) => KeyValuePair.Create(name, Cell(text)))!))];
    }

    /// <summary>Every field of the released document is in the present one, with its value up to this share.</summary>
    public static void AssertHolds(JsonNode? released, JsonNode? now, string path, double rounding = DoubleRounding)
    {
        switch (released, now)
        {
            case (JsonObject fields, JsonObject others):
                foreach ((string name, JsonNode? field) in fields)
                {
                    Assert.True(others.ContainsKey(name), $"{path}.{name} is gone.");
                    AssertHolds(field, others[name], $"{path}.{name}", rounding);
                }

                break;
            case (JsonArray items, JsonArray others) when path.EndsWith(".warnings", StringComparison.Ordinal):
                AssertHolds(Lasting(items), Lasting(others), $"{path} as released", rounding);
                break;
            case (JsonValue kinds, JsonValue others) when path.EndsWith(".warnings", StringComparison.Ordinal):
                HashSet<string> allowed = [.. ((string)others!).Split(' '), "", NoReference];
                Assert.Subset(allowed, ((string)kinds!).Split(' ').ToHashSet());
                break;
            case (JsonArray items, JsonArray others) when path.EndsWith(".tables", StringComparison.Ordinal):
                Assert.Equal(items.GetValues<string>(), others.GetValues<string>().Take(items.Count));
                break;
            case (JsonArray items, JsonArray others):
                Assert.True(items.Count == others.Count, $"{path} had {items.Count} entries, and has {others.Count}.");
                foreach ((int index, JsonNode? item) in items.Index())
                {
                    AssertHolds(item, others[index], $"{path}[{index}]", rounding);
                }

                break;
            case (JsonValue text, JsonValue other) when path.EndsWith(".message", StringComparison.Ordinal):
                // A message may gain a remedy that its release did not have.
                Assert.StartsWith((string)text!, (string)other!, StringComparison.Ordinal);
                break;
            case (JsonValue, JsonValue reason) when path.EndsWith(".why_not_exact", StringComparison.Ordinal):
                Assert.NotEmpty((string)reason!);
                break;
            case (_, JsonValue) when GainsAReference(released, now, path):
                break;
            default:
                Assert.True(
                    (released?.GetValueKind(), now?.GetValueKind()) is (JsonValueKind.Number, JsonValueKind.Number)
                        ? Math.Abs((double)released! - (double)now!) <= Nothing + rounding * Math.Abs((double)released!)
                        : JsonNode.DeepEquals(released, now),
                    $"{path} was {released}, and is {now}.");
                break;
        }
    }
}
