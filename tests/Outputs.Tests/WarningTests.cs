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

    [Fact]
    public void RepeatedWarnings_AreSaidOnce()
    {
        int count = 0;
        SweepResults results = Sweeps.Canonical(Sweeps.FreeGas with { Temperatures = [1, 2, 3, 4] }, averages => averages with
        {
            Convergence = averages.Convergence with { Warning = ++count < 4 ? $"Worth {count} samples." : null },
        });

        WarningGroup group = Assert.Single(WarningGroup.Of(results));

        Assert.Equal("collapse at T = 1, 2, 3 ħω", group.Where);
        Assert.StartsWith("Worth 1 samples.", group.Message);
    }

    private static WarningKind[] Kinds(PointOutcome point) => [.. point.Warnings.Select(warning => warning.Kind)];
}
