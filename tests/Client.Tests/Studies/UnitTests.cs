using System.Text.Json.Nodes;
using CsCheck;
using OrleansThermostat.Client.Input;
using OrleansThermostat.Client.Studies;
using OrleansThermostat.Grains.Interfaces.Keys;
using OrleansThermostat.Grains.Interfaces.Studies;
using OrleansThermostat.Physics.Units;
using static OrleansThermostat.Client.Tests.Studies.StudyText;

namespace OrleansThermostat.Client.Tests.Studies;

/// <summary>A number means what its writer meant, or a note says what it was taken for.</summary>
public sealed class UnitTests
{
    /// <summary>Each key that takes a unit: a bare value that suits it, in ħω or ω where it follows the trap, and what it needs.</summary>
    private static readonly Dictionary<string, (double Size, string Beside)> Quantities = new()
    {
        ["temperatures"] = (0.5, ""),
        ["run.target_energy_error"] = (0.01, ""),
        ["system.mass"] = (1, ""),
        ["system.omega"] = (1, ""),
        ["system.transverse_omega"] = (20, "system.species = [1, 1]\ninteraction.scattering_length = '0.01 oscillator lengths'"),
        ["system.omega_y"] = (1.5, "system.dimensions = 2"),
        ["system.omega_z"] = (3, "system.dimensions = 3"),
        ["system.field"] = (0.3, "system.dimensions = 2"),
        ["interaction.strength"] = (-0.5, ""),
        ["interaction.range"] = (0.5, ""),
        ["interaction.coulomb"] = (0.5, "system.dimensions = 2"),
        ["interaction.coulomb_softening"] = (0.2, "system.dimensions = 2\ninteraction.coulomb = '1 oscillator units'"),
        ["system.well_width"] = (0.5, "system.dimensions = 2\ninteraction.coulomb = '1 oscillator units'"),
        ["interaction.contact"] = (-0.5, "system.species = [1, 1]"),
        ["interaction.scattering_length"] = (-0.01, "system.species = [1, 1]\nsystem.transverse_omega = 4000"),
        ["thermometer.coupling"] = (0.02, ""),
        ["collapse.width"] = (0.5, ""),
    };

    private static readonly string[] NeedWalks =
        ["interaction.coulomb_softening", "system.well_width", "system.omega_y", "system.omega_z"];

    [Fact]
    public void Quantities_AreAllThatTakeAUnit() =>
        Assert.Equal(StudyKeys.All.Where(key => key.Measure != Measure.None).Select(key => key.Name).Order(), Quantities.Keys.Order());

    [Fact, Trait("Stage", "2")]
    public void EveryQuantity_InEveryUnitAndForm_GivesTheSamePlanOrANote() => Gen.Int[70, 130].Holds(
        percent =>
        {
            foreach ((StudyKey key, UnitSystem system, Unit unit) in
                from key in Quantities.Keys.Select(StudyKeys.Find)
                from system in Enum.GetValues<UnitSystem>()
                from unit in key!.Measure.UnitsIn(system)
                select (key, system, unit))
            {
                AssertFormsAgree(key, system, unit, percent / 100.0);
            }
        },
        cases: 2);

    [Theory]
    [InlineData("units = 'electronic'\ntemperatures = { from = '5 K', to = '50 K', step = 5 }", 10, null)]
    [InlineData("units = 'electronic'\ntemperatures = { from = '5 K', to = '50 K', step = '5 meV' }", 1, "only one value, 5 K")]
    [InlineData("units = 'electronic'\ntemperatures = { from = '500 mK', to = '50 K', step = 1 }", 5, "the bare 1 is read as 1 meV")]
    [InlineData("units = 'electronic'\ntemperatures = { from = '500 mK', to = '5e4 mK', step = 1 }", 5, "the bare 1 is read as 1 meV")]
    [InlineData("units = 'electronic'\ntemperatures = [5, 10, '20 K']", 3, "the bare 5 is read as 5 meV, which is 58 K")]
    [InlineData("temperatures = [5, '10 MeV']", 2, null)]
    [InlineData("units = 'atomic'\ntemperatures = 5\nsystem = { species = [1, 1], omega = 1500, transverse_omega = 15000 }\n"
        + "interaction.scattering_length = -100", 1, "Write \"-100 a0\"")]
    [InlineData("units = 'atomic'\ntemperatures = 0.01\nsystem = { dimensions = 3, mass = 1, omega = 0.5 }\ninteraction.coulomb = 1", 1,
        "units = \"hartree\"")]
    [InlineData("units = 'hartree'\ntemperatures = 1\nsystem.dimensions = 3\ninteraction.coulomb = 1", 1, "which is 0.707 Ha a0")]
    [InlineData("units = 'nuclear'\ninteraction.gaussians = { strength = -50, range = '1 fm' }", 4, "Write \"-50 MeV\"")]
    public void BareNumber_BesideUnits_IsReadAsMeantOrNoted(string text, int points, string? note)
    {
        StudyReader reader = new StudyReader().AddText(text, "s.toml");

        Assert.Equal(points, reader.Resolve().Points().Count);
        Assert.Equal(note is not null, reader.Notes.Any(said => said.Contains(note ?? "bare")));
    }

    [Theory]
    [InlineData("2π × 1.5 kHz", 0)]
    [InlineData("2*pi*1500 Hz", 0)]
    [InlineData("(2pi) x 1.5kHz", 0)]
    [InlineData("1.5 kHz × 2π", 0)]
    [InlineData("9425 rad/s", 0.04)]
    [InlineData("9.425 krad/s", 0.04)]
    public void AngularFrequency_IsTheSameTrap(string omega, double within) =>
        Assert.Equal(1500, Read($"units = 'atomic'\nsystem.omega = '{omega}'").Omega, within);

    [Theory]
    [InlineData("system.omega = '2π × 8 MeV'")]
    [InlineData("units = 'atomic'\nsystem.omega = '2π × 9425 rad/s'")]
    [InlineData("units = 'atomic'\nsystem.omega = '2π × 1500'")]
    public void FactorTwoPi_WithoutHertz_IsRefused(string text) => Assert.Contains("a factor 2π goes only with", Problems(text)[0]);

    /// <summary>M. Taut, Phys. Rev. A 48 (1993) 3561. The walk's allowance is that of the validation tier, 0.035 ħω.</summary>
    [Fact, Trait("Stage", "2")]
    public async Task HookesAtom_InHartreeUnits_HasTwoHartree()
    {
        using var workspace = new Workspace();
        string file = workspace.Write("hooke.toml", """
            method = "correlated"
            units = "hartree"
            temperatures = "0.025 Ha"
            replicas = 2
            system = { dimensions = 3, species = [1, 1], omega = 0.5, permittivity = 1 }
            run = { samples = 400, free_energy = false }
            """);

        JsonNode results = await workspace.JsonAsync("run", file);

        JsonNode energy = results["points"]![0]!["energy"]!;
        Assert.Equal(("Ha", "a0"), ((string?)results["energy_unit"], (string?)results["length_unit"]));
        Assert.Equal(Math.Sqrt(2), (double)results["trap"]!["oscillator_length"]!, 1e-12);
        Assert.Equal(2, (double)energy["exact"]!, 1e-5);
        Assert.InRange((double)energy["error"]!, 1e-6, 0.002);
        Assert.Equal(2, (double)energy["mean"]!, 3 * (double)energy["error"]! + 0.035 * 0.5);
        Assert.Equal(0.5, Read("units = 'hartree'\nsystem.omega = '13.6056931230 eV'").Omega, 1e-9);
    }

    private static void AssertFormsAgree(StudyKey key, UnitSystem system, Unit unit, double share)
    {
        (double size, string beside) = Quantities[key.Name];
        string methods = beside == "" ? "'collapse', 'thermometer'" : NeedWalks.Contains(key.Name) ? "'correlated'" : "'collapse'";
        string head = $"units = '{system}'\nmethod = [{methods}]\n{beside}\n"
            + (key.Name == "temperatures" ? "" : "temperatures = '1 hbar omega'\n");
        TrapUnits trap = Read($"units = '{system}'\ntemperatures = '1 hbar omega'").Trap;
        size *=
            key.Measure switch { Measure.Temperature => trap.Energy, Measure.Frequency => trap.Omega, Measure.Mass => trap.Mass, _ => 1 };
        decimal first = decimal.Parse($"{share * size / unit.SizeIn(trap):E2}", System.Globalization.NumberStyles.Float, null);
        string[] bare = [.. Enumerable.Range(1, key.Swept is null ? 1 : 3).Select(step => $"{step * first}")];
        string[] typed = [.. bare.Select(number => $"'{number} {unit.Symbol}'")];
        string plan = PlanOf(new StudyReader()
            .AddText($"{head}{key} = {(key.Swept is null ? typed[0] : $"[{string.Join(", ", typed)}]")}", "s"));
        string[] alike = key.Swept is null ? [] :
        [
            $"{{ from = {typed[0]}, to = {typed[2]}, count = 3 }}", $"{{ from = {typed[0]}, to = {typed[2]}, step = {typed[0]} }}",
            $"{{ from = {typed[0]}, to = {typed[2]}, step = {bare[0]} }}",
        ];
        string[] mixed = key.Swept is null ? [] :
            [$"[{bare[0]}, {typed[1]}, {typed[2]}]", $"{{ from = {bare[0]}, to = {typed[2]}, count = 3 }}"];

        Assert.All(alike, form => Assert.Equal(plan, PlanOf(new StudyReader().AddText($"{head}{key} = {form}", "s"))));
        Assert.All(
            [.. alike.Select(form => form.Replace("'", "")), string.Join(", ", typed).Replace("'", "")],
            flag => Assert.Equal(plan, PlanOf(new StudyReader().AddText(head, "s").AddAssignment($"{key}={flag}"))));
        foreach (string form in mixed)
        {
            StudyReader reader = new StudyReader().AddText($"{head}{key} = {form}", "s");
            List<string> problems = [];
            string? other = null;
            InputException.Collect(problems, () => other = PlanOf(reader));
            Assert.True(
                other == plan
                    || reader.Notes.Where(note => note.Contains("the bare")).Concat(problems).Any(said => said.Contains($": {key}")),
                $"{head}{key} = {form}");
        }
    }

    private static string PlanOf(StudyReader reader)
    {
        Study study = reader.Resolve();
        return $"{study.TargetEnergyError} {study.Mass} " + string.Join('\n', study.Points().Select(point => PointPlan.Of(study, point)));
    }
}
