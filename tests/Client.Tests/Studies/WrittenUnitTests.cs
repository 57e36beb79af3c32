using OrleansThermostat.Client.Studies;
using OrleansThermostat.Grains.Interfaces.Studies;
using static OrleansThermostat.Client.Tests.Studies.StudyText;

namespace OrleansThermostat.Client.Tests.Studies;

/// <summary>The units in which fields and temperatures are quoted, and units that are written out.</summary>
public sealed class WrittenUnitTests
{
    private const string Plane = "temperatures = '1 hbar omega'\nsystem = { dimensions = 2, particles = 1 }";

    /// <summary>The atomic unit of field is 235,051.757 T, and GaAs has ħω_c = 1.727875 meV per tesla.</summary>
    [Theory]
    [InlineData("hartree", "0.5 Ha", 1)]
    [InlineData("hartree", "235051.757 T", 2)]
    [InlineData("hartree", "0.5 omega", 0.5)]
    [InlineData("electronic", "3 T", 1.727875)]
    [InlineData("electronic", "6 meV", 2)]
    [InlineData("electronic", "1.5 hbar omega", 1.5)]
    [InlineData("nuclear", "4000 keV", 0.5)]
    [InlineData("atomic", "2π × 100 Hz", 0.5)]
    [InlineData("oscillator", "2 ħω", 2)]
    public void Field_InTeslaOrAsAnEnergy_GivesItsCyclotronFrequency(string units, string field, double overOmega)
    {
        Study study = Read(Plane, $"units={units}", $"system.field={field}");

        Assert.Equal(overOmega, study.SystemOf(study.Points()[0]).Trap.Cyclotron, 1e-6);
    }

    [Fact]
    public void Field_AsAnEnergy_IsConvertedInEachTrap()
    {
        Study study = Read(Plane, "units=hartree", "system.omega=0.5,0.25", "system.field=0.5 Ha");

        Assert.Equal([1.0, 2], study.Points().Select(point => Math.Round(study.SystemOf(point).Trap.Cyclotron, 9)));
    }

    [Theory]
    [InlineData("hartree", "the bare 0.5 is read as 0.5 omega, which is 0.25 Ha. Write \"0.5 Ha\" or \"0.5 omega\"")]
    [InlineData("electronic", null)]
    [InlineData("oscillator", null)]
    public void BareField_InOscillatorUnitsBesidePhysicalOnes_GetsANote(string units, string? note)
    {
        StudyReader reader = new StudyReader().AddText($"units = '{units}'\n{Plane}\nsystem.field = 0.5", "s.toml");

        reader.Resolve();

        Assert.Equal(note is not null, reader.Notes.Exists(said => said.Contains(note ?? "bare", StringComparison.Ordinal)));
    }

    /// <summary>μ_B is 0.0578838 meV per tesla, and a Hartree 27,211.386 meV.</summary>
    [Fact]
    public void ZeemanEnergy_InHartreeUnits_IsThatOfTheFieldInTesla()
    {
        Study study = Read(Plane, "units=hartree", "system.mass=0.067", "system.omega=3 meV", "system.field=2 T", "system.g_factor=-0.44");
        var units = PointUnits.Of(study, study.Points()[0]);

        Assert.Equal(-0.44 * 0.0578838 * 2, units.ZeemanEnergy(-0.44) * units.OfRuns.Energy * 27_211.386, 1e-7);
    }

    /// <summary>h/k_B is 0.04799243 nK per Hz.</summary>
    [Theory]
    [InlineData("500 Hz")]
    [InlineData("2π × 0.5 kHz")]
    [InlineData("3141.592654 rad/s")]
    public void Temperature_AsAFrequency_IsThatEnergy(string temperature) =>
        Assert.Equal(500 * 0.04799243, Assert.Single(Read("units = 'atomic'", $"temperatures={temperature}").Temperatures), 1e-5);

    [Theory]
    [InlineData("electronic", "temperatures", "4.0 kelvin", "4 K")]
    [InlineData("electronic", "temperatures", "4.0 K", "4000 mK")]
    [InlineData("electronic", "system.omega", "5 millielectron_volt", "5")]
    [InlineData("electronic", "system.field", "500 millitesla", "0.5")]
    [InlineData("electronic", "system.field", "1 tesla", "1")]
    [InlineData("electronic", "system.mass", "0.023 electron_mass", "0.023")]
    [InlineData("electronic", "interaction.range", "10 nanometer", "10 nm")]
    [InlineData("electronic", "interaction.coulomb", "116 millielectron_volt * nanometer", "116 meV nm")]
    [InlineData("nuclear", "interaction.coulomb", "1.44 femtometer * megaelectron_volt", "1.44 MeV fm")]
    [InlineData("nuclear", "thermometer.coupling", "0.5 femtometer ** 3", "0.5 fm^3")]
    [InlineData("atomic", "system.omega", "9000 radian / second", "9 krad/s")]
    [InlineData("atomic", "system.omega", "1.5 kilohertz", "1500")]
    [InlineData("atomic", "system.mass", "40 unified_atomic_mass_unit", "40")]
    [InlineData("atomic", "interaction.range", "2 microns", "2 um")]
    [InlineData("hartree", "temperatures", "25 millihartree", "0.025")]
    public void Name_IsItsSymbol_OnEveryWayIn(string units, string key, string written, string plain)
    {
        string head = $$"""{ "units": "{{units}}", "temperatures": "1 hbar omega", "system.dimensions": 2""";
        Study expected = Read(head + "}", $"{key}={plain}");

        AssertSame(expected, Read(head + "}", $"{key}={written}"));
        AssertSame(expected, Read($$"""{{head}}, "{{key}}": "{{written}}" }"""));
        AssertSame(expected, new StudyReader().AddText(head + "}", "s.toml").AddFlag("--flag", key, $"'{written}'").Resolve());
        AssertSame(expected, Read(StudyDocument.ToToml(Read(head + "}", $"{key}={written}"))));
    }

    [Theory]
    [InlineData("temperatures=4 megakelvin")]
    [InlineData("temperatures=4 degree_Celsius")]
    [InlineData("temperatures=[4, 10] K")]
    [InlineData("system.omega=3 megaelectron_volt")]
    [InlineData("system.permittivity=12 kelvin")]
    [InlineData("replicas=2 K")]
    public void Unit_ThatCannotBeConverted_IsNeverDropped(string assignment) =>
        Assert.All(Problems("units = 'electronic'\nsystem.dimensions = 2", assignment), problem => Assert.StartsWith("--set: ", problem));
}
