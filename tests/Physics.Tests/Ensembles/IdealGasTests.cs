using CsCheck;
using OrleansThermostat.Physics.Ensembles;

namespace OrleansThermostat.Physics.Tests.Ensembles;

public sealed class IdealGasTests
{
    private static readonly Gen<(int Fermions, double Temperature)> AnyGas =
        Gen.Select(Gen.Int[1, 16], Gen.Double[-2, 2].Select(exponent => Math.Pow(10, exponent)));

    [Theory]
    [InlineData(1, 1.0, 50)]
    [InlineData(3, 2.0, 80)]
    [InlineData(4, 1.25, 52)]
    [InlineData(8, 0.3, 20)]
    public void Averages_MatchTheSumOverEveryDeterminant(int fermions, double temperature, int levels)
    {
        double partitionSum = 0, energy = 0, square = 0;
        double[] occupations = new double[levels];
        void Visit(int[] occupied)
        {
            if (occupied.Length < fermions)
            {
                for (int level = occupied.LastOrDefault(-1) + 1; level < levels; level++)
                {
                    Visit([.. occupied, level]);
                }

                return;
            }

            double e = occupied.Sum() + 0.5 * fermions, weight = Math.Exp(-e / temperature);
            (partitionSum, energy, square) = (partitionSum + weight, energy + weight * e, square + weight * e * e);
            Array.ForEach(occupied, level => occupations[level] += weight);
        }

        Visit([]);

        var gas = new IdealGas(fermions);
        double mean = energy / partitionSum;
        Assert.Equal(mean, gas.Energy(temperature), 1e-9);
        Assert.Equal((square / partitionSum - mean * mean) / (temperature * temperature), gas.HeatCapacity(temperature), 1e-7);
        Assert.All(
            gas.Occupations(temperature, levels).Zip(occupations), p => Assert.Equal(p.Second / partitionSum, p.First, 1e-10));
    }

    [Fact]
    public void Occupations_AtAnyTemperature_HoldTheFermionsAndTheirEnergy() => AnyGas.Holds(
        given =>
        {
            var (fermions, temperature) = given;
            var gas = new IdealGas(fermions);
            double[] occupations = gas.Occupations(temperature, gas.LevelsHolding(temperature, 1e-13));
            Assert.All(occupations, p => Assert.InRange(p, 0, 1));
            Assert.Equal(fermions, occupations.Sum(), 1e-10);
            Assert.Equal(1, occupations.Select((p, n) => p * (n + 0.5)).Sum() / gas.Energy(temperature), 1e-10);
        },
        cases: 60);

    [Fact]
    public void Temperature_InvertsExcitation() => AnyGas.Holds(
        given =>
        {
            var (fermions, temperature) = given;
            var gas = new IdealGas(fermions);
            Assert.Equal(1, gas.Temperature(gas.Excitation(temperature)) / temperature, 1e-9);
        },
        cases: 500);

    [Theory]
    [InlineData(0)]
    [InlineData(-1e-12)]
    public void Temperature_WithoutExcitation_IsZero(double excitation) => Assert.Equal(0, new IdealGas(4).Temperature(excitation));

    [Fact]
    public void Averages_AtZeroTemperature_AreTheGroundState()
    {
        var gas = new IdealGas(3);
        Assert.Equal((4.5, 0), (gas.Energy(0), gas.HeatCapacity(0)));
        Assert.Equal([1, 1, 1, 0], gas.Occupations(0, 4));
    }

    [Theory]
    [InlineData(4, 0.01)]
    [InlineData(4, 1.25)]
    [InlineData(16, 100)]
    public void LevelsHolding_IsTheFewestThatLeaveTheRest(int fermions, double temperature)
    {
        var gas = new IdealGas(fermions);
        int levels = gas.LevelsHolding(temperature, 1e-4);
        Assert.True(fermions - gas.Occupations(temperature, levels).Sum() <= 1e-4);
        Assert.True(fermions - gas.Occupations(temperature, levels - 1).Sum() > 1e-4);
    }

    [Theory]
    [InlineData(0.5, 2)]
    [InlineData(100, 3)]
    [InlineData(100, 45)] // ψ₀ underflows this far out.
    public void Density_OfOneFermion_IsTheThermalGaussian(double temperature, double x)
    {
        double variance = 0.5 / Math.Tanh(0.5 / temperature);
        double expected = Math.Exp(-0.5 * x * x / variance) / Math.Sqrt(Math.Tau * variance);
        Assert.Equal(1, new IdealGas(1).Density(temperature, [x])[0] / expected, 1e-7);
    }

    [Theory]
    [InlineData(-1)]
    [InlineData(double.NaN)]
    [InlineData(double.PositiveInfinity)]
    public void Averages_AtAnImpossibleTemperature_AreRefused(double temperature)
    {
        Assert.Throws<ArgumentOutOfRangeException>(() => new IdealGas(4).Energy(temperature));
        Assert.Throws<ArgumentOutOfRangeException>(() => new IdealGas(4).LevelsHolding(temperature, 1e-4));
    }
}
