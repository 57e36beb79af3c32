using OrleansThermostat.Physics.Ensembles;
using OrleansThermostat.Physics.Judging;
using OrleansThermostat.Physics.Runs;
using OrleansThermostat.Physics.Statistics;
using OrleansThermostat.Physics.Tests.Ensembles;
using OrleansThermostat.Physics.Thermostats;

namespace OrleansThermostat.Physics.Tests.Judging;

/// <summary>The made-up averages have the errors of real runs, so that the marks are those that a user would see.</summary>
public sealed class KnownBiasTests
{
    [Fact]
    public void AngularMomentum_OfARealRun_IsWithinItsStatedBias_AndMarked()
    {
        // This is a GaAs dot of 3 meV at 3 K and 1 T.
        RunSettings settings = Settings("2D 1+1 coulomb 2", field: 0.58, temperature: 0.086);

        Verdict verdict = Judge.Point(settings, Sampled.Run(settings, replicas: 2, length: 450).Averages);

        Quantity momentum = verdict.Find("angular_momentum")!.Values[0];
        Assert.InRange(Math.Abs(momentum.Residual!.Value), 20 * momentum.Measured!.Value.Error!.Value, momentum.Bias!.Value);
        Assert.Contains(verdict.Warnings, warning => warning is { Kind: WarningKind.KnownBias, Results: ["angular_momentum"] });
    }

    [Theory]
    [InlineData("2D 2+1 coulomb 1", 2, true)]
    [InlineData("2D 2+2 coulomb 1", 2, true)]
    [InlineData("2D 4 coulomb 2", 2.4, true)]
    [InlineData("2D 1+1 coulomb 1", 2, false)]
    [InlineData("2D 2+1 coulomb 1", 1.4, false)]
    [InlineData("2D 3 coulomb 2", 2, false)]
    public void StrongField_StartsEarlierForMoreThanTwoElectrons(string system, double field, bool isStrong)
    {
        Verdict verdict = Judged(Settings(system, field, 0.1), error: 0.002);

        Assert.Equal(isStrong, verdict.Warnings.Any(warning => warning.Kind == WarningKind.StrongField));
        Assert.Equal(isStrong, verdict.Doubts("energy"));
    }

    [Theory]
    [InlineData(0.0001, "energy free_energy entropy interaction_energy")]
    [InlineData(0.003, "entropy")]
    [InlineData(0.1, "")]
    public void Entropy_IsMarkedOnceItsBiasExceedsItsError_AndAnEnergyOnceItsBiasDwarfsIt(double error, string marked)
    {
        Verdict verdict = Judged(Settings("2D 6 coulomb 1.54", field: 0, temperature: 0.086), error);

        Assert.Equal(marked, string.Join(' ', verdict.Comparisons.Select(result => result.Name).Where(verdict.Doubts)));
        Assert.Equal(verdict.Energy.Bias!.Value / 0.086, verdict.Find("entropy")!.Values[0].Bias!.Value, 1e-12);
    }

    [Theory]
    [InlineData(-1e-5, false)]
    [InlineData(-1e-4, true)]
    public void NegativeEntropy_IsMarkedBeyondChance_AlsoWhereNoBiasIsKnown(double energyAboveFree, bool isMarked)
    {
        RunSettings settings = Settings("2D 3", field: 0, temperature: 0.05) with { Method = Method.Collapse };

        Verdict verdict = Judge.Point(settings, Averaged(settings, 5 + energyAboveFree, free: 5, error: 1e-5));

        Assert.Null(verdict.Energy.Bias);
        Assert.Equal(isMarked, verdict.Warnings.Any(warning => warning.Kind == WarningKind.KnownBias));
        Assert.Equal(isMarked, verdict.Doubts("entropy"));
    }

    [Theory]
    [InlineData(0.02, 0.004, true)]
    [InlineData(1, 0.1, false)]
    public void Probability_DividesTheBiasOfTheFreeEnergyByTheTemperature(double temperature, double error, bool isMarked)
    {
        // The triplet of four electrons is in 2+2 and in 3+1, and the quintet lies far above it.
        Verdict Sector(string species, double free)
        {
            RunSettings settings = Settings($"2D {species} coulomb 2", field: 0, temperature);
            return Judge.Point(settings, Averaged(settings, free, free, error));
        }

        Verdict[] sectors = [Sector("2+2", 13.6), Sector("3+1", 13.6), Sector("4", 13.6 + 30 * temperature)];
        SpinTotal total = Judge.Totals(sectors)[0];

        double bias = sectors[0].Energy.Bias!.Value / temperature;
        double Even(double shift) => 1 / (1 + 2 * Math.Exp(shift));
        Assert.Equal(Math.Sqrt(2) * (Even(-bias) - Even(bias)) / 2, total.Sectors[0].Probability.Bias!.Value, 1e-9);
        Assert.Equal((isMarked, false), (total.Doubts("probability"), total.Doubts("free_energy")));
    }

    [Fact]
    public void Sector_ThatABiasMayHaveMadeUnlikely_StillWarnsItsTotal()
    {
        Verdict Sector(string species, double free)
        {
            RunSettings settings = Settings($"2D {species} coulomb 2", field: 2, temperature: 0.01);
            return Judge.Point(settings, Averaged(settings, free, free, error: 0.02));
        }

        SpinTotal total = Judge.Totals([Sector("1+1", 3.05), Sector("2", 3)])[0];

        Assert.True(total.Sectors[0].Probability.Measured!.Value.Mean < 0.01);
        Assert.Contains(total.Warnings, warning => warning.Kind == WarningKind.StrongField);
    }

    [Fact]
    public void SlopeOfTheEnergy_CarriesTheWarningsOfItsNeighbours()
    {
        (RunSettings, Averages?) At(double temperature, string? warning = null)
        {
            RunSettings settings = Settings("3D 3 coulomb 1", field: 0, temperature);
            Averages averages = Averaged(settings, 7 + temperature, free: 6, error: 0.1);
            return (settings, averages with { Convergence = averages.Convergence with { Warning = warning } });
        }

        IReadOnlyList<Verdict> curve = Judge.Curves([[At(0.5, "Short."), At(1), At(2)]])[0];

        Assert.Equal([true, false, false], curve.Select(point => point.Doubts("energy")));
        Assert.Equal([true, true, false], curve.Select(point => point.Doubts("heat_capacity_from_energies")));
        Assert.Contains(new Warning(WarningKind.NotConverged, "ΔE/ΔT rests on the next colder point: Short."), curve[1].Warnings);
    }

    private static RunSettings Settings(string system, double field, double temperature) =>
        new FieldCase(TestSystem.Parse(system), field, temperature, 0, 0, 0, 0).Settings(Method.Correlated);

    /// <summary>It has the exact energies where there are any, so that no distance from them gives a warning.</summary>
    private static Verdict Judged(RunSettings settings, double error)
    {
        Verdict exact = Judge.Point(settings, averages: null);
        return Judge.Point(settings, Averaged(settings, exact.Energy.Exact ?? 20, exact.Find("free_energy")!.Values[0].Exact ?? 20, error));
    }

    private static Averages Averaged(RunSettings settings, double energy, double free, double error) => new()
    {
        Energy = new(energy, error),
        FermionTemperature = default,
        Occupations = [.. new FreeGas(settings.System).Occupations(settings.Temperature, 60).Select(p => new Estimate(p, 0.01))],
        Positions = [0],
        Density = [new(1, 0.1)],
        Convergence = new(10_000, 63, 1, 10_000, 1, null) { Overlap = 1 },
        Measurements =
        [
            new() { Name = "free_energy", Title = "F", Values = [new(free, error)] },
            new()
            {
                Name = "entropy", Title = "S",
                Values = [new((energy - free) / settings.Temperature, Math.Sqrt(2) * error / settings.Temperature)],
            },
        ],
    };
}
