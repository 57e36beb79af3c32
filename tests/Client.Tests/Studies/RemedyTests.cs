using System.Text.RegularExpressions;
using CsCheck;
using OrleansThermostat.Client.Input;
using OrleansThermostat.Grains.Interfaces.Keys;
using OrleansThermostat.Grains.Interfaces.Studies;
using static OrleansThermostat.Client.Tests.Studies.StudyText;

namespace OrleansThermostat.Client.Tests.Studies;

/// <summary>Whoever does what a refusal says is not refused again.</summary>
public sealed partial class RemedyTests
{
    private static readonly string[] Studies =
    [
        "",
        "units = 'oscillator'\ntemperatures = 1\nmethod = 'correlated'\nsystem.species = [2, 1]\ninteraction.contact = 1",
        "units = 'electronic'\ntemperatures = '4 K'\nsystem = { dimensions = 2, particles = 3, permittivity = 12.4, field = 1 }",
        "units = 'atomic'\ntemperatures = 50\nsystem = { species = [2, 2], omega = 1500, transverse_omega = 15000 }\n"
            + "interaction.scattering_length = '930 a0'",
    ];

    [Fact, Trait("Stage", "2")]
    public void StatedLimits_OfEveryKey_AreAccepted() => Gen.Select(Gen.OneOf(Studies), Gen.Double[-14, 14], Gen.OneOf(-1, 1)).Holds(
        input =>
        {
            (string study, double exponent, int sign) = input;
            foreach (StudyKey key in StudyKeys.All.Where(key => key.Range != default))
            {
                string given = $"{key}={sign * Math.Pow(10, exponent):G3}";
                string[] refusals = Refusals(study, given);
                foreach (string refusal in refusals.Where(_ => HasPlace(study, key)))
                {
                    // A trap, or a field, may be refused for the temperatures that it is to have.
                    bool isOfTemperatures = refusal.Contains("temperatures");
                    string unit = Regex.Match(refusal, @"give \S+ to \S+( .+) as temperatures").Groups[1].Value;
                    Assert.All(Limit().Match(refusal).Groups["end"].Captures, end => Assert.Empty(
                        Refusals(study, isOfTemperatures ? [given, $"temperatures={end}{unit}"] : [$"{key}={end}"])
                            .Except(refusals.Where(other => other != refusal))));
                }
            }
        },
        cases: 12);

    [Theory]
    [InlineData(0, "temperatures=-1", "from 0 to 800 MeV")]
    [InlineData(0, "temperatures=0.01", "give 0.08 to 800 MeV as temperatures. Give 0 for the ground state, or")]
    [InlineData(1, "run.levels=9000", "from 1 to 2666")]
    [InlineData(1, "run.samples=0", "from 51 to")]
    [InlineData(0, "replicas=0", "from 1 to 250000")]
    [InlineData(2, "system.dimensions=0", "from 2 to 2")]
    public void StatedLimit_IsTheTrueOne(int study, string assignment, string limit) =>
        Assert.Contains(limit, Assert.Single(Refusals(Studies[study], assignment)));

    /// <summary>At 2 T, ħΩ is 3.46202 meV and ħ(Ω − ½ω_c) is 1.73414 meV. A meV is 11,604.5 mK.</summary>
    [Fact]
    public void Temperature_TooColdForSeveralFields_GetsOneLineInItsOwnUnit() => Assert.EndsWith(
        "a temperature of 100 mK is outside the limits of this trap in the strongest field. "
        + "There, give 401.8 to 1006000 mK as temperatures. For up to six fermions, `thermostat exact` takes any colder one.",
        Assert.Single(Refusals(Studies[2], "system.field=0,1,2", "temperatures=100 mK")));

    [Fact]
    public void OfferedUnits_AndSystemsOfUnits_AreAccepted()
    {
        int taken = 0;
        foreach ((StudyKey key, string symbol) in
            from key in StudyKeys.All
            from symbol in key.Measure.Units().Select(unit => unit.Symbol).Append("furlong").Distinct()
            select (key, symbol))
        {
            Match offer = Offer().Match(string.Concat(Refusals("", $"{key}=1 {symbol}")));
            string[][] remedies =
            [
                .. offer.Groups["system"].Captures.Select(system => (string[])[$"units={system}", $"{key}=1 {symbol}"]),
                .. offer.Groups["unit"].Captures.Select(unit => (string[])[$"{key}=1 {unit}"]),
            ];
            Assert.All(remedies, remedy => Assert.DoesNotMatch("not one of|not a unit|ambiguous", string.Concat(Refusals("", remedy))));
            taken += remedies.Length;
        }

        Assert.InRange(taken, 300, int.MaxValue);
    }

    [Fact]
    public void SuggestedKeys_AreAccepted() => Assert.All(
        StudyKeys.All.SelectMany(key => key.Synonyms.Append(key.Leaf + "x")),
        slip => Assert.NotNull(StudyKeys.Find(Regex.Match(Refusals("", $"{slip}=1")[0], @"Did you mean (\S+)\?").Groups[1].Value)));

    [Theory]
    [InlineData("[3, 0]", "[3]")]
    [InlineData("'0+3'", "[3]")]
    [InlineData("[[3, 0], [2, 1], [1, 2], [0, 3]]", "[[3], [2, 1], [1, 2]]")]
    public void EmptySpecies_IsLeftOut(string typed, string plain) =>
        AssertSame(Read($"system.species = {plain}"), Read($"system.species = {typed}"));

    [Fact]
    public async Task Template_TurnedIntoADot_KeepsNothingOfThePapersSystem()
    {
        using var workspace = new Workspace();
        (await workspace.CallAsync("init", workspace.PathOf("s.toml"))).Expect(0);

        Study dot = Read(
            File.ReadAllText(workspace.PathOf("s.toml")), "units=electronic", "system.dimensions=2", "system.species=1,1",
            "interaction.coulomb=1");

        Assert.Equal((0.067, 3.0, "collapse"), (dot.Mass, dot.Omega, Assert.Single(dot.Methods)));
        Assert.Single(dot.SystemOf(dot.Points()[0]).Forces);
    }

    /// <summary>Whether any value of the key is accepted. If none is, a refusal of its value has no better limits to offer.</summary>
    private static bool HasPlace(string study, StudyKey key) =>
        ((string[])["1", "2", "100", "0.01", "1e5"]).Any(value => Refusals(study, $"{key}={value}").Length == 0);

    private static string[] Refusals(string study, params string[] assignments)
    {
        List<string> problems = [];
        InputException.Collect(problems, () => Read(study, assignments));
        return [.. problems];
    }

    [GeneratedRegex(@"(from|give) (?<end>-?[0-9][0-9.eE+-]*) to (?<end>-?[0-9]([0-9.eE+-]*[0-9])?)")]
    private static partial Regex Limit();

    [GeneratedRegex("""(Set units = ("(?<system>\w+)"( or )?)+, or )?use ((?<unit>[^,]+?)(, | or a bare))+""")]
    private static partial Regex Offer();
}
