using CsCheck;
using MathNet.Numerics;
using OrleansThermostat.Physics.Ensembles;
using OrleansThermostat.Physics.Systems;

namespace OrleansThermostat.Physics.Tests.Ensembles;

public sealed class StretchedGasTests
{
    [Theory]
    [InlineData("free ellipse")]
    [InlineData("free triaxial")]
    [InlineData("free ellipse in a field")]
    public void Gas_HasTheReferenceValues(string name)
    {
        TrapCase entry = TrapCase.Named(name);
        (var gas, double unit, double temperature) = (new FreeGas(entry.System), entry.System.Stiffening, entry.Settings.Temperature);

        Assert.Equal(entry.Energy, unit * gas.Energy(temperature), 2e-5);
        Assert.Equal(entry.FreeEnergy, unit * gas.FreeEnergy(temperature), 2e-5);
        Assert.All(
            gas.Occupations(temperature, 6), (p, level) => Assert.Equal(entry.InLevels[level], p * entry.System.Species.Count, 2e-5));
        double squares = entry.System.Fermions * gas.MeanSquaredRadius(temperature);
        Assert.Equal(entry.Magnetisation ?? 0, entry.System.Trap.Magnetisation(gas.AngularMomentum(temperature), squares), 2e-5);
    }

    /// <summary>The round gas has other code. The cases run from frozen, through the border of dilute, to classical.</summary>
    [Fact]
    public void Gas_ThatIsNearlyRound_IsTheRoundOne() => Gen.Select(Gen.Int[2, 3], Gen.Int[1, 24], Gen.Int[-20, 20], Gen.Int[0, 3]).Holds(
        given =>
        {
            (int dimensions, int count, int tenths, int field) = given;
            FermionSystem bare = new() { Dimensions = dimensions, Species = [count] };
            (double cyclotron, double temperature) = (dimensions == 2 ? field : 0, Math.Pow(10, tenths / (dimensions == 2 ? 15.0 : 10)));
            FreeGas round = new(bare.InField(cyclotron)), stretched = new(bare.Stretched(1 + 1e-10).InField(cyclotron));

            Assert.Equal(1, stretched.Energy(temperature) / round.Energy(temperature), 1e-8);
            Assert.Equal(round.FreeEnergy(temperature), stretched.FreeEnergy(temperature), 1e-8 * round.Energy(temperature));
            Assert.Equal(round.HeatCapacity(temperature), stretched.HeatCapacity(temperature), 1e-4 * count);
            Assert.Equal(1, stretched.MeanSquaredRadius(temperature) / round.MeanSquaredRadius(temperature), 1e-8);
            Assert.Equal(round.AngularMomentum(temperature), stretched.AngularMomentum(temperature), 1e-8 * round.Energy(temperature));
        },
        cases: 60);

    [Theory]
    [InlineData(0)]
    [InlineData(0.05)]
    [InlineData(3)]
    public void Gas_WhoseOtherAxesAreFrozen_IsThatOfALine(double temperature)
    {
        FermionSystem line = TestSystem.Parse("1D 20+3"), tube = TestSystem.Parse("3D 20+3 omega 300 200");
        (double unit, double[] places) = (tube.Stiffening, [0, 0.7, 3, 6.5, 9]);
        FreeGas expected = new(line), gas = new(tube);

        double[] density = gas.AxisDensity(temperature / unit, axis: 0, [.. places.Select(x => x * Math.Sqrt(unit))]);

        Assert.Equal(expected.Energy(temperature) + 23 * 250, unit * gas.Energy(temperature / unit), 1e-8);
        Assert.All(expected.Density(temperature, places), (value, at) => Assert.Equal(value, density[at] * Math.Sqrt(unit), 1e-9));
    }

    /// <summary>Two fermions of one species, summed over all pairs of levels in the other gauge.</summary>
    [Theory]
    [InlineData(1.7, 1.2, 0.3)]
    [InlineData(0.6, -2, 0.1)]
    public void Gas_InAField_HasTheDensitiesAndTheAngularMomentumOfTheSymmetricGauge(double omegaY, double field, double temperature)
    {
        var basis = new EllipticBasis(omegaY, field, quanta: 18);
        EllipticBasis.Level[] levels = [.. basis.Solve(parity: 0), .. basis.Solve(parity: 1)];
        double[] weights = [.. levels.Select(level => Math.Exp(-level.Energy / temperature))];
        double[] shares = [.. weights.Select(weight => weight * (weights.Sum() - weight))];
        double Mean(Func<EllipticBasis.Level, double> of) =>
            2 * levels.Zip(shares, (level, share) => share * of(level)).Sum() / shares.Sum();
        FermionSystem system = TestSystem.Parse("2D 2").Stretched(omegaY).InField(field);
        (var gas, double unit) = (new FreeGas(system), system.Stiffening);

        Assert.Equal(Mean(level => level.AngularMomentum), gas.AngularMomentum(temperature / unit), 1e-5);
        foreach ((int axis, double x) in new[] { (0, 0), (0, 1.1), (1, 0.3), (1, 2) })
        {
            double density = Math.Sqrt(unit) * gas.AxisDensity(temperature / unit, axis, [x * Math.Sqrt(unit)])[0];
            Assert.Equal(Mean(level => basis.Density(level, axis, x)), density, 1e-5);
        }
    }

    [Theory]
    [InlineData("2D 24 omega 100", 100)]
    [InlineData("3D 24+1 omega 2 3", 4.5)]
    [InlineData("3D 24+1 omega 0.1 10", 0.01)]
    [InlineData("2D 6 omega 3 field 30", 0.5)]
    public void AxisDensity_HoldsAllFermions_AndTheirSquares(string text, double temperature)
    {
        FermionSystem system = TestSystem.Parse(text);
        var gas = new FreeGas(system);
        double width = Math.Sqrt(gas.Squares(temperature, width: 1) / system.Fermions);
        double[] places = Generate.LinearSpaced(401, -8 * width, 8 * width), density = gas.AxisDensity(temperature, axis: 1, places);

        Assert.Equal(system.Fermions, density.Sum() * (places[1] - places[0]), 1e-7);
        Assert.Equal(1, density.Zip(places, (n, y) => n * y * y).Sum() / density.Sum() / (width * width), 1e-7);
    }

    [Fact]
    public void Levels_RiseWithoutGapsOrRepeats_AndTiesFavourTheEarlierAxis()
    {
        Trap trap = TestSystem.Parse("3D 1 omega 2 2.7").Trap;
        int[][] quanta = [.. trap.Levels().Take(200).Select(level => level.Quanta)];
        IEnumerable<double> all =
            from x in Enumerable.Range(0, 30)
            from y in Enumerable.Range(0, 30)
            from z in Enumerable.Range(0, 30)
            select x + 2 * y + 2.7 * z;

        Assert.Equal(all.Order().Take(200), quanta.Select(n => n[0] + 2 * n[1] + 2.7 * n[2]));
        Assert.Equal(200, quanta.DistinctBy(n => (n[0], n[1], n[2])).Count());
        Assert.Equal([[0, 0, 0], [1, 0, 0], [2, 0, 0], [0, 1, 0], [0, 0, 1]], quanta[..5]);
    }

    [Fact]
    public void Stretching_ThatMakesNoSense_IsRefused()
    {
        FermionSystem dot = TestSystem.Parse("2D 2");

        Assert.Throws<ArgumentException>(() => dot.Stretched(0));
        Assert.Throws<ArgumentException>(() => dot.Stretched(2, omegaZ: 2));
        Assert.Throws<InvalidOperationException>(() => dot.InField(1).Stretched(2));
        Assert.Throws<InvalidOperationException>(() => new FreeGas(dot.Stretched(2)).Density(1, [0]));
        Assert.Same(dot, dot.Stretched(1));
    }
}
