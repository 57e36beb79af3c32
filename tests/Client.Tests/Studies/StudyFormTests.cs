using System.Text;
using OrleansThermostat.Client.Input;
using OrleansThermostat.Client.Studies;
using OrleansThermostat.Grains.Interfaces.Studies;
using OrleansThermostat.Physics.Units;
using static OrleansThermostat.Client.Tests.Studies.StudyText;

namespace OrleansThermostat.Client.Tests.Studies;

/// <summary>The many ways of writing one study.</summary>
public sealed class StudyFormTests
{
    private const string Lithium =
        "# Für ⁶Li – 5 µK\nunits = \"atomic\"\ntemperatures = [\"0.05 µK\", 20]\n\n[system]\nfermions = 3\n";

    [Fact]
    public void EmptyFile_IsThePapersStudy() => AssertSame(new Study { Name = "s" }, Read(""));

    [Fact]
    public void EveryKey_ReachesItsOwnProperty()
    {
        Study study = Read("""
            name = "all"
            method = ["none", "thermometer"]
            units = "atomic"
            temperatures = [11, 12]
            replicas = 3
            seed = 9007199254740993
            system = { fermions = 1, mass = 40, omega = 300 }
            interaction = { strength = [-2, 2], range = 0.7 }
            thermometer = { packets = 1, omega_ratio = 2.5, mass_ratio = 0.2, coupling = [0, 0.1], gain = [0, 0.3] }
            run = { cycles = 0.5, samples = 77, target_error = 0.01, burn_in = 0.25, checkpoint_seconds = 4 }
            numerics = { tolerance = 1e-11, barrier = 0, metric_shift = 1e-3 }
            [start]
            fermions = [{ alpha = [1.5, 0.25], beta = [-1.5, 0.2] }]
            [[start.thermometer]]
            position = 3
            momentum = 0.5
            width = [2, 0]
            """);

        Assert.Equivalent(
            new Study
            {
                Name = "all",
                Methods = ["none", "thermometer"],
                Units = UnitSystem.Atomic,
                Temperatures = [11, 12],
                Replicas = 3,
                Seed = 9007199254740993,
                Fermions = [1],
                Mass = 40,
                Omega = 300,
                Strengths = [-2, 2],
                Range = 0.7,
                ThermometerPackets = 1,
                OmegaRatio = 2.5,
                MassRatio = 0.2,
                Couplings = [0, 0.1],
                Gains = [0, 0.3],
                Cycles = 0.5,
                Samples = 77,
                TargetError = 0.01,
                BurnIn = 0.25,
                CheckpointSeconds = 4,
                Tolerance = 1e-11,
                Barrier = 0,
                MetricShift = 1e-3,
                StartFermions = [new(1.5, 0.25, -1.5, 0.2)],
                StartThermometer = [new(0.5, 0, 1.5, 0.5)],
            },
            study,
            strict: true);
        AssertSame(study, Read(StudyDocument.ToToml(study)));
        AssertSame(study, Read(StudyDocument.ToTemplate(study, _ => true)));
    }

    [Theory]
    [InlineData("utf-8", true, "\n")]
    [InlineData("utf-8", false, "\r\n")]
    [InlineData("utf-8", false, "\r")]
    [InlineData("utf-16", true, "\r\n")]
    [InlineData("utf-16", false, "\n")]
    [InlineData("utf-16BE", true, "\n")]
    [InlineData("utf-16BE", false, "\n")]
    [InlineData("utf-32", true, "\n")]
    [InlineData("windows-1252", false, "\r\n")]
    public void File_InAnyEncodingAndLineEnding(string name, bool byteOrderMark, string newLine)
    {
        using var workspace = new Workspace();
        Encoding encoding = CodePagesEncodingProvider.Instance.GetEncoding(name) ?? Encoding.GetEncoding(name);
        File.WriteAllBytes(
            workspace.PathOf("s.toml"),
            [.. byteOrderMark ? encoding.GetPreamble() : [], .. encoding.GetBytes(Lithium.ReplaceLineEndings(newLine))]);

        Study study = new StudyReader().AddFile(workspace.PathOf("s.toml")).Resolve();

        Assert.Equal([20, 50], study.Temperatures);
        AssertSame(Read(Lithium), study);
    }

    [Fact]
    public void File_InUtf8WithOneLegacyByte_KeepsItsMicroSign() =>
        AssertSame(Read(Lithium), Read(TextFile.Decode([.. Encoding.UTF8.GetBytes(Lithium), .. "# F"u8, 0xFC], new("s.toml", 0, ""), [])));

    [Theory]
    [InlineData(
        "METHOD = 'Collapse'\nUnits = 'ATOMIC'\n[System]\nFERMIONS = 3", "method = 'collapse'\nunits = 'atomic'\nsystem.fermions = 3")]
    [InlineData("temperatures = ['10MeV', '20 mev', ' 3e4  KEV ', '0.04 GeV']", "temperatures = [10, 20, 30, 40]")]
    [InlineData("temperatures = ['10000 keV', '4100 keV', '0.0041e2 MeV']", "temperatures = [10, 4.1, 0.41]")]
    [InlineData("temperatures = ['1.25 hbar omega', '2 ħω']", "temperatures = [10, 16]")]
    [InlineData("temperatures = 10", "temperatures = [10.0]")]
    [InlineData("temperatures = { from = 0.1, to = '700 keV', count = 7.0 }", "temperatures = [0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7]")]
    [InlineData("[Temperatures]\nFrom = 30\nto = 10\ncount = 3", "temperatures = [20, 10, 30]")]
    [InlineData("temperatures = [\n  5, # cold\n  10,\n]", "temperatures = [5,10]")]
    [InlineData(
        "units = 'atomic'\ntemperatures = ['0.07 uK', '0.08 µK', '0.09 μk']", "units = 'atomic'\ntemperatures = [70, 80, 90]")]
    [InlineData(
        "units = 'atomic'\nsystem = { mass = '40 u', omega = '1.1 kHz' }", "units = 'atomic'\nsystem = { mass = 40, omega = 1100 }")]
    [InlineData("system.mass = '0.939 GeV/c²'", "")]
    [InlineData("replicas = 8.0\nrun.samples = 5e3\nseed = '1'\nsystem.fermions = [0x4]\ninteraction.strength = 30_000", "")]
    [InlineData("units = 'oscillator'", "units = 'oscillator'\nsystem = { mass = 1, omega = 1.0 }")]
    [InlineData("interaction.strength = -0.0", "interaction.strength = 0")]
    [InlineData("method\u00A0= “none”\ninteraction.strength = \u22122", "method = 'none'\ninteraction.strength = -2")]
    [InlineData("temperatures = { from = 0.1, to = 0.4, step = '100 keV' }", "temperatures = [0.1, 0.2, 0.3, 0.4]")]
    [InlineData("temperatures = { from = 1, to = 2, step = 0.4 }", "temperatures = [1, 1.4, 1.8]")]
    [InlineData("temperatures = { from = 0.1, to = 100, count = 4, scale = 'Log' }", "temperatures = [0.1, 1, 10, 100]")]
    [InlineData("interaction.strength = { from = 0.3, to = -0.3, step = -0.3 }", "interaction.strength = [0.3, 0, -0.3]")]
    [InlineData("interaction.strength = { from = -1, to = -9, count = 3, scale = 'log' }", "interaction.strength = [-1, -3, -9]")]
    [InlineData("system.fermions = { from = 2, to = 16, count = 4, scale = 'log' }", "system.fermions = [2, 4, 8, 16]")]
    [InlineData("system.dimensions = { from = 1, to = 3, step = 1 }", "system.dimensions = [1, 2, 3]")]
    [InlineData("interaction.strength = ['-50 MeV', '2 ħω']", "interaction.strength = [-6.25, 2]")]
    [InlineData("system.species = [[3,3], [2,1]]", "system.species = ['3+3', '2 + 1']")]
    [InlineData("system.species = [[3, 3]]", "system.species = [3, 3]")]
    [InlineData("system.dimensions = 1\ncollapse.metropolis = true", "")]
    [InlineData(
        "units = 'electronic'\ntemperatures = ['500 µeV', '2 mev']\nsystem = { mass = '0.19 m_e', omega = '0.004 eV' }",
        "units = 'electronic'\ntemperatures = [0.5, 2]\nsystem = { mass = 0.19, omega = 4 }")]
    [InlineData("numerics.tolerance = 1E-6\nrun.burn_in = 0", "")]
    public void Spelling_GivesTheSameBitsAsThePlainOne(string spelt, string plain) => AssertSame(Read(plain), Read(spelt));

    [Theory]
    [InlineData("temperatures=5,10,20", "temperatures = [5, 10, 20]")]
    [InlineData("temperatures=5 MeV, 7500keV", "temperatures = [5, 7.5]")]
    [InlineData("temperatures=[5 MeV, 10]", "temperatures = [5, 10]")]
    [InlineData("temperatures={from=5,to=15,count=3}", "temperatures = [5, 10, 15]")]
    [InlineData("method=[\"none\",\"collapse\"]", "method = ['none', 'collapse']")]
    [InlineData("Run.Cycles = .5", "run.cycles = 0.5")]
    [InlineData("interaction.strength=-1.5,0,1e2", "interaction.strength = [-1.5, 0, 100]")]
    [InlineData("system.species=3,3", "system.species = [3, 3]")]
    [InlineData("system.species=3+3,4+2", "system.species = [[3, 3], [4, 2]]")]
    [InlineData("system.species=[[3,3],[4]]", "system.species = [[3, 3], [4]]")]
    [InlineData("collapse.metropolis=False", "collapse.metropolis = false")]
    [InlineData("interaction.range={from=0.5,to=1,step=0.25}", "interaction.range = [0.5, 0.75, 1]")]
    [InlineData("temperatures={from=100 keV, to=10MeV, count=3, scale=log}", "temperatures = [0.1, 1, 10]")]
    [InlineData("name=[red]a,b=c", "name = '[red]a,b=c'")]
    public void Flag_MeansWhatTheFileWould(string assignment, string text) =>
        AssertSame(Read($"replicas = 2\n{text}"), Read("replicas = 7", "replicas=2", assignment));

    [Fact]
    public void Coupling_InCubicFermis_IsTheDefault() =>
        Assert.Equal(0.04236859, Read("thermometer.coupling = '0.5 fm^3'").Couplings.Single(), 1e-8);

    [Fact]
    public void Document_FillsInDefaultsByMethod()
    {
        Assert.Equal(50, (double)StudyDocument.ToJson(Read("method = 'collapse'"))["run"]!["burn_in"]!);
        Assert.Equal(
            """{"thermometer":0,"collapse":50}""",
            StudyDocument.ToJson(Read("method = ['thermometer', 'collapse']"))["run"]!["burn_in"]!.ToJsonString());
    }

    [Fact]
    public void Limits_LieAboveRealUse()
    {
        Study study = Read("temperatures = { from = 0.08, to = 800, count = 1000 }\nreplicas = 100\nsystem.fermions = 24");

        Assert.Equal(100_000, study.Points().Count * study.Replicas);
    }
}
