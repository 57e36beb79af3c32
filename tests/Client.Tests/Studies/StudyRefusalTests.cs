using OrleansThermostat.Client.Input;
using OrleansThermostat.Client.Studies;
using static OrleansThermostat.Client.Tests.Studies.StudyText;

namespace OrleansThermostat.Client.Tests.Studies;

/// <summary>Each refusal gives the file, the line and the key, then the cause or a remedy.</summary>
public sealed class StudyRefusalTests
{
    [Theory]
    [InlineData("\nreplcas = 8", "2: replcas", "Did you mean replicas?")]
    [InlineData("[system]\nfermion = 4", "2: system.fermion", "Did you mean system.fermions?")]
    [InlineData("[run]\n\nreplicas = 4", "3: run.replicas", "above the first [section]")]
    [InlineData("cycles = 4", "1: cycles", "under [run]")]
    [InlineData("[run]\nxyzzy = 4", "2: run.xyzzy", "run.cycles, run.samples")]
    [InlineData("[sytem]\nfermions = 4", "1: sytem", "Did you mean system?")]
    [InlineData("system = 4", "1: system", "is a section")]
    [InlineData("seed = 1\nSEED = 2", "2: SEED", "first in line 1")]
    [InlineData("method = 'colapse'", "1: method", "Did you mean collapse?")]
    [InlineData("units = 'si'", "1: units", "nuclear, oscillator, atomic")]
    [InlineData("temperatures = [\n5,\n'10 fm']", "3: temperatures", "use MeV")]
    [InlineData("temperatures = '50 nK'", "1: temperatures", "units = \"atomic\"")]
    [InlineData("temperatures = '10 meV'", "1: temperatures", "milli")]
    [InlineData("thermometer.gain = '1 fm'", "1: thermometer.gain", "bare number")]
    [InlineData("temperatures = '2,5 MeV'", "1: temperatures", "decimal comma")]
    [InlineData("temperatures = [2,5, 10]", "1: temperatures", "decimal comma")]
    [InlineData("[system]\nomega = 8,5", "2: omega", "decimal comma")]
    [InlineData("temperatures = 5, 10", "1: temperatures", "brackets")]
    [InlineData("temperatures = [5; 10]", "1: temperatures", "semicolon")]
    [InlineData("temperatures = [5, 10\nseed = 2", "1: temperatures", "not closed")]
    [InlineData("temperatures = [10 MeV]", "1: temperatures", "quotes")]
    [InlineData("method = collapse", "1: method", "quotes")]
    [InlineData("run.cycles = .5", "1: run.cycles", "0.5")]
    [InlineData("seed = 1\nMy study", "2", "A comment starts with #")]
    [InlineData("temperatures = []", "1: temperatures", "empty")]
    [InlineData("temperatures = [10, '10000 keV']", "1: temperatures", "twice")]
    [InlineData("temperatures = -5", "1: temperatures", "not possible")]
    [InlineData("temperatures = nan", "1: temperatures", "not a number")]
    [InlineData("temperatures = { from = 5, to = 10 }", "1: temperatures", "count")]
    [InlineData("temperatures = { from = 5, to = 10, cont = 2 }", "1: temperatures.cont", "Did you mean count?")]
    [InlineData("temperatures = 0.07", "1: temperatures", "0.08 to 800 MeV")]
    [InlineData("temperatures = 801", "1: temperatures", "0.01 to 100 hbar omega")]
    [InlineData("replicas = 8.5", "1: replicas", "whole number")]
    [InlineData("replicas = [1, 2]", "1: replicas", "not a list")]
    [InlineData("replicas = true", "1: replicas", "not a number")]
    [InlineData("replicas = 300000", "1: replicas", "limit of 1000000")]
    [InlineData(
        "temperatures = { from = 1, to = 9, count = 9000 }\nsystem.fermions = { from = 1, to = 12, step = 1 }",
        "1: temperatures", "limit of 100000")]
    [InlineData("system.fermions = 25", "1: system.fermions", "from 1 to 24")]
    [InlineData("system.species = [25, 1]", "1: system.species", "from 0 to 24")]
    [InlineData("system.species = [24, 24, 1]", "1: system.species", "at most 48")]
    [InlineData("system.species = [1, 2, 3, 4, 5]", "1: system.species", "list of lists")]
    [InlineData("system.species = [[3, 3], [3, 3]]", "1: system.species", "twice")]
    [InlineData("system.species = [3, 3]\nsystem.fermions = 6", "2: system.fermions", "Keep one")]
    [InlineData("system.dimensions = 4", "1: system.dimensions", "from 1 to 3")]
    [InlineData("seed = 1\ninteraction.coulomb = 1", "2: interaction.coulomb", "system.dimensions to 2 or 3")]
    [InlineData("system.dimensions = [1, 2]\ninteraction.coulomb = 1", "2: interaction.coulomb", "system.dimensions to 2 or 3")]
    [InlineData("units = 'electronic'\nsystem.fermions = 2\nsystem.permittivity = 12", "3: system.permittivity", "2 or 3")]
    [InlineData("system.dimensions = 2\ninteraction.contact = 1", "2: interaction.contact", "system.dimensions to 1")]
    [InlineData("system.species = [1, 1]\nmethod = 'thermometer'", "2: method", "collapse")]
    [InlineData("method = 'correlated'\nwalk.guide = 'plain'", "2: walk.guide", "cannot resolve")]
    [InlineData("system.dimensions = 2\nsystem.permittivity = 12", "2: system.permittivity", "units = \"electronic\"")]
    [InlineData("units = 'electronic'\nsystem.permittivity = 12\ninteraction.coulomb = 1", "3: interaction.coulomb", "Keep one")]
    [InlineData("units = 'electronic'\nsystem.omega = '3 MeV'", "2: system.omega", "mega")]
    [InlineData("temperatures = '4 K'", "1: temperatures", "\"atomic\" or \"electronic\"")]
    [InlineData("units = 'oscillator'\ninteraction.range = '1 fm'", "2: interaction.range", "units = \"nuclear\"")]
    [InlineData("interaction.gaussians = [{ strength = 1 }]", "1: interaction.gaussians", "both")]
    [InlineData("interaction.gaussians = [[1, 2]]", "1: interaction.gaussians", "strength =")]
    [InlineData("interaction.scattering_length = 0.1", "1: interaction.scattering_length", "system.transverse_omega")]
    [InlineData("system.transverse_omega = 80", "1: system.transverse_omega", "interaction.scattering_length")]
    [InlineData("system.transverse_omega = 4\ninteraction.scattering_length = 0.1", "1: system.transverse_omega", "no tube")]
    [InlineData("system.transverse_omega = 64\ninteraction.scattering_length = 0.343", "2: interaction.scattering_length", "at 0.34238")]
    [InlineData("system.transverse_omega = 64\ninteraction = { contact = 1, scattering_length = 1 }", "2: interaction.contact", "Keep one")]
    [InlineData("collapse.metropolis = 1", "1: collapse.metropolis", "true, false")]
    [InlineData("collapse.width = 0", "1: collapse.width", "0.1 to 10 oscillator lengths")]
    [InlineData("temperatures = { from = 5, to = 10, count = 2, step = 5 }", "1: temperatures", "either count or step")]
    [InlineData("temperatures = { from = 5, to = 10, step = 0 }", "1: temperatures.step", "larger step")]
    [InlineData("temperatures = { from = 5, to = 10, step = 2, scale = 'log' }", "1: temperatures", "Give count")]
    [InlineData("interaction.strength = { from = 0, to = 10, count = 2, scale = 'log' }", "1: interaction.strength", "cross 0")]
    [InlineData("system.fermions = { from = 1, to = 4, count = 3 }", "1: system.fermions", "2.5 is not possible")]
    [InlineData("system = { dimensions = 2, fermions = 1 }\nstart.fermions = [{ beta = [1, 0] }]", "2: start.fermions.beta", "each axis")]
    [InlineData("system.fermions = 1\nstart.fermions = [{ position = [1, 0] }]", "2: start.fermions.position", "each axis")]
    [InlineData("system.species = [1, 1]\nstart.fermions = [{ position = 1 }]", "2: start.fermions", "system.species is 2")]
    [InlineData("units = 'oscillator'\nsystem.omega = 8", "2: system.omega", "is 1 in oscillator units")]
    [InlineData("thermometer.packets = 0", "1: thermometer.packets", "method none")]
    [InlineData("run.burn_in = 400", "1: run.burn_in", "Raise run.cycles")]
    [InlineData("method = 'collapse'\nrun.samples = 50", "2: run.samples", "lower run.burn_in")]
    [InlineData("start.fermions = [{ position = 1 }]", "1: start.fermions", "system.fermions is 4")]
    [InlineData("start.thermometer = [{ position = 1 }]", "1: start.thermometer", "thermometer.packets is 2")]
    [InlineData("start.fermions = [{ alpha = [-1, 0] }]", "1: start.fermions.alpha", "positive")]
    [InlineData("start.fermions = [{ alpha = 1, position = 2 }]", "1: start.fermions", "mixes")]
    [InlineData("system.fermions = 2\nstart.fermions = [{ position = 1 }, { position = 1 }]", "2: start.fermions", "packets")]
    [InlineData("name = '../up'", "1: name", "folder")]
    [InlineData("name = '..'", "1: name", "folder")]
    [InlineData("name = 'a\\b'", "1: name", "folder")]
    [InlineData("name = \"a\\u001b[2J\"", "1: name", "'a?[2J'")]
    public void File_IsRefusedWithPlaceAndRemedy(string text, string place, string remedy)
    {
        string problem = Assert.Single(Problems(text));

        Assert.StartsWith($"s.toml:{place}: ", problem);
        Assert.Contains(remedy, problem);
    }

    [Theory]
    [InlineData("run.cycles=0,5", "decimal comma")]
    [InlineData("run.samples=5,000", "thousands")]
    [InlineData("temperatures=2,5 MeV", "decimal comma")]
    [InlineData("temperatures=2,5;7,5", "decimal comma")]
    [InlineData("fermions=3", "Did you mean system.fermions?")]
    [InlineData("system.spin=2", "Did you mean system.species?")]
    [InlineData("system.fermions", "section.key=value")]
    public void Flag_IsRefusedWithRemedy(string assignment, string remedy)
    {
        string problem = Assert.Single(Problems("", assignment));

        Assert.StartsWith("--set: ", problem);
        Assert.Contains(remedy, problem);
    }

    [Theory]
    [InlineData("units = 'electronic.'")]
    [InlineData("units = electronic")]
    [InlineData("unit = 'electronic'")]
    [InlineData("run.units = 'electronic'")]
    public void Units_ThatCannotBeRead_AreTheOnlyProblemOfQuantities(string line)
    {
        string text = $$"""
            {{line}}
            temperatures = "4 K"
            system = { dimensions = 2, particles = 2, omega = '3 meV', permittivity = 12.4, field = '1 T', g_factor = -0.44 }
            interaction.gaussians = { strength = '1 meV', range = '5 nm' }
            """;

        Assert.StartsWith("s.toml:1: ", Assert.Single(Problems(text)));
        Assert.Equal(2, Problems(text, "replicas=0").Count);
    }

    [Fact]
    public void Problems_OfEveryKind_AreListedAtOnce()
    {
        IReadOnlyList<string> problems = Problems(
            "method = collapse\nreplcas = 8\ntemperatures = [-1, '3 kg']\n[system]\nmass = 939,5\nfermions = 0\n[run]\nburn_in = 500",
            "seed=x");

        Assert.Equal(
            ["--set:", "s.toml:1:", "s.toml:2:", "s.toml:3:", "s.toml:3:", "s.toml:5:", "s.toml:6:", "s.toml:8:"],
            problems.Select(problem => problem.Split(' ')[0]).Order(StringComparer.Ordinal));
    }

    [Theory]
    [InlineData("large.toml", "limit of 1 MB")]
    [InlineData("binary.toml", "not a text file")]
    [InlineData("lage.toml", "large.toml?")]
    [InlineData("", "is a folder")]
    public void File_ThatIsNoStudy_IsRefused(string name, string remedy)
    {
        using var workspace = new Workspace();
        workspace.Write("large.toml", new string('#', TextFile.MostBytes + 1));
        workspace.Write("binary.toml", "PK\u0003\u0004\0\0word/document.xml");

        Assert.Contains(remedy, Assert.Throws<InputException>(() => new StudyReader().AddFile(workspace.PathOf(name))).Message);
    }

    [Theory]
    [InlineData("a = ", "[")]
    [InlineData("a = ", "{ a = ")]
    [InlineData("", "a.")]
    [InlineData("a = ", "1")]
    public void File_OfEndlessRepetition_IsRefused(string start, string repeated) =>
        Assert.NotEmpty(Problems(start + string.Concat(Enumerable.Repeat(repeated, 50_000))));
}
