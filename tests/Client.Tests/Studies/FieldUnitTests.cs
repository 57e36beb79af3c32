using OrleansThermostat.Client.Commands;
using OrleansThermostat.Client.Studies;
using OrleansThermostat.Grains.Interfaces.Studies;
using OrleansThermostat.Physics.Runs;
using OrleansThermostat.Physics.Units;
using static OrleansThermostat.Client.Tests.Studies.StudyText;

namespace OrleansThermostat.Client.Tests.Studies;

/// <summary>A field stiffens the trap, and a value with a physical unit must not change with that.</summary>
public sealed class FieldUnitTests
{
    private const string Dot = """
        method = "correlated"
        units = "electronic"
        temperatures = "10 K"
        system = { dimensions = 2, species = [1, 1], field = ["0 T", "6 T"] }
        """;

    // For GaAs, ħ²/m is 1137.308 meV nm², and ħω_c is 1.727875 meV per tesla.
    private const double HbarSquaredOverMass = 1137.308, CyclotronPerTesla = 1.727875;

    [Theory]
    [InlineData("system.omega=3")]
    [InlineData("system.omega=3,5")]
    public void EveryKeyWithAUnit_ReachesTheRunsAsTyped(string traps)
    {
        Study study = Read(
            Dot, traps, "collapse.width=10 nm", "interaction.range=7 nm", "interaction.strength=2 meV", "interaction.coulomb=100 meV nm",
            "interaction.gaussians={ strength = '-1 meV', range = '20 nm' }");

        Assert.All(study.Points(), point =>
        {
            double energy = double.Hypot(study.At(point).Omega, CyclotronPerTesla * (double)point["system.field"]! / 2);
            double length = Math.Sqrt(HbarSquaredOverMass / energy);
            RunSettings run = PointPlan.Of(study, point).SettingsOf(study, replica: 0);
            TrapUnits ofOutputs = study.TrapAt(point);

            Assert.Equal(10, run.LabelWidth!.Value * length, 1e-4);
            Assert.Equal(10 * 0.0861733, run.Temperature * energy, 1e-5);
            Assert.Equal(
                100 / 5.0 + 2 * Math.Exp(-25 / 49.0) - Math.Exp(-25 / 400.0),
                energy * run.System.Forces.Sum(force => force.Potential(5 / length)),
                1e-4);
            Assert.Equal(energy, ofOutputs.Energy, 1e-5);
        });
    }

    [Theory]
    [InlineData("0.4", "less in a field")]
    [InlineData("0.4 oscillator lengths", null)]
    public void Width_WithoutAPhysicalUnit_IsThatOfTheRuns(string width, string? note)
    {
        StudyReader reader = new StudyReader().AddText(Dot, "s.toml").AddAssignment($"collapse.width={width}");

        Study study = reader.Resolve();

        Assert.All(study.Points(), point => Assert.Equal(0.4, study.SettingsOf(point, 0).LabelWidth));
        Assert.Equal(note is not null, reader.Notes.Exists(said => said.Contains(note ?? "width", StringComparison.Ordinal)));
    }

    [Fact]
    public void Width_OfAReleasedSweep_StaysAsItBegan_AlsoAtNewPoints()
    {
        Study typed = Read(Dot, "collapse.width=10 nm"), stored = typed.AsStoredIn(3);

        var change = new StudyChange("dot", stored, Read(Dot, "collapse.width=10 nm", "temperatures=10 K,20 K"));

        Assert.True(new StudyChange("dot", stored, typed).IsNone);
        Assert.Equal(0, change.PointsLeftOut);
        Assert.All(change.Revised.Points(), point => Assert.Equal(typed.LabelWidths[0], change.Revised.SettingsOf(point, 0).LabelWidth));
        Assert.Contains(change.Notes(), note => note.Contains("narrower there than stated", StringComparison.Ordinal));
    }

    [Fact]
    public void StartPackets_GetANoteOnTheirUnits()
    {
        StudyReader reader = new StudyReader().AddText($"{Dot}\nstart.fermions = [{{ width = 1 }}, {{ width = 2 }}]", "s.toml");

        reader.Resolve();

        Assert.Contains(reader.Notes, note => note.StartsWith("s.toml:5: start.fermions: ", StringComparison.Ordinal));
    }
}
