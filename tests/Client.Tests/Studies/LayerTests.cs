using OrleansThermostat.Client.Commands;
using OrleansThermostat.Grains.Interfaces.Studies;
using OrleansThermostat.Grains.Interfaces.Sweeps;
using OrleansThermostat.Physics.Forces;
using static OrleansThermostat.Client.Tests.Studies.StudyText;

namespace OrleansThermostat.Client.Tests.Studies;

public sealed class LayerTests
{
    private const string Dot = """
        units = "electronic"
        temperatures = "10 K"
        system = { dimensions = 2, species = [1, 1], omega = "3 meV", permittivity = 12.4 }
        """;

    [Theory]
    [InlineData("system.well_width=12 nm", 2.484)]
    [InlineData("interaction.coulomb_softening=4 nm", 4)]
    public void Thickness_IsALength_InAnyField_AndMakesCorrelatedTheDefault(string given, double nanometres)
    {
        Study study = Read(Dot, given, "system.field=[0, 3]");

        Assert.Equal(["correlated"], study.Methods);
        Assert.All(study.Points(), point =>
        {
            var force = (SoftCoulombForce)Assert.Single(study.SystemOf(point).Forces);
            Assert.Equal(nanometres, force.Softening * study.TrapAt(point).Length, 1e-9);

            // e²/4πε₀ = 1439.96 meV nm.
            Assert.Equal(1439.96 / 12.4, force.Strength * study.TrapAt(point).Length * study.TrapAt(point).Energy, 1e-3);
        });
    }

    [Theory]
    [InlineData("system.well_width")]
    [InlineData("interaction.coulomb_softening")]
    public void ThicknessOfZero_IsThePointWithoutTheKey(string key)
    {
        Study flat = Read(Dot, "method=correlated"), both = Read(Dot, $"{key}=[0, 0.3]");

        Assert.Equal(flat.Points()[0].Key, both.Points()[0].Key);
        Assert.Equal(flat.SystemOf(flat.Points()[0]), both.SystemOf(both.Points()[0]));
        Assert.Equal(["collapse"], Read(Dot, $"{key}=0").Methods);
    }

    [Theory]
    [InlineData("Use the method 'correlated'", "system.well_width=0.5", "method=collapse")]
    [InlineData("Use the method 'correlated'", "interaction.coulomb_softening=0.5", "method=thermometer")]
    [InlineData("Leave walk.guide out", "system.well_width=0.5", "walk.guide=plain")]
    [InlineData("Keep one of the two", "system.well_width=0.5", "interaction.coulomb_softening=0.1")]
    [InlineData("has two dimensions", "system.well_width=0.5", "system.dimensions=3")]
    public void Contradiction_IsRefusedWithItsRemedy(string remedy, params string[] given) =>
        Assert.Contains(remedy, Assert.Single(Problems(Dot, given)));

    [Fact]
    public void Softening_WithoutACoulombForce_IsRefused() =>
        Assert.Contains("there is none", Assert.Single(Problems("system.dimensions = 2", "interaction.coulomb_softening=0.1")));

    [Fact]
    public void ExactValues_NeedNoMethodThatTakesIt() =>
        Assert.Single(Read($"{Dot}\nmethod = \"collapse\"\ninteraction.coulomb_softening = 0.1", simulated: false).Points());

    [Fact]
    public void StoredSweep_KeepsItsDefaultMethod_AndIsToldTheRemedy()
    {
        var refusal = Assert.Throws<SweepRefusedException>(() => new StudyChange("dot", Read(Dot), Read(Dot, "system.well_width=0.5")));

        Assert.Contains("Set method = \"correlated\"", refusal.Message);
    }

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    public void SweepOfAnEarlierFormat_PlansALayerAsANewOneDoes(int format)
    {
        Study study = Read(Dot, "system.well_width=[0, 0.5]"), earlier = study.AsStoredIn(format);

        Assert.NotEqual(PointPlan.Of(study, study.Points()[0]), PointPlan.Of(earlier, study.Points()[0]));
        Assert.Equal(PointPlan.Of(study, study.Points()[1]), PointPlan.Of(earlier, study.Points()[1]));
    }
}
