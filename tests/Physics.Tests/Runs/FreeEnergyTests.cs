using OrleansThermostat.Physics.Judging;
using OrleansThermostat.Physics.Methods;
using OrleansThermostat.Physics.Runs;
using OrleansThermostat.Physics.Statistics;
using OrleansThermostat.Physics.Tests.Ensembles;
using OrleansThermostat.Physics.Thermostats;

namespace OrleansThermostat.Physics.Tests.Runs;

public sealed class FreeEnergyTests
{
    [Theory, Trait("Stage", "2")]
    [InlineData("1D 3+2", 0, 2)]
    [InlineData("3D 4", 0, 0.4)]
    [InlineData("2D 3+3", 2, 0.25)]
    [InlineData("2D 4", -5, 0.1)]
    public void IdealGas_MatchesItsClosedForms(string system, double field, double temperature)
    {
        RunSettings settings = Settings(Method.Collapse, system, field, temperature);

        Verdict verdict = Judge.Point(settings, Sampled.Run(settings, replicas: 4, length: 1_000).Averages);

        Assert.Empty(verdict.Warnings);
        Assert.All(
            verdict.Comparisons.Where(result => result.Axes.Count == 0).Select(result => result.Values[0])
                .Where(it => it.Ideal is not null),
            value => Assert.Equal(0, value.Residual!.Value, 0.01 + 4 * value.Measured!.Value.Error!.Value));
        Assert.InRange(verdict.Find("free_energy")!.Values[0].Measured!.Value.Error!.Value, 0, 0.05 * temperature);
        Assert.All(verdict.Find("density")!.Values, at => Assert.Equal(at.Ideal!.Value, at.Measured!.Value.Mean, 0.03));
    }

    [Theory, Trait("Stage", "2")]
    [InlineData("2D 1+1 coulomb 2", 0, 0.25)]
    [InlineData("2D 2 coulomb 1", 2, 0.2)]
    [InlineData("1D 1+1 contact -2", 0, 0.5)]
    [InlineData("3D 1+1 gaussian 4 0.9", 0, 0.5)]
    public void TwoFermions_HaveTheFreeEnergyOfTheTwoBodyEquation(string system, double field, double temperature)
    {
        RunSettings settings = Settings(Method.Correlated, system, field, temperature);

        Quantity free = Judge.Point(settings, Sampled.Run(settings, replicas: 2, length: 1_200).Averages).Find("free_energy")!.Values[0];

        Assert.InRange(free.Measured!.Value.Error!.Value, 0, 0.015);
        Assert.Equal(free.Exact!.Value, free.Measured.Value.Mean, 0.025 + 3 * free.Measured.Value.Error.Value);
    }

    [Fact]
    public void FreeEnergy_ChangesNoOtherResult()
    {
        RunSettings settings = Settings(Method.Correlated, "2D 2+1 coulomb 2", 1, 0.3);

        Averages with = Sampled.Run(settings, 2, 80).Averages, without = Sampled.Run(settings with { FreeEnergy = false }, 2, 80).Averages;

        Assert.Equal(
            ["free_energy", "entropy"], with.Measurements.Select(it => it.Name).Except(without.Measurements.Select(it => it.Name)));
        Assert.All(without.Measurements, result => Assert.Equal(result.Values, with.Find(result.Name)!.Values));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(3)]
    public void BurnIn_TooShortForAFit_StillGivesAFreeEnergy(int burnIn)
    {
        RunSettings settings = Settings(Method.Collapse, "1D 2", 0, 0.5) with { BurnIn = burnIn };

        Quantity free = Judge.Point(settings, Sampled.Run(settings, replicas: 4, length: 1_000).Averages).Find("free_energy")!.Values[0];

        Assert.Equal(free.Ideal!.Value, free.Measured!.Value.Mean, 0.005 + 4 * free.Measured.Value.Error!.Value);
    }

    /// <summary>Stops fall within the chain's coolings, the gas's and the walks, before and after the fit.</summary>
    [Theory]
    [InlineData("collapse")]
    [InlineData("correlated")]
    public void Run_StoppedAndRestoredAtRandom_EndsWithTheSameBits(string method)
    {
        RunSettings settings = Settings(Method.Named(method), "2D 2+2 coulomb 2", 1, 0.4) with { BurnIn = 12 };
        var straight = new Simulation(settings);
        straight.AdvanceTo(40);
        var random = new Random(1);

        var run = new Simulation(settings);
        for (bool done = false; !done; run = random.Next(2) == 0 ? run : Simulation.Restore(settings, run.Save()))
        {
            using var stop = new CancellationTokenSource();
            int spins = random.Next(40_000);
            var stopper = new Thread(() =>
            {
                Thread.SpinWait(spins);
                stop.Cancel();
            });
            stopper.Start();
            done = run.AdvanceTo(40, stop.Token);
            stopper.Join();
            done = done || run.AdvanceTo(Math.Min(40, run.Length + random.Next(2))) && run.Length == 40;
        }

        Assert.Equal(straight.Save(), run.Save());
    }

    /// <summary>The onset is earlier under a stronger force and later with equal spins, and there is none without a force.</summary>
    [Theory]
    [InlineData("2D 1+1 coulomb 1", -2.5, true)]
    [InlineData("2D 1+1 coulomb 2", 2, true)]
    [InlineData("2D 2 coulomb 1", 5, true)]
    [InlineData("2D 1+1", 8, false)]
    public void Field_JustBeyondItsOnset_IsWarnedOf(string system, double field, bool isWarnedOf) =>
        Assert.Equal(isWarnedOf, WalkBias.StrongField(TestSystem.Parse(system).InField(field)) is not null);

    /// <summary>The allowance is that of the section field-onset of docs/validation.md, which finds where the bias starts.</summary>
    [Theory, Trait("Stage", "2")]
    [InlineData("2D 1+1 coulomb 1", 2, false)]
    [InlineData("2D 1+1 coulomb 2", -3, true)]
    [InlineData("2D 2 coulomb 1", 4, false)]
    [InlineData("2D 2 coulomb 4", 3, true)]
    public void Field_IsWarnedOf_WhereTheEnergyIsTooHigh(string system, double field, bool isStrong)
    {
        RunSettings settings = Settings(Method.Correlated, system, field, 0.1) with { FreeEnergy = false };

        Verdict verdict = Judge.Point(settings, Sampled.Run(settings, replicas: 2, length: 300).Averages);

        // Energies are in units of the trap that the field has stiffened.
        double allowance = 0.025 / double.Hypot(1, field / 2);
        Assert.Equal(isStrong, verdict.Energy.Residual!.Value > allowance + 3 * verdict.Energy.Measured!.Value.Error!.Value);
        Assert.Equal(isStrong, verdict.Warnings.Any(warning => warning.Kind == WarningKind.StrongField));
    }

    [Fact]
    public void PoorOverlap_IsWarnedOf_AndDoubtsOnlyTheFreeEnergy()
    {
        RunSettings settings = Settings(Method.Collapse, "2D 6 coulomb 30", 0, 0.1);

        Verdict verdict = Judge.Point(settings, Sampled.Run(settings, replicas: 2, length: 150).Averages);

        Warning warning = Assert.Single(verdict.Warnings, warning => warning.Kind == WarningKind.PoorOverlap);
        Assert.Equal((true, false), (warning.Doubts("entropy"), warning.Doubts("energy")));
    }

    [Theory]
    [InlineData("1D 2", 1, 1, "two dimensions")]
    [InlineData("3D 2", 1, 1, "two dimensions")]
    [InlineData("2D 2", 30, 0.05, "too strong")]
    [InlineData("2D 2", 10, 5, "0.0512 to 4.93")]
    public void Field_ThatCannotRun_IsRefusedWithTheReason(string system, double field, double temperature, string words) =>
        Assert.Contains(words, Assert.Single(Settings(Method.Collapse, system, field, temperature).Problems()));

    private static RunSettings Settings(Method method, string system, double field, double temperature) =>
        new() { Method = method, System = TestSystem.Parse(system).InField(field), Temperature = temperature, FreeEnergy = true };
}
