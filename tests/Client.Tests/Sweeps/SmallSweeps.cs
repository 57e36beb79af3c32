using System.Text.Json.Nodes;

namespace OrleansThermostat.Client.Tests.Sweeps;

/// <summary>Sweeps that take no time, and their files in a workspace's store.</summary>
internal static class SmallSweeps
{
    /// <summary>Two free fermions. The name, the replicas and the samples are left to add.</summary>
    public const string Run =
        "run --method collapse --set units=oscillator --temperatures 0.5 --set system.fermions=2 --set interaction.strength=0";

    public static Task<JsonNode> CompleteAsync(this Workspace workspace, string name, int replicas = 4) =>
        workspace.JsonAsync($"{Run} --samples 60 --replicas {replicas} --name", name);

    /// <summary>Both copies of the record of the sweep whose key has these letters.</summary>
    public static string[] RecordFiles(this Workspace workspace, string letters) =>
        Directory.GetFiles(workspace.PathOf(".thermostat/sweeps"), $"{letters}-*");

    public static string[] RunFolders(this Workspace workspace, string letters) =>
        Directory.GetDirectories(workspace.PathOf(".thermostat/runs"), $"{letters}-*");

    public static string CheckpointFile(this Workspace workspace, string letters, int replica) =>
        Directory.GetFiles(workspace.RunFolders(letters).Single(), $"*-{replica}").Single();

    public static async Task<string[]> ListedAsync(this Workspace workspace) =>
        [.. (await workspace.JsonAsync("list")).AsArray().Select(sweep => (string)sweep!["name"]!)];
}
