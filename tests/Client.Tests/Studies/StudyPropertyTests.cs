using System.Text;
using CsCheck;
using OrleansThermostat.Client.Input;
using OrleansThermostat.Client.Studies;
using OrleansThermostat.Grains.Interfaces.Keys;
using OrleansThermostat.Grains.Interfaces.Studies;
using OrleansThermostat.Physics.Runs;

namespace OrleansThermostat.Client.Tests.Studies;

/// <summary>Any text gives either a study that can run and be written back, or problems that name their place.</summary>
public sealed class StudyPropertyTests
{
    private static readonly Gen<string> Keys = Gen.OneOf([.. StudyKeys.All.Select(key => key.Name), "system", "start", "x", "\"\""]);

    private static readonly Gen<string> Scalars = Gen.OneOf(
        Gen.Int[-1, 17].Select(count => $"{count}"),
        Gen.Double[0, 2].Select(Numeral.Write),
        Gen.OneOf(
            "1e400", "1e-400", "1e12", "-0.0", "inf", "nan", "true", "1979-05-27", "07:32:00", "0xFF",
            "99999999999999999999", "1,5", "",
            "'collapse'", "'none'", "'atomic'", "'oscillator'", "'10 MeV'", "'1 µK'", "'2 fm^3'", "'1e999999 keV'",
            "'electronic'", "'correlated'", "'3+3'", "'-2000 a0'", "'4 K'", "'log'", "'a\"b'", "'''\n'''",
            "\"\\uD800\""));

    private static readonly Gen<string> Values = Gen.Frequency(
        (6, Scalars),
        (2, Scalars.Array[0, 3].Select(items => $"[{string.Join(", ", items)}]")),
        (1, Gen.Select(Scalars, Scalars, Scalars, (from, to, count) => $"{{ from = {from}, to = {to}, count = {count} }}")),
        (1, Gen.Select(Scalars, Scalars, Scalars, (from, to, step) => $"{{ from = {from}, to = {to}, step = {step} }}")),
        (1, Gen.Select(Scalars, Scalars, (from, to) => $"{{ from = {from}, to = {to}, count = 3, scale = 'log' }}")),
        (1, Gen.Select(Scalars, Scalars, (a, b) => $"[[{a}, {b}], [{b}]]")),
        (1, Gen.Select(Scalars, Scalars, (a, b) => $"[{{ strength = {a}, range = {b} }}]")),
        (1, Gen.Select(Scalars, Scalars, (a, b) => $"[{{ alpha = [{a}, {b}], beta = {b} }}, {{ width = {a}, position = {b} }}]")));

    private static readonly Gen<string> Statements = Gen.Frequency(
        (12, Gen.Select(Keys, Values, (key, value) => $"{key} = {value}")),
        (1, Keys.Select(key => $"[{key}]")),
        (1, Keys.Select(key => $"[[{key}]]")));

    [Fact, Trait("Stage", "2")]
    public void AnyStatements_GiveAStudyOrAClearError() =>
        HoldFor(Statements.Array[1, 3].Select(lines => Encoding.UTF8.GetBytes(string.Join('\n', lines))), leastStudies: 100);

    [Fact, Trait("Stage", "2")]
    public void AnyDamageToAFile_GivesAStudyOrAClearError()
    {
        byte[] intact = Encoding.UTF8.GetBytes(StudyDocument.ToToml(new Study()));
        Gen<byte> bytes = Gen.OneOf(Gen.Byte, Gen.OneOf("[]{}=,.#\"'\\\n -e0"u8.ToArray()));
        HoldFor(
            Gen.Select(Gen.Int[0, intact.Length - 4], Gen.Int[0, 4], bytes.Array[0, 4], (at, cut, put) =>
                (byte[])[.. intact[..at], .. put, .. intact[(at + cut)..]]),
            leastStudies: 100);
    }

    [Fact]
    public void AnyBytes_GiveAStudyOrAClearError() => HoldFor(Gen.Byte.Array[0, 40], leastStudies: 1);

    [Fact, Trait("Stage", "2")]
    public void AnyFlag_GivesAStudyOrAClearError() => HoldFor(
        Gen.Select(Keys, Gen.OneOf(Values, Gen.String[0, 8]), (key, value) => $"{key}={value}"),
        assignment => StudyText.Read("", assignment),
        leastStudies: 100);

    private static void HoldFor(Gen<byte[]> files, int leastStudies) =>
        HoldFor(files, file => StudyText.Read(TextFile.Decode(file, new Origin("s.toml", 0, ""), [])), leastStudies);

    // One stream for all cases: CsCheck's own seed fixes only the first.
    private static void HoldFor<T>(Gen<T> inputs, Func<T, Study> read, int leastStudies)
    {
        const int Trials = 3500;
        var random = new PCG(stream: 1, seed: 1998);
        int studies = 0;
        for (int trial = 0; trial < Trials; trial++)
        {
            T input = inputs.Generate(random, null, out _);
            Study? study = null;
            switch (Record.Exception(() => study = read(input)))
            {
                case null:
                    studies++;
                    StudyText.AssertSame(study!, StudyText.Read(StudyDocument.ToToml(study!)));
                    Assert.All(
                        study!.Points().Take(4), point => Assert.Equal(0, new Simulation(study!.SettingsOf(point, 0)).Length));
                    break;
                case InputException refusal:
                    Assert.NotEmpty(refusal.Problems);
                    Assert.All(refusal.Problems, problem => Assert.Matches(@"^(s\.toml(:\d+)?|--set): \P{Cc}+[.?]$", problem));
                    break;
                case var crash:
                    Assert.Fail($"{(input is byte[] file ? Encoding.UTF8.GetString(file) : input)}\n{crash}");
                    break;
            }
        }

        Assert.InRange(studies, leastStudies, Trials - 100);
    }
}
