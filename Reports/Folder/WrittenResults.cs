using System.Runtime.InteropServices;
using System.Security.Cryptography;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace OrleansThermostat.Reports.Folder;

/// <summary>What a results.json of any version says about where it came from and how much it holds.</summary>
/// <param name="Name">The sweep's.</param>
/// <param name="Created">When the sweep was started, which tells it from any other; null for references alone.</param>
/// <param name="Study">With all its keys.</param>
/// <param name="Samples">Of each point.</param>
/// <param name="Tables">The CSV files that were written with it, where it says.</param>
internal sealed partial record WrittenResults(
    string? Name, string? Created, JsonElement Study, WrittenResults.Sampled[] Samples, IReadOnlyList<string> Tables)
{
    public bool IsSimulated => Created is not null;

    /// <summary>Null if the file is missing, unreadable or something else. Only one point at a time is in memory.</summary>
    public static WrittenResults? Read(string path, CancellationToken stop)
    {
        try
        {
            using FileStream stream = File.OpenRead(path);
            Document root = JsonSerializer.DeserializeAsync(stream, Context.Default.Document, stop).AsTask().GetAwaiter().GetResult()
                ?? throw new JsonException();
            Array.ForEach(root.Points, point => point.TakeTrapUnlessOwn(root.Trap));
            return new WrittenResults(
                root.Name,
                root.Provenance.TryGetProperty("created", out JsonElement created) ? created.GetString() : null,
                root.Study,
                root.Points,
                root.Provenance.TryGetProperty("tables", out JsonElement files) ? [.. files.EnumerateArray().Select(it => $"{it}")] : []);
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
    public bool Repeats(WrittenResults earlier) => JsonElement.DeepEquals(Study, earlier.Study)
        && (!earlier.IsSimulated || Samples.Select(point => point.Digest).SequenceEqual(earlier.Samples.Select(point => point.Digest)));

    /// <param name="Place">The texts of its method, temperature, trap and parameters.</param>
    /// <param name="Count">Its samples.</param>
    /// <param name="Digest">Of its whole text.</param>
    [JsonConverter(typeof(SampledConverter))]
    internal sealed record Sampled(Dictionary<string, string> Place, long Count, string Digest)
    {
        public static Sampled Of(JsonElement point)
        {
            var sampled = new Sampled(
                point.GetProperty("parameters").EnumerateObject()
                    .Concat(point.EnumerateObject().Where(field => field.Name is "method" or "temperature"))
                    .ToDictionary(field => string.Intern(field.Name), field => field.Value.GetRawText()),
                point.TryGetProperty("convergence", out JsonElement convergence) ? convergence.GetProperty("samples").GetInt64() : 0,
                Convert.ToBase64String(SHA256.HashData(JsonMarshal.GetRawUtf8Value(point))));
            if (point.TryGetProperty("trap", out JsonElement own))
            {
                sampled.TakeTrapUnlessOwn(own);
            }

            return sampled;
        }

        public void TakeTrapUnlessOwn(JsonElement trap) => Place.TryAdd("hbar_omega", trap.GetProperty("hbar_omega").GetRawText());
    }

    private sealed record Document(string? Name, JsonElement Trap, JsonElement Study, JsonElement Provenance, Sampled[] Points);

    internal sealed class SampledConverter : JsonConverter<Sampled>
    {
        public override bool HandleNull => true;

        public override Sampled Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
        {
            using var point = JsonDocument.ParseValue(ref reader);
            return Sampled.Of(point.RootElement);
        }

        public override void Write(Utf8JsonWriter writer, Sampled value, JsonSerializerOptions options) =>
            throw new NotSupportedException("It is only a summary of a point.");
    }

    [JsonSerializable(typeof(Document))]
    [JsonSourceGenerationOptions(
        PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower, RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true, DefaultBufferSize = 1 << 20)]
    private sealed partial class Context : JsonSerializerContext;
}
