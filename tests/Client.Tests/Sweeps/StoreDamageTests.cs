using System.Text.Json.Nodes;

namespace OrleansThermostat.Client.Tests.Sweeps;

/// <summary>
/// Whatever befalls a store's files, a command is right or names the cause, and resuming gives the original bits.
/// What has survived is judged here from the files' bytes alone. STORE_DAMAGE_CASES sets a longer search.
/// </summary>
[Trait("Stage", "2")]
public sealed class StoreDamageTests : IDisposable
{
    private const string RunT = $"{SmallSweeps.Run} --name t --replicas 3 --samples 70";

    private static readonly string[] Commands =
        ["list", "status t", "watch t", "report t", "resume t", RunT, "extend t --samples 70", "pause t", "cancel t", "delete t"];

    private static readonly int Cases = int.TryParse(Environment.GetEnvironmentVariable("STORE_DAMAGE_CASES"), out int cases) ? cases : 30;

    private readonly Workspace _workspace = new();
    private readonly Dictionary<string, string> _bits = [];
    private Dictionary<string, byte[]> _original = [];

    public void Dispose() => _workspace.Dispose();

    [Fact]
    public async Task AnyCommand_AfterFilesAreRemovedEmptiedTruncatedOrSwapped_IsRightOrNamesTheCause()
    {
        // The extension leaves an earlier copy of each checkpoint, which is intact and yet too short.
        await _workspace.CompleteAsync("t", replicas: 3);
        _bits["t"] = (await _workspace.JsonAsync("extend t --samples 70")).Bits();
        _bits["u"] = (await _workspace.CompleteAsync("u", replicas: 2)).Bits();
        _original = Directory.GetFiles(_workspace.PathOf(".thermostat"), "*", SearchOption.AllDirectories)
            .ToDictionary(file => file, File.ReadAllBytes);

        for (int seed = 0; seed < Cases; seed++)
        {
            var random = new Random(seed);
            RestoreStore();
            string[] damage = [.. Enumerable.Range(0, random.Next(1, 8)).Select(_ => Damage(random))];
            string command = Commands[random.Next(Commands.Length)];
            Exception? failure = await Record.ExceptionAsync(() => CheckAsync(command));
            Assert.True(failure is null, $"Seed {seed}: {string.Join("; ", damage)}; then {command}\n{failure}");
        }
    }

    private async Task CheckAsync(string command)
    {
        (Remains t, Remains u) = (RemainsOf("t"), RemainsOf("u"));
        Outcome outcome = await _workspace.CallAsync($"{command} --json");
        string verb = command.Split(' ')[0];
        if (verb == "list")
        {
            JsonArray listed = outcome.Expect(0).Json.AsArray();
            Remains[] readable = [.. new[] { t, u }.Where(sweep => sweep.HasRecord)];
            Assert.Equal(readable.Select(sweep => sweep.Name), listed.Select(sweep => (string)sweep!["name"]!));
            Assert.All(readable.Zip(listed), pair => AssertStatus(pair.First, pair.Second!));
        }
        else if (verb == "delete" && (t.HasRecordFiles || outcome.ExitCode == 0))
        {
            outcome.Expect(0);
            Assert.Empty(_workspace.RecordFiles("t").Concat(_workspace.RunFolders("t")));
        }
        else if (!t.HasRecord && (t.HasRecordFiles || verb != "run"))
        {
            outcome.Expect(t.HasRecordFiles ? 1 : 2);
            Assert.Contains(t.HasRecordFiles ? "The record of the sweep 't' cannot be read" : "There is no sweep 't'", outcome.Error);
        }
        else if (verb == "report" && t.MissingRuns > 0)
        {
            Assert.Contains($"{t.MissingRuns} of 3 runs are missing or damaged", outcome.Expect(1).Error);
        }
        else if (verb is "report" or "resume" or "run" or "extend")
        {
            Assert.Equal(_bits["t"], outcome.Expect(0).Json.Bits());
        }
        else
        {
            AssertStatus(t, outcome.Expect(verb == "watch" && t.MissingRuns > 0 ? 1 : 0).Json);
        }

        foreach (Remains sweep in (verb == "delete" ? [u] : new[] { t, u }).Where(sweep => sweep.HasRecord))
        {
            Assert.Equal(_bits[sweep.Name], (await _workspace.JsonAsync($"resume {sweep.Name}")).Bits());
        }
    }

    private static void AssertStatus(Remains sweep, JsonNode status) => Assert.Equal(
        (sweep.MissingRuns == 0 ? "completed" : "paused", sweep.MissingRuns), ((string)status["state"]!, (int)status["runs_missing"]!));

    private void RestoreStore()
    {
        Directory.Delete(_workspace.PathOf(".thermostat"), recursive: true);
        foreach ((string file, byte[] bytes) in _original)
        {
            Directory.CreateDirectory(Path.GetDirectoryName(file)!);
            File.WriteAllBytes(file, bytes);
        }
    }

    /// <summary>Strikes one file, or both copies of its record: chance alone would seldom do that.</summary>
    private string Damage(Random random)
    {
        string[] files = [.. _original.Keys.Where(File.Exists).Order(StringComparer.Ordinal)];
        (string file, string other) = (files[random.Next(files.Length)], files[random.Next(files.Length)]);
        (int kind, double kept, bool both) = (random.Next(4), random.NextDouble(), random.Next(3) == 0);
        string[] struck = both ? [.. files.Where(copy => Path.ChangeExtension(copy, null) == Path.ChangeExtension(file, null))] : [file];
        foreach (string victim in struck)
        {
            byte[] bytes = File.ReadAllBytes(victim);
            Action strike = kind switch
            {
                0 => () => File.Delete(victim),
                1 => () => File.WriteAllBytes(victim, []),
                2 => () => File.WriteAllBytes(victim, bytes[..(int)(kept * bytes.Length)]),
                _ => () => Swap(victim, other),
            };
            strike();
        }

        return $"{new[] { "remove", "empty", "truncate", $"swap {other} with" }[kind]} {string.Join(" and ", struck)}";
    }

    private static void Swap(string first, string second)
    {
        (byte[] ofFirst, byte[] ofSecond) = (File.ReadAllBytes(first), File.ReadAllBytes(second));
        File.WriteAllBytes(first, ofSecond);
        File.WriteAllBytes(second, ofFirst);
    }

    private Remains RemainsOf(string name)
    {
        string[] latest = [.. _original.Keys.Where(file => !Path.HasExtension(file))];
        string record = latest.Single(file => Path.GetFileName(file).StartsWith($"{name}-", StringComparison.Ordinal));
        IEnumerable<string> runs = latest.Where(file => Path.GetDirectoryName(file) == _workspace.RunFolders(name).Single());
        int missing = runs.Count(run => Survivor(run) != run);
        return new Remains(name, _workspace.RecordFiles(name).Length > 0, Survivor(record) is not null, missing);
    }

    /// <summary>Which of a record's original copies a reader finds first; null if neither is at either of its places.</summary>
    private string? Survivor(string record)
    {
        string[] copies = [record, $"{record}.previous"];
        return (from place in copies.Where(File.Exists)
                from copy in copies.Where(_original.ContainsKey)
                where File.ReadAllBytes(place).SequenceEqual(_original[copy])
                select copy).FirstOrDefault();
    }

    private sealed record Remains(string Name, bool HasRecordFiles, bool HasRecord, int MissingRuns);
}
