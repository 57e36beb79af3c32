using System.Globalization;
using System.Text.RegularExpressions;
using CsCheck;
using OrleansThermostat.Grains.Interfaces.Studies;
using OrleansThermostat.Grains.Interfaces.Sweeps;
using OrleansThermostat.Physics.Ensembles;
using OrleansThermostat.Physics.Statistics;
using OrleansThermostat.Physics.Units;
using OrleansThermostat.Reports.Results;
using OrleansThermostat.Reports.Summaries;

namespace OrleansThermostat.Outputs.Tests;

public sealed class SummaryTests
{
    [Fact]
    public void Summary_ShowsUnitsReferencesAndTheNameAsText()
    {
        string text = Sweeps.PaperResults.Printed();

        Assert.StartsWith($"{Sweeps.AwkwardName}: completed, 16 of 16 runs done", text);
        Assert.All(
            new[] { "MeV", "78.3295", "0.3575", "σ", "ideal gas", "weak force", "biased" }, part => Assert.Contains(part, text));
    }

    [Fact]
    public void Summary_OfThePapersForceGivesTheEnergysDifferenceAndNoSigma()
    {
        SweepResults results = Sweeps.Canonical(
            new Study { Methods = ["collapse"], Temperatures = [5] }, averages => averages with { Energy = new(67.559 / 8, 0.013 / 8) });

        Sheet sheet = new Summary(results, mostPoints: 1).Sheets.First();

        Assert.Equal(["5", "8", "67.559(13)?", "66.9561", "0.603(13)?"], sheet.Rows[0][..5]);
        Assert.Equal(["E − ideal\nMeV", "max\n|Δp|"], sheet.Headers.Skip(4).Take(2));
        Assert.Null(results.Json()["points"]![0]!["energy"]!["distance"]);
        Assert.Contains("two-body", results.Printed());
    }

    [Theory]
    [InlineData(UnitSystem.Nuclear, 8, 10)]
    [InlineData(UnitSystem.Nuclear, 1.2345e-5, 2.3456e-5)]
    [InlineData(UnitSystem.Atomic, 3e6, 212345.6)]
    public void Summary_Fits80ColumnsWithoutFoldingANumber(UnitSystem units, double omega, double temperature)
    {
        Study study = Sweeps.Paper with { Units = units, Omega = omega, Temperatures = [temperature], Fermions = [16] };
        SweepResults results = Sweeps.Canonical(study);

        string[] lines = results.Printed().Split('\n');

        Assert.All(lines, line => Assert.True(line.Length <= 80, line));
        Assert.All(
            new Summary(results, mostPoints: 10).Sheets.SelectMany(sheet => sheet.Rows),
            row => Assert.All(
                row, cell => Assert.Contains(lines, line => line.Contains(row[0]) && line.Split(' ').Contains(cell))));
    }

    [Fact]
    public void TableThatIsSplit_KeepsEachReferenceBesideItsValue() => Assert.All(Enumerable.Range(45, 36), width =>
        Assert.DoesNotMatch(@"(?m)^ *T +(ideal|exact|off)", Sweeps.Canonical(Sweeps.FreeGas).Printed(width)));

    [Fact]
    public void Head_GivesEveryNumberItsUnit() =>
        Assert.Contains("ħω = 8 MeV, V0 = 30000 ħω, r0 = 0.01 ℓ", Sweeps.References(Sweeps.Paper).Printed());

    [Theory]
    [InlineData(1.0963, 0.1, "1.10(10)")]
    [InlineData(-0.0659, 0.04, "-0.066(40)")]
    [InlineData(0.99984, 1.3e-5, "0.9998(1)")]
    public void Occupations_HaveOnlyTheDigitsThatTheirErrorsSupport(double mean, double error, string shown)
    {
        SweepResults results = Sweeps.Canonical(
            Sweeps.FreeGas, averages => averages with { Occupations = [new(mean, error), .. averages.Occupations.Skip(1)] });

        Assert.Contains($" {shown}", results.Printed());
    }

    [Fact]
    public void Summary_OfAnUnfinishedSweepSaysSoAndGroupsItsFailures()
    {
        PointResult[] points = [.. Sweeps.Paper.Points().Select(
            (point, i) => Sweeps.Unsampled(point, i < 4 ? RunState.Failed : RunState.Waiting, 2))];

        string text = Regex.Replace(Sweeps.Results(Sweeps.Paper, points, SweepState.Paused).Printed(), @"\s+", " ");

        Assert.Contains("paused, 0 of 16 runs done, 8 failed; the averages are partial", text);
        Assert.Contains("thermometer: 2 of 2 runs failed", text);
        Assert.Single(Regex.Matches(text, @"step size collapsed at cycle \d+ \[<b>\]"));
    }

    [Fact]
    public void Summary_OfReferencesListsASystemOnceAndSaysWhyItIsNotDiagonalised()
    {
        string text = Sweeps.References(Sweeps.Paper with { Fermions = [7] }).Printed();

        Assert.Single(Regex.Matches(text, FormattableString.Invariant($"{8 * new IdealGas(7).Energy(1.25):F5}")));
        Assert.Contains("Diagonalisation takes up to 6 fermions", text);
    }

    [Theory]
    [InlineData(78.9134, 0.1234, "78.91(12)")]
    [InlineData(78.9134, 3.21, "78.9(32)")]
    [InlineData(64.000812, 1e-9, "64.0008(1)")]
    [InlineData(1234.5, 230.0, "1234(230)")]
    [InlineData(-2.5e-5, 1.2e-6, "-2.50(12)e-5")]
    [InlineData(64.000812, null, "64.0008")]
    public void Concise_GivesTheErrorInTheLastDigits(double mean, double? error, string expected) =>
        Assert.Equal(expected, Notation.Concise(new Estimate(mean, error)));

    [Fact]
    public void Concise_ReadsBackAsTheMeanAndItsError() =>
        Gen.Select(Gen.Double[-10, 10], Gen.Double[-12, 12], Gen.Double[-3.5, 2]).Holds(given =>
        {
            var (digits, scale, relative) = given;
            double mean = digits * Math.Pow(10, scale), error = Math.Pow(10, scale + relative);
            Match parts = Regex.Match(Notation.Concise(new Estimate(mean, error)), @"^(-?\d+(?:\.(\d+))?)\((\d+)\)(e-?\d+)?$");
            double Read(int group) =>
                double.Parse(parts.Groups[group].Value + parts.Groups[4].Value, CultureInfo.InvariantCulture);

            Assert.Equal(mean, Read(1), 0.2 * error);
            Assert.Equal(error, Read(3) / Math.Pow(10, parts.Groups[2].Length), 0.2 * error);
        }, cases: 2000);
}
