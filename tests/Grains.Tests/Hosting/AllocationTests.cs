using OrleansThermostat.Harness;
using OrleansThermostat.Silo.Hosting;

namespace OrleansThermostat.Grains.Tests.Hosting;

public sealed class AllocationTests
{
    [Theory]
    [InlineData(64, null, "")]
    [InlineData(64, null, "0::/job/step", "job/cpu.max=max 100000", "job/step/cpu.max=max 100000")]
    [InlineData(3, null, "0::/job/step", "job/cpu.max=250000 100000", "job/step/cpu.max=max 100000")]
    [InlineData(1, null, "0::/", "cpu.max=5000 100000")]
    [InlineData(4, null, "3:cpuset:/\n2:cpu,cpuacct:/job/step", "cpu,cpuacct/job/cpu.cfs_quota_us=200000",
        "cpu,cpuacct/job/cpu.cfs_period_us=50000", "cpu,cpuacct/cpu.cfs_quota_us=-1", "cpu,cpuacct/cpu.cfs_period_us=100000")]
    [InlineData(8, "8", "0::/")]
    [InlineData(64, "128", "0::/")]
    [InlineData(64, "4(x2)", "nonsense")]
    public void Cores_AreTheLeastOfAffinityQuotasAndTheSchedulersWord(int cores, string? scheduled, string groups, params string[] files)
    {
        using var root = new Workspace();
        root.Write("proc/self/cgroup", $"{groups}\n");
        Array.ForEach(files, file => root.Write($"sys/fs/cgroup/{file.Split('=')[0]}", $"{file.Split('=')[1]}\n"));

        Assert.Equal(cores, Allocation.CoresOf(processors: 64, root.Folder, name => name == "SLURM_CPUS_ON_NODE" ? scheduled : null));
    }

    [Theory]
    [InlineData("NSLOTS")]
    [InlineData("NCPUS")]
    [InlineData("PBS_NUM_PPN")]
    [InlineData("LSB_DJOB_NUMPROC")]
    public void OtherSchedulers_AreTakenAtTheirWordToo(string variable)
    {
        using var root = new Workspace();

        Assert.Equal(6, Allocation.CoresOf(processors: 64, root.Folder, name => name == variable ? "6" : null));
    }
}
