using System.Text;
using System.Text.Json;
using OrleansThermostat.Grains.Interfaces.Sweeps;
using OrleansThermostat.Grains.Storage;
using OrleansThermostat.Silo.Embedded;
using OrleansThermostat.Silo.Hosting;

namespace OrleansThermostat.Silo.Ownership;

/// <summary>Tells those who cannot call a store's writer which sweeps it runs: a line each, with its key and its last status.</summary>
internal static class ProgressFile
{
    public static void Write(StoreFolder folder, IEnumerable<KeyValuePair<string, SweepStatus?>> sweeps) => StoreFolder.Replace(
        folder.ProgressFile,
        string.Concat(sweeps.Select(sweep =>
            $"{StorageKey.Of(sweep.Key)} {(sweep.Value is null ? "" : JsonSerializer.Serialize(sweep.Value, ExactJson.Options))}\n")));

    /// <summary>Whether the writer has been told to run the sweep. The status is null in the first seconds.</summary>
    public static bool TryRead(StoreFolder folder, string sweep, out SweepStatus? status)
    {
        string key = $"{StorageKey.Of(sweep)} ";
        (string? line, status) = (null, null);
        try
        {
            line = Encoding.UTF8.GetString(StoreFolder.TryRead(folder.ProgressFile) ?? []).Split('\n')
                .FirstOrDefault(entry => entry.StartsWith(key, StringComparison.Ordinal));
            status = line?.Length > key.Length ? JsonSerializer.Deserialize<SweepStatus>(line[key.Length..], ExactJson.Options) : null;
        }
        catch (JsonException)
        {
            // Another version's status. The records say nearly as much.
        }

        return line is not null;
    }
}
