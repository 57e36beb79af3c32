using OrleansThermostat.Grains.Interfaces.Studies;
using OrleansThermostat.Physics.Judging;
using OrleansThermostat.Reports.Results;
using OrleansThermostat.Reports.Summaries;

namespace OrleansThermostat.Outputs.Tests;

public sealed class WarningTests
{
    [Fact, Trait("Stage", "2")]
    public void Collapse_RaisesNoFalseAlarmFromFrozenToHot()
    {
        Study study = Sweeps.Paper with { Methods = ["collapse"], Strengths = [0, 3e4], Temperatures = [0.5, 2, 10, 30], Samples = 700 };

        IReadOnlyList<PointOutcome> points = Sweeps.Results(study, Sweeps.Simulate(study)).Points;

        Assert.All(points, point => Assert.Equal(point.System.IsFree ? [] : [WarningKind.MeanField], Kinds(point)));
        Assert.All(points, point => Assert.InRange(point.OccupationDistance!.Value, 0, 5));
        Assert.All(points.Where(point => point.System.IsFree), point => Assert.InRange(point.Energy.Distance!.Value, -5, 5));
    }

    [Theory]
    [InlineData("The runs are worth {0} samples, and need 100.", 15)]
    [InlineData("The halves disagree (R-hat {0}, above 1.05).", 97)]
    public void RepeatedWarnings_AreSaidOnce_WithTheWorstFigures(string wording, int worst)
    {
        Queue<int> figures = new([40, 97, 15]);
        string Message(int figure) => wording.Replace("{0}", $"{figure}", StringComparison.Ordinal);
        SweepResults results = Sweeps.Canonical(Sweeps.FreeGas with { Temperatures = [1, 2, 3, 4] }, averages => averages with
        {
            Convergence = averages.Convergence with { Warning = figures.TryDequeue(out int figure) ? Message(figure) : null },
        });

        WarningGroup group = Assert.Single(WarningGroup.Of(results));

        Assert.Equal("collapse at T = 1, 2, 3 ħω", group.Where);
        Assert.Equal($"{Message(worst)} (The figures are those of the worst point.)", group.Message);
    }

    private static WarningKind[] Kinds(PointOutcome point) => [.. point.Warnings.Select(warning => warning.Kind)];
}
