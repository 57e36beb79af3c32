using OrleansThermostat.Physics.Ensembles;
using OrleansThermostat.Physics.Systems;

namespace OrleansThermostat.Physics.Tests.Ensembles;

public sealed class FreeGasTests
{
    [Theory]
    [InlineData(1, 0.01)]
    [InlineData(4, 1.25)]
    [InlineData(8, 0.625)]
    [InlineData(24, 0.05)]
    [InlineData(24, 100)]
    public void Gas_OnALine_IsTheClosedForm(int fermions, double temperature)
    {
        var (gas, closed) = (new FreeSpecies(dimensions: 1, fermions, temperature), new IdealGas(fermions));

        Assert.Equal(1, gas.Energy / closed.Energy(temperature), 1e-11);
        Assert.Equal(closed.HeatCapacity(temperature), gas.HeatCapacity, 1e-7);
        Assert.All(closed.Occupations(temperature, 40), (p, level) => Assert.Equal(p, gas.Occupation(level), 1e-11));
    }

    [Theory]
    [InlineData(2, 0.3)]
    [InlineData(3, 0.2)]
    [InlineData(3, 2)]
    public void Gas_OfThreeAndOne_MatchesTheSumOverCycles(int dimensions, double temperature)
    {
        double One(double β) => Math.Pow(2 * Math.Sinh(β / 2), -dimensions);
        double LogZ(double β) => Math.Log(One(β) * (Math.Pow(One(β), 3) - 3 * One(β) * One(2 * β) + 2 * One(3 * β)));
        const double Step = 1e-4;
        double β = 1 / temperature;
        var gas = new FreeGas(new() { Dimensions = dimensions, Species = [3, 1] });

        Assert.Equal((LogZ(β - Step) - LogZ(β + Step)) / (2 * Step), gas.Energy(temperature), 1e-6);
        Assert.Equal(β * β * (LogZ(β - 0.002) - 2 * LogZ(β) + LogZ(β + 0.002)) / 4e-6, gas.HeatCapacity(temperature), 2e-3);
    }

    [Theory]
    [InlineData(2, 0.05)]
    [InlineData(3, 1.5)]
    public void Density_HoldsTheFermionsAndTheirRadius(int dimensions, double temperature)
    {
        const double Spacing = 0.01;
        var system = new FermionSystem { Dimensions = dimensions, Species = [10, 4] };
        var gas = new FreeGas(system);
        double[] radii = [.. Enumerable.Range(0, 1400).Select(point => (point + 0.5) * Spacing)];
        double[] shells =
            [.. gas.Density(temperature, radii).Zip(radii, (n, r) => n * Spacing * Math.Tau * (dimensions == 2 ? r : 2 * r * r))];

        Assert.Equal(14, shells.Sum(), 1e-4);
        Assert.Equal(gas.MeanSquaredRadius(temperature), shells.Zip(radii, (n, r) => n * r * r).Sum() / 14, 1e-6);
        Assert.Equal(gas.GroundEnergy, gas.Energy(0), 1e-9);
    }
}
