using OrleansThermostat.Grains.Interfaces.Studies;
using OrleansThermostat.Physics.Dynamics;
using OrleansThermostat.Physics.Ensembles;
using OrleansThermostat.Physics.Statistics;
using OrleansThermostat.Reports.Results;
using OrleansThermostat.Reports.Summaries;

namespace OrleansThermostat.Outputs.Tests;

public sealed class WarningTests
{
    private static readonly Study Thermometer = new() { Temperatures = [30] };

    [Theory]
    [InlineData(10, true)]
    [InlineData(19.9, true)]
    [InlineData(20, false)]
    public void Thermometer_IsCalledBiasedBelowTwoAndAHalfQuanta(double temperature, bool biased)
    {
        PointOutcome point = Sweeps.Canonical(Thermometer with { Temperatures = [temperature] }).Points[0];

        Assert.Equal(biased ? [WarningKind.BiasedRange] : [], Kinds(point));
        Assert.All(point.Warnings, warning => Assert.Contains("collapse", warning.Message));
    }

    [Theory]
    [InlineData(1.05, 0.001, false)]
    [InlineData(1.2, 0.5, false)]
    [InlineData(1.2, 0.05, true)]
    [InlineData(0.8, 0.05, true)]
    [InlineData(2, 3, true)]
    public void FermionsAwayFromTheThermometer_AreReportedUnlessItIsNoise(double ratio, double error, bool reported)
    {
        PointOutcome point =
            Sweeps.Canonical(Thermometer, averages => averages with { FermionTemperature = new(3.75 * ratio, error) }).Points[0];

        Assert.Equal(reported ? [WarningKind.TemperatureMismatch] : [], Kinds(point));
    }

    [Theory]
    [InlineData(3, false)]
    [InlineData(-8, true)]
    public void Energy_IsPlacedInErrorBarsAndReportedWhenFarOff(double bars, bool reported)
    {
        PointOutcome point = Sweeps.Canonical(
            Sweeps.FreeGas, averages => averages with { Energy = new(averages.Energy.Mean + bars * 0.05, 0.05) }).Points[0];

        Assert.Equal(bars, point.Energy.Distance!.Value, 0.01);
        Assert.Equal(reported ? [WarningKind.OffReference] : [], Kinds(point));
    }

    [Fact]
    public void Collapse_RaisesNoFalseAlarmFromFrozenToHot()
    {
        Study study =
            Sweeps.Paper with { Methods = ["collapse"], Strengths = [0, 3e4], Temperatures = [0.5, 2, 10, 60], Samples = 250 };

        IReadOnlyList<PointOutcome> points = Sweeps.Results(study, Sweeps.Simulate(study)).Points;

        Assert.All(points, point => Assert.Empty(Kinds(point).Except([WarningKind.NotConverged])));
        Assert.All(points,
            point => Assert.InRange(Math.Max(Math.Abs(point.Energy.Distance!.Value), point.OccupationDistance!.Value), 0, 5));
    }

    [Theory]
    [InlineData(2, 0.3)]
    [InlineData(2, 1.5)]
    [InlineData(3, 0.2)]
    [InlineData(3, 0.7)]
    public void WeakForce_StaysWithinTheAllowanceAroundTheIdealGas(int fermions, double temperature)
    {
        // The paper's force cannot be diagonalised, so the "measurement" is the truth for a wider one that is twice as strong.
        Assert.True(new ExactDiagonalisation(fermions, new PairForce(0.54, 0.5)).TrySolve(
            temperature, Effort.Quick, out ExactEnsemble? truth, out _));
        double[] occupations = truth.Occupations(200);
        double excitation = occupations.Select((p, level) => (level + 0.5) * p).Sum() - 0.5 * fermions * fermions;
        Study study = Sweeps.FreeGas with { Fermions = [fermions], Strengths = [3e4], Temperatures = [temperature] };

        PointOutcome point = Sweeps.Canonical(study, averages => averages with
        {
            Occupations = [.. occupations.Select(p => new Estimate(p, null))],
            Energy = new(truth.Energy, null),
            HeatCapacity = new(truth.HeatCapacity, null),
            FermionTemperature = new(new IdealGas(fermions).Temperature(excitation), null),
        }).Points[0];

        Assert.Equal(ReferenceKind.NearlyIdealGas, point.Reference.Kind);
        Assert.All(new[] { point.Energy.Distance, point.HeatCapacity.Distance, point.OccupationDistance },
            bars => Assert.InRange(bars!.Value, -1.1, 1.1));
    }

    [Fact]
    public void StrongForce_IsCalledMeanFieldAndNotHeldAgainstTheIdealGas()
    {
        IReadOnlyList<PointOutcome> points =
            Sweeps.Canonical(Sweeps.FreeGas with { Fermions = [2, 8], Strengths = [4], Range = 0.7 }).Points;

        Assert.Equal([WarningKind.MeanField], Kinds(points[0]));
        Assert.Equal(points[0].Energy.Exact, points[0].Energy.Reference);
        Assert.Equal([WarningKind.MeanField, WarningKind.NoReference], Kinds(points[1]));
        Assert.Null(points[1].Energy.Distance);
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
