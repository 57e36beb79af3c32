using OrleansThermostat.Physics.Dynamics;
using OrleansThermostat.Physics.Ensembles;
using OrleansThermostat.Physics.Ensembles.Diagonalisation;

namespace OrleansThermostat.Physics.Tests.Ensembles;

public sealed class ExactDiagonalisationTests
{
    private static readonly Dictionary<(int Fermions, double Strength), ExactDiagonalisation> Systems = [];

    public static TheoryData<int> ReferenceRows => [.. Enumerable.Range(0, ThermalReference.Rows.Length)];

    [Theory, Trait("Stage", "2")]
    [MemberData(nameof(ReferenceRows))]
    public void Solve_ReferenceRow_AgreesQuickly(int index)
    {
        ThermalReference row = ThermalReference.Rows[index];
        ExactEnsemble exact = Solve(Shared(row.Fermions, row.Force), row.T, Effort.Quick);

        Assert.Equal(row.GroundEnergy, exact.Levels[0], 3e-4);
        Assert.Equal(row.Energy, exact.Energy, 1e-3);
        Assert.All(exact.Occupations(row.Occupations.Length).Zip(row.Occupations), p => Assert.Equal(p.Second, p.First, 1e-3));

        // The hottest row of the strongest force is not converged in its heat capacity: a plain diagonalisation over
        // determinants gives 2.8497 with 22 quanta, the file's 2.8549 with 28, and 2.8562 with 34.
        Assert.Equal(row is { Fermions: 4, V0: > 2, T: 1.25 } ? 2.8562 : row.HeatCapacity, exact.HeatCapacity, 1e-3);
    }

    [Fact]
    public void Levels_GroundState_IsThePublishedOne() => Assert.All(
        ThermalReference.PublishedGroundStates,
        state => Assert.Equal(
            state.Energy, Solve(Shared(state.Fermions, ThermalReference.PublishedForce(state.Coupling)), 0.25).Levels[0], 3e-4));

    // A very wide Gaussian is a constant plus a spring. The relative motion is then the ideal gas's at ω² = 1 − 2NV₀/r₀².
    [Theory, Trait("Stage", "2")]
    [InlineData(2, 2.0)]
    [InlineData(3, 1.0)]
    [InlineData(5, 0.5)]
    public void Solve_HarmonicForce_MatchesTheClosedForm(int fermions, double temperature)
    {
        const double ω = 1.1, range = 2000;
        double strength = (1 - ω * ω) * range * range / (2 * fermions), constant = strength * fermions * (fermions - 1) / 2;
        IdealGas all = new(fermions), centre = new(1);
        double relative = ω * (all.Energy(temperature / ω) - centre.Energy(temperature / ω)), trapped = centre.Energy(temperature);
        double ground = constant + 0.5 + ω * (all.GroundEnergy - 0.5);
        double[] positions = [.. Enumerable.Range(-150, 301).Select(point => 0.1 * point)];

        ExactEnsemble exact = Solve(new ExactDiagonalisation(fermions, new PairForce(strength, range)), temperature);

        Assert.Equal(constant + trapped + relative, exact.Energy, 1e-4);
        Assert.Equal(
            centre.HeatCapacity(temperature) + all.HeatCapacity(temperature / ω) - centre.HeatCapacity(temperature / ω),
            exact.HeatCapacity, 1e-4);
        Assert.All(
            exact.Levels.Zip([0, 1, 2, 2 * ω, 3, 2 * ω + 1]), level => Assert.Equal(ground + level.Second, level.First, 1e-4));
        Assert.Equal(trapped + relative * (1 + 1 / (ω * ω)) / 2, exact.Occupations(100).Select((p, n) => p * (n + 0.5)).Sum(), 1e-4);
        Assert.Equal(fermions, 0.1 * exact.Density(positions).Sum(), 1e-9);
        Assert.Equal(trapped + relative / (ω * ω), 0.1 * exact.Density(positions).Zip(positions, (n, x) => n * x * x).Sum(), 1e-4);
    }

    [Theory]
    [InlineData(1, 3e4, 1.0)]
    [InlineData(4, 0, 0.01)]
    [InlineData(4, 0, 0.4)]
    [InlineData(5, 0, 100)]
    public void Solve_WithoutInteraction_IsTheIdealGas(int fermions, double strength, double temperature)
    {
        var gas = new IdealGas(fermions);
        double[] positions = [-2.5, 0, 0.7, 30];

        ExactEnsemble exact = Solve(new ExactDiagonalisation(fermions, new PairForce(strength, 0.01)), temperature, Effort.Quick);

        Assert.Equal(10, exact.Levels.Count);
        Assert.Equal(gas.Energy(temperature), exact.Energy, 1e-7);
        Assert.Equal(gas.HeatCapacity(temperature), exact.HeatCapacity, 1e-6);
        Assert.All(gas.Occupations(temperature, 30).Zip(exact.Occupations(30)), p => Assert.Equal(p.First, p.Second, 1e-9));
        Assert.All(gas.Density(temperature, positions).Zip(exact.Density(positions)), n => Assert.Equal(n.First, n.Second, 1e-9));
    }

    [Theory]
    [InlineData(0.46, 4, 1)]
    [InlineData(0.4, -8, 1)]
    [InlineData(0.7, 4, 5)]
    public void Truncation_CoversTheDistanceToAMuchLargerBasis(double range, double strength, double temperature)
    {
        ThermalState With(int quanta) => new(new Spectrum(2, new PairForce(strength, range), quanta), temperature);
        var small = new ExactEnsemble(With(40), With(32));
        ThermalState large = With(120);

        Assert.InRange(Math.Abs(small.Energy - large.Energy) / small.Truncation.Energy, 0.02, 1);
        Assert.InRange(Math.Abs(small.Levels[0] - large.Spectrum.LowestLevels[0].Energy), 0, small.Truncation.Levels);
    }

    [Fact]
    public void Solve_AfterOtherTemperaturesOrWithMoreEffort_GivesTheSameBits()
    {
        var force = new PairForce(4, 0.7);
        var used = new ExactDiagonalisation(2, force);
        Solve(used, 18);

        Assert.Equal(Solve(new ExactDiagonalisation(2, force), 1, Effort.Quick).Energy, Solve(used, 1).Energy);
    }

    [Theory]
    [InlineData(6, 1, 1, 1, Effort.Thorough, "at most 5 fermions")]
    [InlineData(4, 3e4, 0.01, 1, Effort.Thorough, "range of 0.01")]
    [InlineData(4, 1, 1, 50, Effort.Thorough, "too hot")]
    [InlineData(2, -3000, 0.5, 1, Effort.Thorough, "too strong")]
    [InlineData(2, 1e300, 1, 1, Effort.Thorough, "too strong")]
    [InlineData(5, 1, 0.42, 1, Effort.Quick, "thermostat exact")]
    public void Solve_OutsideItsRange_SaysWhy(
        int fermions, double strength, double range, double temperature, Effort effort, string why)
    {
        Assert.False(new ExactDiagonalisation(fermions, new PairForce(strength, range))
            .TrySolve(temperature, effort, out _, out string? reason));
        Assert.Contains(why, reason);
    }

    private static ExactDiagonalisation Shared(int fermions, PairForce force)
    {
        (int, double) key = (fermions, Math.Round(force.Strength, 9));
        Systems.TryAdd(key, new ExactDiagonalisation(fermions, force));
        return Systems[key];
    }

    private static ExactEnsemble Solve(ExactDiagonalisation system, double temperature, Effort effort = Effort.Thorough)
    {
        Assert.True(system.TrySolve(temperature, effort, out ExactEnsemble? ensemble, out string? reason), reason);
        return ensemble;
    }
}
