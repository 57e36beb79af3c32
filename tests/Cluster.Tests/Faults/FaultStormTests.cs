using OrleansThermostat.Cluster.Tests.Rig;

namespace OrleansThermostat.Cluster.Tests.Faults;

[Trait("Stage", "2")]
public sealed class FaultStormTests
{
    /// <summary>The Scale benchmark has the long form.</summary>
    [SkippableFact]
    public async Task Sweep_WithATargetAndAGrowingStudy_ThroughRandomFaults_EndsWithTheEmbeddedBits()
    {
        Prerequisites.Require();
        await using var storm = new FaultStorm(silos: 3, seed: 1);

        Assert.Contains("with the bits of an embedded run", await storm.RunAsync(faults: 12));
    }
}
