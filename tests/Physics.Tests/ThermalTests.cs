using OrleansThermostat.Physics.Ensembles;
using OrleansThermostat.Physics.Runs;
using OrleansThermostat.Physics.Thermostats;

namespace OrleansThermostat.Physics.Tests;

public sealed class ThermalTests
{
    private static readonly Systems.FermionSystem FreeAtoms = Trapped.Atoms(up: 2, down: 0, contact: 1);

    [Fact]
    public void Run_OfAFreeGas_GivesItsClosedForms_WithoutAWalk()
    {
        ThermalResult result = Thermal.Run(FreeAtoms, temperature: 1);

        Assert.Same(Method.Collapse, result.Settings.Method);
        Assert.Empty(result.Warnings);
        Assert.Equal(new IdealGas(2).Energy(1), result.Energy.Exact!.Value, 1e-12);
        Assert.All(
            [result.Energy, result.HeatCapacity!, result.Occupations[0]],
            value => Assert.Equal(value.Exact!.Value, value.Mean, 4 * value.Error!.Value));
        Assert.Contains($"\nEnergy: {result.Energy}\n", result.ToString());
    }

    [Fact]
    public void Target_StopsAtTheFirstLengthThatMeetsIt_WithTheSameBitsOnAnyThreads()
    {
        var steps = new Steps();
        var options = new ThermalOptions { TargetEnergyError = 0.02, Threads = 3, Progress = steps };

        ThermalResult result = Thermal.Run(FreeAtoms, 1, options);

        Assert.InRange(result.Energy.Error!.Value, 0.01, 0.02);
        Assert.True(steps[^2].Energy.Error > 0.02);
        Assert.Equal(result.Energy, Thermal.Run(FreeAtoms, 1, new() { Length = steps[^1].Length, Threads = 1 }).Energy);
        Assert.NotEqual(result.Energy, Thermal.Run(FreeAtoms, 1, new() { Length = steps[^1].Length, Seed = 2 }).Energy);
    }

    [Fact]
    public void Cancellation_EndsARunThatWouldNeverEnd()
    {
        using var cancellation = new CancellationTokenSource();
        var options = new ThermalOptions { Length = 1e15, Progress = new Progress<ThermalProgress>(_ => cancellation.Cancel()) };

        Assert.Throws<OperationCanceledException>(() => Thermal.Run(FreeAtoms, 1, options, cancellation.Token));
    }

    [Fact, Trait("Stage", "2")]
    public void Curve_IsOrderedFromColdToHot_AndHasTheSlopeOfItsEnergies()
    {
        IReadOnlyList<ThermalResult> curve = Thermal.Curve(Trapped.Atoms(1, 1, contact: 1), [1, 0.5], new() { Length = 300 });

        Assert.Equal([0.5, 1], curve.Select(point => point.Settings.Temperature));
        Assert.Equal(2 * (curve[1].Energy.Mean - curve[0].Energy.Mean), curve[0].Find("heat_capacity_from_energies")[0].Mean, 1e-12);
    }

    [Fact]
    public void Mistakes_AreNamedInTheLibrarysOwnWords()
    {
        static string Refusal(Action run) => Assert.ThrowsAny<ArgumentException>(run).Message;

        Assert.Contains("Set System.Dimensions to 2 or 3", Refusal(() => Thermal.Run(Trapped.Electrons(1, 1, 1, dimensions: 1), 1)));
        Assert.Contains("Temperature must be", Refusal(() => Thermal.Run(FreeAtoms, -1)));
        Assert.Contains("burn-in of 50", Refusal(() => Thermal.Run(FreeAtoms, 1, new() { Length = 50 })));
        Assert.Contains("Replicas", Refusal(() => Thermal.Run(FreeAtoms, 1, new() { Replicas = 0 })));
        Assert.Contains("Levels must be", Refusal(() => Thermal.Run(FreeAtoms, 1, new() { Adjust = run => run with { Levels = 0 } })));
        Assert.Throws<RunFailedException>(() => Thermal.Run(
            FreeAtoms, 1, new() { Method = Method.None, Adjust = run => run with { Numerics = new(1e-300, 0, 0) } }));
    }

    [Theory]
    [InlineData(3.68712, 0.00523, "3.6871 ± 0.0052")]
    [InlineData(-1234.5, 120.0, "-1234 ± 120")]
    [InlineData(2.00000012, null, "2")]
    public void Average_PrintsTheDigitsThatAreKnown(double mean, double? error, string text) =>
        Assert.Equal(text, $"{new ThermalAverage(mean, error)}");

    [Fact]
    public void Average_OfRunsThatAreTooShort_SaysSo() =>
        Assert.EndsWith("see the warnings)", Thermal.Run(FreeAtoms, 1, new() { Length = 55 }).Energy.ToString());

    private sealed class Steps : List<ThermalProgress>, IProgress<ThermalProgress>
    {
        public void Report(ThermalProgress value) => Add(value);
    }
}
