using System.Text.Json;

namespace OrleansThermostat.Reports.Folder;

/// <summary>What a results.json of any version says about where it came from and how much it holds.</summary>
/// <param name="Name">The sweep's.</param>
/// <param name="Created">When the sweep was started, which tells it from any other; null for references alone.</param>
/// <param name="Study">With all its keys.</param>
/// <param name="Points">With all their numbers.</param>
/// <param name="Samples">Of each point.</param>
/// <param name="Tables">The CSV files that were written with it, where it says.</param>
internal sealed record WrittenResults(
    string? Name, string? Created, JsonElement Study, JsonElement Points, WrittenResults.Sampled[] Samples,
    IReadOnlyList<string> Tables)
{
    public bool IsSimulated => Created is not null;

    /// <summary>Null if the file is missing, unreadable or something else.</summary>
    public static WrittenResults? Read(string path)
    {
        try
        {
            using FileStream stream = File.OpenRead(path);
            JsonElement root = JsonSerializer.Deserialize<JsonElement>(stream);
            JsonElement provenance = root.GetProperty("provenance"), points = root.GetProperty("points");
            return new WrittenResults(
                root.GetProperty("name").GetString(),
                provenance.TryGetProperty("created", out JsonElement created) ? created.GetString() : null,
                root.GetProperty("study"),
                points,
                [.. points.EnumerateArray().Select(point => Sampled.Of(point, root.GetProperty("trap")))],
                provenance.TryGetProperty("tables", out JsonElement tables) ? [.. tables.EnumerateArray().Select(file => $"{file}")] : []);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or JsonException or KeyNotFoundException
            or InvalidOperationException or FormatException)
        {
            return null;
        }
    }

    public bool IsSameSweep(WrittenResults earlier) => IsSimulated && (Name, Created) == (earlier.Name, earlier.Created);

    /// <summary>A point may have gained parameters since, as its study came to sweep them.</summary>
    public bool HasAllSamplesOf(WrittenResults earlier) => earlier.Samples.GroupBy(point => string.Join(' ', point.Place.Keys)).All(alike =>
    {
        string PlaceOf(Sampled point) => string.Join(' ', alike.First().Place.Keys.Select(point.Place.GetValueOrDefault));
        ILookup<string, long> now = Samples.ToLookup(PlaceOf, point => point.Count);
        return alike.All(point => now[PlaceOf(point)].Append(0).Max() >= point.Count);
    });

    /// <summary>Whether this is the same study, and has the earlier one's very numbers or those were only references.</summary>
    public bool Repeats(WrittenResults earlier) =>
        JsonElement.DeepEquals(Study, earlier.Study) && (!earlier.IsSimulated || JsonElement.DeepEquals(Points, earlier.Points));

    /// <param name="Place">The texts of its method, temperature, trap and parameters.</param>
    /// <param name="Count">Its samples.</param>
    internal sealed record Sampled(Dictionary<string, string> Place, long Count)
    {
        public static Sampled Of(JsonElement point, JsonElement commonTrap) => new(
            point.GetProperty("parameters").EnumerateObject()
                .Concat(point.EnumerateObject().Where(field => field.Name is "method" or "temperature"))
                .Concat((point.TryGetProperty("trap", out JsonElement own) ? own : commonTrap).EnumerateObject().Take(1))
                .ToDictionary(field => field.Name, field => field.Value.GetRawText()),
            point.TryGetProperty("convergence", out JsonElement convergence) ? convergence.GetProperty("samples").GetInt64() : 0);
    }
}
