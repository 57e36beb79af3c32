using System.Globalization;

namespace OrleansThermostat.Silo.Hosting;

/// <summary>How many cores a job may use.</summary>
internal static class Allocation
{
    /// <summary>In which Slurm, Grid Engine, PBS, Torque and LSF say how many cores they have given.</summary>
    private static readonly string[] Variables = ["SLURM_CPUS_ON_NODE", "NSLOTS", "NCPUS", "PBS_NUM_PPN", "LSB_DJOB_NUMPROC"];

    /// <summary>The runtime follows the affinity and its own cgroup's quota. Schedulers may set one further up, or bind nothing.</summary>
    public static int Cores { get; } = CoresOf(Environment.ProcessorCount, "/", Environment.GetEnvironmentVariable);

    /// <param name="processors">The runtime's count.</param>
    /// <param name="root">Where /proc and /sys are.</param>
    /// <param name="environment">Gives a variable's value, or null.</param>
    public static int CoresOf(int processors, string root, Func<string, string?> environment) => (int)Math.Ceiling(
        Quotas(root).Concat(Variables.Select(environment).Select(Number)).Where(cores => cores > 0).Append(processors).Min());

    /// <summary>The CPU time per period of each cgroup from this process's up, in version 1 or 2; not positive for no limit.</summary>
    private static IEnumerable<double> Quotas(string root) =>
        from line in Read(Path.Combine(root, "proc/self/cgroup")).Split('\n')
        let fields = line.Split(':', 3)
        where fields.Length == 3 && (fields[1] == "" || fields[1].Split(',').Contains("cpu"))
        let groups = fields[2].Split('/', StringSplitOptions.RemoveEmptyEntries)
        from depth in Enumerable.Range(0, groups.Length + 1)
        let folder = Path.Combine([root, "sys/fs/cgroup", fields[1], .. groups[..depth]])
        select Read(Path.Combine(folder, "cpu.max")).Split(' ') is [string quota, string period]
            ? Number(quota) / Number(period)
            : Number(Read(Path.Combine(folder, "cpu.cfs_quota_us"))) / Number(Read(Path.Combine(folder, "cpu.cfs_period_us")));

    private static double Number(string? text) =>
        double.TryParse(text, CultureInfo.InvariantCulture, out double number) ? number : double.NaN;

    private static string Read(string file)
    {
        try
        {
            return File.Exists(file) ? File.ReadAllText(file) : "";
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return "";
        }
    }
}
