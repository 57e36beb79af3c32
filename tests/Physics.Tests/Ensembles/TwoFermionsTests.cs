using System.Text.Json.Nodes;
using CsCheck;
using MathNet.Numerics;
using OrleansThermostat.Physics.Ensembles;
using OrleansThermostat.Physics.Ensembles.FewBody;
using OrleansThermostat.Physics.Ensembles.TwoBody;
using OrleansThermostat.Physics.Forces;
using OrleansThermostat.Physics.Systems;

namespace OrleansThermostat.Physics.Tests.Ensembles;

public sealed class TwoFermionsTests
{
    private static readonly JsonNode[] Benchmarks =
    [
        .. JsonNode.Parse(File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "reference", "benchmarks.json")))!["cases"]!.AsArray()
            .OfType<JsonNode>().Where(row => (string?)row["source"] == "two-body"),
    ];

    public static TheoryData<int> BenchmarkRows => [.. Enumerable.Range(0, Benchmarks.Length)];

    [Theory]
    [MemberData(nameof(BenchmarkRows))]
    public void Benchmark_IsReproducedToItsLastDigit(int index)
    {
        JsonNode row = Benchmarks[index];

        Assert.Equal((double)row["energy"]!, Solve(row).Averages.Energy, 1e-5);
    }

    [Fact]
    public void Benchmarks_GroundEnergiesAndRadii_AreReproduced()
    {
        JsonNode[] grounds = [.. Benchmarks.Where(row => row["ground_energy"] is not null)];
        JsonNode[] radii = [.. Benchmarks.Where(row => row["sum_of_squared_radii"] is not null)];

        Assert.NotEmpty(grounds);
        Assert.NotEmpty(radii);
        Assert.All(grounds, row => Assert.Equal((double)row["ground_energy"]!, Solve(row).Spectrum[0].Energy, 1e-4));
        Assert.All(radii, row => Assert.Equal((double)row["sum_of_squared_radii"]!, 2 * Solve(row).Averages.MeanSquaredRadius, 1e-4));
    }

    // Where λ² = D − 1, the radial function is the free one times 1 + λr/(D − 1), and lies one quantum above it.
    [Theory]
    [InlineData(2, 2, 1, 3)]
    [InlineData(2, 1, 3, 4)]
    [InlineData(3, 2, 2, 4)]
    [InlineData(3, 1, 4, 5)]
    public void Coulomb_HasItsClosedGroundStatesWithinTheErrorEstimate(int dimensions, int species, double squaredStrength, double energy)
    {
        TwoFermionEnsemble pair = Solve(dimensions, species, 0.01, new CoulombForce(Math.Sqrt(squaredStrength)));

        Assert.Equal(energy, pair.Averages.Energy, pair.Truncation.Energy);
        Assert.InRange(pair.Truncation.Energy, 0, 1e-5);
    }

    [Theory]
    [InlineData(3e4, 0.01, 2.00527)]
    [InlineData(5e7, 0.001, 2.00122)]
    public void ShortHardForce_IsResolved(double strength, double range, double energy) =>
        Assert.Equal(energy, Solve(1, 1, 0.05, new GaussianForce(strength, range)).Averages.Energy, 1e-5);

    [Theory]
    [InlineData(3.99, 0.7, 0.25)]
    [InlineData(50, 0.7, 0.05)]
    [InlineData(-11, 1, 1.25)]
    [InlineData(10, 2, 9)]
    public void Gaussian_AgreesWithDiagonalisation(double strength, double range, double temperature)
    {
        Assert.True(new ExactDiagonalisation(2, new(strength, range)).TrySolve(temperature, Effort.Quick, out ExactEnsemble? exact, out _));

        (PairAverages pair, IReadOnlyList<Level> levels, Truncation error) = Solve(1, 1, temperature, new GaussianForce(strength, range));

        Assert.Equal(exact.Energy, pair.Energy, exact.Truncation.Energy + error.Energy);
        Assert.Equal(exact.HeatCapacity, pair.HeatCapacity, exact.Truncation.HeatCapacity + error.HeatCapacity);
        Assert.Equal(exact.MeanSquaredRadius, pair.MeanSquaredRadius, exact.Truncation.MeanSquaredRadius + error.MeanSquaredRadius);
        Assert.Equal(
            exact.Values.Spectrum, levels,
            (first, second) => Math.Abs(first.Energy - second.Energy) <= exact.Truncation.Levels + error.Levels
                && (first.Spin, first.Parity, first.CentreQuanta) == (second.Spin, second.Parity, second.CentreQuanta));
    }

    [Theory]
    [InlineData(1, 1, 100)]
    [InlineData(1, 2, 0.4)]
    [InlineData(2, 1, 0.7)]
    [InlineData(2, 2, 2)]
    [InlineData(3, 1, 1.1)]
    [InlineData(3, 2, 0.3)]
    public void VanishingForce_LeavesTheFreeGas(int dimensions, int species, double temperature)
    {
        var gas = new FreeGas(Pair(dimensions, species));

        (PairAverages pair, _, Truncation error) = Solve(dimensions, species, temperature, new GaussianForce(1e-12, 1));

        Assert.Equal(gas.Energy(temperature), pair.Energy, error.Energy);
        Assert.Equal(gas.HeatCapacity(temperature), pair.HeatCapacity, error.HeatCapacity);
        Assert.Equal(gas.MeanSquaredRadius(temperature), pair.MeanSquaredRadius, error.MeanSquaredRadius);
    }

    [Fact]
    public void ContactLevels_SolveBuschsEquation() => Gen.Select(Gen.Double[-12, 40], Gen.Int[0, 60]).Holds(given =>
    {
        (double strength, int n) = given;
        double level = ContactLevels.Even(strength, n);

        Assert.Equal(
            strength / Math.Sqrt(2), -2 * SpecialFunctions.Gamma(0.75 - level / 2) / SpecialFunctions.Gamma(0.25 - level / 2), 1e-7);
        Assert.InRange(level, n == 0 ? double.NegativeInfinity : 2 * n - 0.5, 2 * n + 1.5);
    }, cases: 300);

    // With a Gaussian beside it, the contact force is the radial equation's boundary condition instead.
    [Theory]
    [InlineData(2.8)]
    [InlineData(-10)]
    [InlineData(-300)]
    [InlineData(1e5)]
    public void ContactBesideAGaussian_AgreesWithBuschsLevels(double strength)
    {
        PairAverages busch = Solve(1, 2, 1, new ContactForce(strength)).Averages;

        (PairAverages pair, _, Truncation error) = Solve(1, 2, 1, new ContactForce(strength), new GaussianForce(1e-12, 1));

        Assert.Equal(busch.Energy, pair.Energy, error.Energy);
        Assert.Equal(busch.MeanSquaredRadius, pair.MeanSquaredRadius, error.MeanSquaredRadius);
    }

    [Fact]
    public void NarrowGaussian_ActsAsAContactOfItsArea()
    {
        const double Range = 1e-5;

        double mixed = Solve(1, 2, 0.5, new ContactForce(1), new GaussianForce(1.8 / (Range * Math.Sqrt(Math.PI)), Range)).Averages.Energy;

        Assert.Equal(Solve(1, 2, 0.5, new ContactForce(2.8)).Averages.Energy, mixed, 2 * Range);
    }

    [Fact]
    public void AnyForces_GiveASlopeOfTheEnergyThatIsTheHeatCapacity() =>
        Gen.Select(Gen.Int[1, 3], Gen.Int[1, 2], Gen.Double[-6, 9], Gen.Double[-3, 0.7], Gen.Double[-3, 8], Gen.Double[0.1, 1])
            .Holds(given =>
        {
            (int dimensions, int species, double hardness, double logRange, double further, double temperature) = given;
            double range = Math.Pow(10, logRange);
            var solver = new TwoFermions(Pair(
                dimensions, species, new GaussianForce(Math.Sinh(hardness) / (range * range) / 10, range),
                dimensions == 1 ? new ContactForce(further) : new CoulombForce(further)));
            PairAverages At(double t) =>
                solver.TrySolve(t, out TwoFermionEnsemble? pair, out string? why)
                    ? pair.Averages : throw new InvalidOperationException(why);

            Assert.Equal(At(temperature).HeatCapacity, (At(temperature + 1e-3).Energy - At(temperature - 1e-3).Energy) / 2e-3, 1e-3);
        }, cases: 16);

    [Theory]
    [InlineData(1, 1, 17, "too hot")]
    [InlineData(-1e12, 100, 1, "too strong")]
    public void WhatIsOutOfReach_IsRefusedWithTheReason(double strength, double range, double temperature, string cause)
    {
        Assert.False(new TwoFermions(Pair(3, 2, new GaussianForce(strength, range))).TrySolve(temperature, out _, out string? reason));
        Assert.Contains(cause, reason);
    }

    private static FermionSystem Pair(int dimensions, int species, params IForce[] forces) =>
        new() { Dimensions = dimensions, Species = species == 1 ? [2] : [1, 1], Forces = forces };

    private static TwoFermionEnsemble Solve(JsonNode row)
    {
        IForce force = row["contact"] is { } contact ? new ContactForce((double)contact) : new CoulombForce((double)row["coulomb"]!);
        return Solve((int)row["dimensions"]!, row["species"]!.AsArray().Count, (double)row["T"]!, force);
    }

    private static TwoFermionEnsemble Solve(int dimensions, int species, double temperature, params IForce[] forces)
    {
        Assert.True(
            new TwoFermions(Pair(dimensions, species, forces)).TrySolve(temperature, out TwoFermionEnsemble? pair, out string? why), why);
        return pair;
    }
}
