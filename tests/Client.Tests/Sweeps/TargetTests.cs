using System.Text.Json.Nodes;
using OrleansThermostat.Client.Studies;
using OrleansThermostat.Grains.Interfaces.Studies;
using static OrleansThermostat.Client.Tests.Studies.StudyText;

namespace OrleansThermostat.Client.Tests.Sweeps;

/// <summary>A stored sweep that is given another target.</summary>
public sealed class TargetTests : IDisposable
{
    private const string Run = $"{SmallSweeps.Run} --replicas 2 --samples 1e6";

    private readonly Workspace _workspace = new();

    public void Dispose() => _workspace.Dispose();

    [Fact]
    public async Task Tightened_GivesTheBitsOfASweepBegunWithIt_AndLoosened_ReportsThose()
    {
        JsonNode loose = await _workspace.JsonAsync($"{Run} --name s --set run.target_energy_error=0.1");

        Outcome extended = (await _workspace.CallAsync("extend s --samples 2e6 --json")).Expect(0);
        JsonNode tight = await _workspace.JsonAsync($"{Run} --name s --set run.target_energy_error=0.01");
        Outcome loosened = (await _workspace.CallAsync($"{Run} --name s --set run.target_energy_error=0.1 --json")).Expect(0);

        Assert.Equal(loose.Bits(), extended.Json.Bits());
        Assert.Contains("1 of 1 points have met their target, and stopped short", extended.Error);
        Assert.NotEqual(loose.Bits(), tight.Bits());
        Assert.Equal((await _workspace.JsonAsync($"{Run} --name fresh --set run.target_energy_error=0.01")).Bits(), tight.Bits());
        Assert.Equal(tight.Bits(), loosened.Json.Bits());
        Assert.Contains("run.target_energy_error = 0.01, which is more than is asked for", loosened.Error);
    }

    [Theory]
    [InlineData("run.target_energy_error = '2 keV'", 0.01, 0.001)]
    [InlineData("run.target_error = 0.001", 0.001, 0.001)]
    [InlineData("run.samples = 100", 0.01, 0.001)]
    [InlineData("", null, null)]
    public void EachTarget_StaysTheTighterOne_AndNoneIsTheTightestAtTheFullLength(string wanted, double? occupations, double? energy)
    {
        Study stored = Read("run = { target_error = 0.01, target_energy_error = '1 keV' }");

        Study revised = StudyGrowth.Revised(stored, Read(wanted));

        Assert.Equal(new Targets(occupations, energy), Targets.Of(revised));
        Assert.Equal(energy is null ? null : "\"1 keV\"", revised.Typed?.GetValueOrDefault(Targets.EnergyKey)?.Json);
    }

    [Fact]
    public void NamelessStudy_KeepsItsNameUnderAnotherTarget_AndKnowsTheOneThatAReleaseGaveIt()
    {

        Study study = Piped("run.target_error = 0.01");

        Assert.Equal(study.Name, Piped("run.target_error = 0.002").Name);
        Assert.NotEqual(study.Name, Piped("replicas = 8").Name);
        Assert.Equal("study-eb41c10b6519", SweepName.AsReleased(study));
    }
}
