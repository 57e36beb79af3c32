using OrleansThermostat.Physics.Ensembles;
using OrleansThermostat.Physics.Judging;
using OrleansThermostat.Physics.Methods;
using OrleansThermostat.Physics.Runs;
using OrleansThermostat.Physics.Statistics;
using OrleansThermostat.Physics.Systems;
using OrleansThermostat.Physics.Tests.Ensembles;
using OrleansThermostat.Physics.Thermostats;

namespace OrleansThermostat.Physics.Tests.Walks;

/// <summary>The method correlated at T = 0. The larger systems are in the validation tier.</summary>
public sealed class GroundStateTests
{
    // The allowance is what the step, the population and the phase left in the C++ prototype.
    [Theory]
    [InlineData("2D 1+1 coulomb 1", 3, 0.002)] // Taut's closed form.
    [InlineData("3D 1+1 coulomb 1.41421356", 4, 0.003)] // Hooke's atom.
    [InlineData("2D 3+3 coulomb 1", 20.159, 0.005)] // Published diffusion Monte Carlo.
    [InlineData("2D 2+1 coulomb 1.8898", 7.9715, 0.013)] // Diagonalisation, as are the next two.
    [InlineData("2D 2+2 coulomb 2", 13.6035, 0.005)] // The triplet, which only the right sign of the swap finds.
    [InlineData("1D 2+1 contact 1.14", 3.0485, 0.002)]
    public void Energy_IsTheKnownOne(string system, double known, double allowance)
    {
        Estimate energy = Walk(system).Energy;

        Assert.InRange(energy.Error!.Value, 1e-5, 0.003);
        Assert.Equal(known, energy.Mean, allowance + 4 * energy.Error.Value);
    }

    /// <summary>At λ = 1 two electrons have ψ = (1 + r) exp(−r²/4) in their distance r, and a centre of mass at rest.</summary>
    [Fact]
    public void Positions_AreThoseOfTheExactWaveFunction()
    {
        static double Weight(double distance) => distance * Math.Pow(1 + distance, 2) * Math.Exp(-distance * distance / 2);
        double[] distances = [.. Enumerable.Range(0, 2_000).Select(step => (step + 0.5) / 200)];
        double MeanOf(int power) => distances.Sum(distance => Math.Pow(distance, power) * Weight(distance)) / distances.Sum(Weight);

        Averages walked = Walk("2D 1+1 coulomb 1");

        Estimate radius = walked.Find("mean_squared_radius")!.Values[0];
        Assert.Equal((1 + MeanOf(power: 2) / 2) / 2, radius.Mean, 4 * radius.Error!.Value);
        Measurement pairs = walked.Find("pair_distances.unlike")!;
        double meanDistance = pairs.Axes[0].Values.Zip(pairs.Values, (distance, density) => distance * density.Mean).Sum()
            / pairs.Values.Sum(density => density.Mean);
        Assert.Equal(MeanOf(power: 1), meanDistance, 0.015);
    }

    // In a field the lowest orbitals have the energies Ω + m(Ω − ω_c/2), which here is 1.25 + 0.5 m.
    [Theory]
    [InlineData("2D 3+1", 0, 6)]
    [InlineData("3D 4", 0, 9)]
    [InlineData("2D 3+1", 1.5, 6.5)]
    public void WithoutAForce_TheEnergyIsTheClosedForm_AndHasNoError(string text, double field, double known)
    {
        FermionSystem system = TestSystem.Parse(text).InField(field);

        Estimate energy = Sampled.Run(Settings(system), replicas: 2, length: 20).Averages.Energy;

        Assert.Equal(known, system.Stiffening * energy.Mean, 1e-12);
        Assert.Null(energy.Error);
    }

    [Theory]
    [InlineData("correlated", 1, 0, "`thermostat exact` gives it")]
    [InlineData("collapse", 0, 0, "only the method correlated")]
    [InlineData("correlated", 0, 0.005, "or 0 for the ground state")]
    public void WhatItCannotFind_IsRefusedWithTheRemedy(string method, double field, double temperature, string remedy)
    {
        RunSettings settings = Settings(TestSystem.Parse("2D 2+1 coulomb 1").InField(field));

        Assert.Contains(remedy, Assert.Single((settings with { Method = Method.Named(method), Temperature = temperature }).Problems()));
    }

    [Theory]
    [InlineData("2D 3+2 coulomb 1", null)]
    [InlineData("2D 10+10 coulomb 1", null)]
    [InlineData("1D 3+3 contact -1", null)]
    [InlineData("2D 5+4 coulomb 1", WarningKind.SpinOrder)]
    [InlineData("2D 8+6 coulomb 1", WarningKind.Unchecked)]
    [InlineData("2D 1+1+1 coulomb 1", WarningKind.Unchecked)]
    [InlineData("2D 3+3 coulomb 4", null)]
    [InlineData("2D 3+3 coulomb 5", WarningKind.Unchecked)]
    [InlineData("2D 6+6 coulomb 2", null)]
    [InlineData("2D 6+6 coulomb 3", WarningKind.Unchecked)]
    [InlineData("1D 4+4 contact -1", WarningKind.Unchecked)]
    [InlineData("1D 2+2 contact -5", WarningKind.Unchecked)]
    public void BeyondItsChecks_ItWarns(string text, WarningKind? kind)
    {
        FermionSystem system = TestSystem.Parse(text);

        IEnumerable<Warning> warnings = GroundState.Biases(system, PairShift.Of(system));

        Assert.Equal(kind, warnings.SingleOrDefault()?.Kind);
    }

    /// <summary>So long a step leaves walkers stuck near a node. One that filled the population would make the error 0.1 or more.</summary>
    [Fact]
    public void StuckWalkers_DoNotTakeOver()
    {
        RunSettings settings = Settings(TestSystem.Parse("2D 4+4 coulomb 2")) with { Walk = new() { Step = 0.3 } };

        Estimate energy = Sampled.Run(settings, replicas: 4, length: 1_000).Averages.Energy;

        Assert.InRange(energy.Error!.Value, 1e-4, 0.005);
    }

    [Fact]
    public void WalkThatLosesAllItsWalkers_Fails()
    {
        var run = new Simulation(Settings(TestSystem.Parse("2D 3+3 gaussian 1e9 1")));

        Assert.Contains("lost all its walkers", Assert.Throws<RunFailedException>(() => run.AdvanceTo(1)).Message);
    }

    private static Averages Walk(string system) => Sampled.Run(Settings(TestSystem.Parse(system)), replicas: 2, length: 200).Averages;

    private static RunSettings Settings(FermionSystem system) => new() { Method = Method.Correlated, Temperature = 0, System = system };
}
