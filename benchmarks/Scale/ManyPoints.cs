using OrleansThermostat.Harness;

namespace OrleansThermostat.Scale;

/// <summary>Whether a sweep with a target grows no faster than its points, from its start to its outputs.</summary>
internal static class ManyPoints
{
    private const int LongestRange = 10_000;

    public static async Task MeasureAsync()
    {
        Console.WriteLine("| Points | Seconds | Written, MB | Peak memory, MB |");
        Dictionary<int, Usage> usages = [];
        foreach (int points in new[] { 300, 3_000, 2_000, 20_000 })
        {
            using var workspace = new Workspace();
            ChildProcess run = workspace.Start("run", workspace.Write("points.toml", StudyOf(points, replicas: 2)));
            Usage usage = usages[points] = await Usage.OfAsync(run);
            (await run.ExitAsync()).Expect(0);
            Console.WriteLine($"| {points,6} | {usage.Seconds,7:F1} | {usage.WrittenMegabytes,11:F0} | {usage.PeakMegabytes,15:F0} |");
            if (usages.GetValueOrDefault(points / 10) is { } tenth)
            {
                Console.WriteLine($"  Over a tenth of the points: time {usage.Seconds / tenth.Seconds:F1}, "
                    + $"bytes {usage.WrittenMegabytes / tenth.WrittenMegabytes:F1}");
            }

            await (points == 300 ? CheckReportAsync(workspace) : Task.CompletedTask);
        }
    }

    /// <summary>One free fermion at temperatures from 0.5 to 1 ħω. Its target is tested at up to three lengths.</summary>
    public static string StudyOf(int points, int replicas)
    {
        int ranges = (points + LongestRange - 1) / LongestRange;
        IEnumerable<string> temperatures = Enumerable.Range(0, ranges).Select(range =>
            $"{{ from = {0.500001 + 0.5 * range / ranges}, to = {0.5 + 0.5 * (range + 1) / ranges}, count = {points / ranges} }}");
        return $$"""
            method = "collapse"
            units = "oscillator"
            temperatures = [{{string.Join(", ", temperatures)}}]
            replicas = {{replicas}}
            system.fermions = 1
            interaction.strength = 0
            run = { samples = 300, target_energy_error = 0.03 }
            """;
    }

    /// <summary>Zeros take the checkpoints' place behind the listing's back, so that reading any of them would fail the report.</summary>
    private static async Task CheckReportAsync(Workspace workspace)
    {
        string results = File.ReadAllText(workspace.PathOf("results/points/results.json"));
        FileInfo[] files = new DirectoryInfo(workspace.PathOf(".thermostat/runs")).GetFiles("*", SearchOption.AllDirectories);
        foreach (FileInfo file in files)
        {
            DateTime written = file.LastWriteTimeUtc;
            File.WriteAllBytes(file.FullName, new byte[file.Length]);
            File.SetLastWriteTimeUtc(file.FullName, written);
        }

        SizedStudy.RequireSameBits(results, (await workspace.RunAsync("report", "points", "--json")).Expect(0).Output);
        files.First(file => file.Extension == "").Delete();
        string complaint = (await workspace.RunAsync("report", "points")).Expect(1).Error;
        Console.WriteLine($"  `report` gave the same results from unreadable checkpoints. Without one: {complaint.Split('\n')[0]}");
    }
}
