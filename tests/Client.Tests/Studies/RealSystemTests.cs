using System.Security.Cryptography;
using System.Text.Json;
using OrleansThermostat.Client.Studies;
using OrleansThermostat.Grains.Interfaces.Studies;
using OrleansThermostat.Physics.Forces;
using OrleansThermostat.Physics.Packets;
using OrleansThermostat.Physics.Runs;
using OrleansThermostat.Physics.Systems;
using static OrleansThermostat.Client.Tests.Studies.StudyText;

namespace OrleansThermostat.Client.Tests.Studies;

/// <summary>Studies beyond the paper's system, from their keys to the settings of their runs.</summary>
public sealed class RealSystemTests
{
    private const string Dot = """
        method = ["correlated", "none"]
        units = "electronic"
        temperatures = "10 K"
        system = { dimensions = 2, species = [1, 1], omega = "4 meV" }
        interaction.coulomb = 1.5
        interaction.gaussians = [{ strength = -11, range = 0.43 }, { strength = "76 meV", range = 0.22 }]
        interaction.strength = 4
        interaction.range = 0.9
        collapse = { width = 0.7, metropolis = false }
        walk = { guide = "plain", step = 0.002, pairs = 24, every = 3 }
        run = { target_energy_error = "20 µeV", levels = 30 }
        """;

    private const string Tube = """
        units = "atomic"
        temperatures = 20
        system = { species = [2, 2], omega = "1.5 kHz", transverse_omega = "15 kHz" }
        """;

    [Fact]
    public void EveryKey_ReachesTheRun_AndIsWrittenBack()
    {
        Study study = Read(Dot);
        RunSettings run = study.SettingsOf(study.Points()[0], 0);

        Assert.Equal(
            new FermionSystem
            {
                Dimensions = 2,
                Species = [1, 1],
                Forces = [new GaussianForce(-11, 0.43), new GaussianForce(19, 0.22), new CoulombForce(1.5), new GaussianForce(4, 0.9)],
            },
            run.System);
        Assert.Equal(0.8617333 / 4, run.Temperature, 1e-7);
        Assert.Equal((0.7, false, 30), (run.LabelWidth, run.Metropolis, run.Levels));
        Assert.Equal(new WalkSettings { Guide = Physics.Plans.WalkGuide.Plain, Step = 0.002, Pairs = 24, Every = 3 }, run.Walk);
        Assert.Equal(0.02, study.TargetEnergyError);
        Assert.True(study.HasTarget());
        Assert.Empty(StudyDocument.Differences(study, Read(StudyDocument.ToToml(study))));
        Assert.Empty(StudyDocument.Differences(study, Read(StudyDocument.ToTemplate(study, _ => true))));
        Assert.Equal(study.Points(), JsonSerializer.Deserialize<Study>(JsonSerializer.Serialize(study))!.Points());
    }

    [Fact]
    public void Point_HoldsOnlyTheKeysThatItsMethodUses()
    {
        Study study = Read(Dot);

        Assert.Equal(
            """{"system.dimensions":2,"system.species":[1,1],"system.fermions":2,"interaction.coulomb":1.5,"interaction.strength":4}""",
            study.Points()[1].Parameters().ToJsonString());
        Assert.Equal(
            "collapse.width walk.step interaction.range interaction.gaussians collapse.metropolis walk.guide walk.pairs walk.every"
                .Split(' '),
            study.ParametersOf(study.Points()[0]).Skip(5).Select(entry => entry.Key));
        Assert.Equal(
            "dimensions,species,coulomb_oscillator_units,collapse_width_oscillator_length,walk_step_oscillator_units",
            string.Join(',', study.Columns().Skip(6).Select(column => column.Header)));
    }

    /// <summary>Stored sweeps find their checkpoints by this text's hash.</summary>
    [Fact]
    public void Key_NamesTheNewValuesAfterTheReleasedOnes() => Assert.Equal(
        Convert.ToHexStringLower(SHA256.HashData(
            "collapse 6 0   5 collapse.width=0.5 interaction.coulomb=1 system.dimensions=2 system.species=[3,3]"u8), 0, 8),
        Read("system = { dimensions = 2, species = [3, 3] }\ninteraction.coulomb = 1\ncollapse.width = 0.5").Points()[0].Key);

    [Theory]
    [InlineData("system.dimensions = 1")]
    [InlineData("system.species = [4]")]
    [InlineData("collapse = { width = 1, metropolis = false }")]
    [InlineData("walk.step = [0.01, 0.02]")]
    public void Default_SpelledOut_KeepsTheSeeds(string text) => Assert.Equal(
        Read("method = 'collapse'").Points().Select(point => point.Key),
        Read($"method = 'collapse'\n{text}").Points().Select(point => point.Key));

    [Theory]
    [InlineData("system.species = [3]\ninteraction.range = 0.5", "thermometer", 3e4)]
    [InlineData("system.species = [3, 1]", "collapse", 0)]
    [InlineData("system.dimensions = [1, 2]", "collapse", 0)]
    [InlineData("interaction.gaussians = [{ strength = 1, range = 1 }]", "collapse", 0)]
    [InlineData("interaction.contact = 1", "collapse", 0)]
    public void MethodAndForce_AreThePapers_OnlyInThePapersSystem(string text, string method, double strength) =>
        Assert.All(Read(text).Points(), point => Assert.Equal((method, strength), (point.Method, point.Strength)));

    [Fact]
    public void None_HasAThermometer_OnlyInThePapersSystem()
    {
        Study study = Read("method = 'none'\ntemperatures = 5\nsystem.dimensions = [1, 2]\nthermometer.coupling = [0.1, 0.2]");

        Assert.Equal([2, 2, 0], study.Points().Select(point => study.SettingsOf(point, 0).Thermometer.Packets));
    }

    /// <summary>GaAs has Ha* = 11.857 meV, and e²/4πε₀ε = 116.126 meV nm. The tube has l = 1.058414 µm and a⊥ = 0.473337 µm.</summary>
    [Theory]
    [InlineData("units = 'electronic'\nsystem = { dimensions = 2, omega = 11.857, permittivity = 12.4 }", "interaction.coulomb", 1)]
    [InlineData("units = 'electronic'\nsystem = { dimensions = 2, omega = 11.857 }\ninteraction.coulomb = '116.126 meV·nm'",
        "interaction.coulomb", 1)]
    [InlineData(Tube + "\ninteraction.scattering_length = '-2000 a0'", "interaction.contact", -1.507611)]
    [InlineData(Tube + "\ninteraction.scattering_length = '-105.8354 nm'", "interaction.contact", -1.507611)]
    [InlineData("units = 'atomic'\nsystem.omega = 1500\ninteraction.contact = '3 kHz um'", "interaction.contact", 2 / 1.058414)]
    [InlineData("units = 'atomic'\ninteraction.strength = '1 kHz'", "interaction.strength", 5)]
    [InlineData("interaction.range = '1.5 fm'", "interaction.range", 1.5 / 2.276715)]
    public void Force_InPhysicalUnits_IsConverted(string text, string key, double expected) =>
        Assert.Equal(expected, (double)Read(text).ParametersOf(Read(text).Points()[0])[key]!, 5e-5);

    [Fact]
    public void Label_ShowsWhatWasSwept_NotWhatFollows()
    {
        Study study = Read(Tube + "\ninteraction.scattering_length = { from = '-2000 a0', to = '1000 a0', step = '1000 a0' }");

        Assert.Equal(["a = -2000 a0", "a = -1000 a0", "a = 0 a0", "a = 1000 a0"], study.Points().Select(point => study.Label(point)));
    }

    [Fact]
    public void StartPackets_HaveOneBetaForEachAxis()
    {
        Study study = Read("""
            system = { dimensions = 3, species = [1, 1] }
            start.fermions = [
              { alpha = [1, 0.5], beta = [[-1.5, 0.2], [0.3, 0], [4, 5]] },
              { width = 2, position = [2, 4, 6], momentum = [0, 0, 1] },
            ]
            """);

        Assert.Equal(
            [new Packet(new(1, 0.5), new(-1.5, 0.2)) { BetaY = 0.3, BetaZ = new(4, 5) }, new(0.5, 1) { BetaY = 2, BetaZ = new(3, 1) }],
            study.SettingsOf(study.Points()[0], 0).StartFermions);
        Assert.Equal(study.StartFermions, Read(StudyDocument.ToToml(study)).StartFermions);
    }

    [Fact]
    public void Metropolis_IsOffOnlyForASweepOfFormat1_WhoseFileStillMatches()
    {
        Study file = Read("method = 'collapse'"), stored = file.AsStoredIn(format: 1);
        Study extended = StudyGrowth.Extended("s", stored, file with { Temperatures = [1, .. file.Temperatures] });

        Assert.True(file.SettingsOf(file.Points()[0], 0).Metropolis);
        Assert.True(new Study().SettingsOf(file.Points()[0], 0).Metropolis);
        Assert.False(extended.SettingsOf(extended.Points()[0], 0).Metropolis);
        Assert.Empty(StudyDocument.Differences(stored, file));
        Assert.Empty(StudyDocument.Differences(stored, file with { Metropolis = false }));
        Assert.Equal([("collapse.metropolis", "false", "true")], StudyDocument.Differences(stored, file with { Metropolis = true }));
        Assert.Equal([("collapse.metropolis", "false", "true")], StudyDocument.Differences(file with { Metropolis = false }, file));
        Assert.False(Read(StudyDocument.ToToml(stored)).Metropolis);
    }

    [Fact]
    public void References_NeedNoMethodThatCanRun() =>
        Assert.Equal(["correlated"], Read("method = 'correlated'", simulated: false).Methods);

    [Theory]
    [InlineData("units = 'electronic'", "no Coulomb force")]
    [InlineData("interaction.contact = 2", "within one species")]
    [InlineData("system.dimensions = 2\ninteraction.strength = 3e4", "hard force")]
    [InlineData("system.dimensions = 2\ninteraction.range = 1", "Give a strength")]
    [InlineData("walk.pairs = 8", "ignored")]
    [InlineData(Tube + "\nmethod = 'collapse'\ninteraction.scattering_length = '9000 a0'", "resonance at 6125.1 a0")]
    [InlineData(
        "method = 'collapse'\nsystem = { species = [9, 1], transverse_omega = 40 }\ninteraction.scattering_length = 0.1",
        "not be one-dimensional")]
    [InlineData("system.species = [1, 1]\ninteraction.contact = 2.8", "method = \"correlated\"")]
    [InlineData(Tube + "\ninteraction.scattering_length = '900 a0'", "method = \"correlated\"")]
    [InlineData("system.dimensions = 2\ninteraction.coulomb = 1", "method = \"correlated\"")]
    public void Study_ThatIsHardlyMeant_GetsANote(string text, string note)
    {
        StudyReader reader = new StudyReader().AddText(text, "s.toml");
        reader.Resolve();

        Assert.Contains(note, Assert.Single(reader.Notes));
    }

    [Theory]
    [InlineData("system.species = [1, 1]\ninteraction.contact = 2.8\nmethod = 'collapse'", true)]
    [InlineData("system.species = [1, 1]\ninteraction.contact = 2.8", false)]
    [InlineData("system.species = [1, 1]\ninteraction.contact = 0", true)]
    [InlineData("system.particles = 2\ninteraction.contact = 2.8", true)]
    [InlineData("system = { dimensions = 2, fermions = 1 }\ninteraction.coulomb = 1", true)]
    public void MeanField_ThatIsChosenOrHarmless_GetsNoNote(string text, bool simulated)
    {
        StudyReader reader = new StudyReader().AddText(text, "s.toml");
        reader.Resolve(simulated: simulated);

        Assert.Empty(reader.Notes);
    }
}
