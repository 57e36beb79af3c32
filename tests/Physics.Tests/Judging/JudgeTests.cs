using System.Text.Json.Nodes;
using OrleansThermostat.Physics.Ensembles;
using OrleansThermostat.Physics.Forces;
using OrleansThermostat.Physics.Judging;
using OrleansThermostat.Physics.Runs;
using OrleansThermostat.Physics.Statistics;
using OrleansThermostat.Physics.Systems;
using OrleansThermostat.Physics.Thermostats;

namespace OrleansThermostat.Physics.Tests.Judging;

public sealed class JudgeTests
{
    private static readonly FermionSystem Free = new();
    private static readonly FermionSystem Papers = Line(4, 3e4, 0.01);
    private static readonly FermionSystem Dot = new() { Dimensions = 2, Species = [3, 3], Forces = [new CoulombForce(1)] };

    [Theory]
    [InlineData(1.25, 0.2, true, true)]
    [InlineData(2.49, 0.2, true, true)]
    [InlineData(2.5, 0.007, false, true)]
    [InlineData(3.75, 0.014, false, true)]
    [InlineData(3.75, 0.05, false, false)]
    public void Thermometer_IsCalledBiasedWhereverThatShows(double temperature, double error, bool inEnergy, bool inOccupations)
    {
        Verdict verdict = Ideal(Method.Thermometer, Free, temperature, averages => WithOccupationError(averages, error));

        Assert.Equal(inOccupations ? [WarningKind.BiasedRange] : [], Kinds(verdict));
        Assert.Equal((inEnergy, inOccupations), (verdict.Doubts("energy"), verdict.Doubts("occupations")));
        Assert.All(verdict.Warnings, warning => Assert.Contains("collapse", warning.Message));
    }

    [Theory]
    [InlineData(1.05, 0.001, false)]
    [InlineData(1.2, 0.5, false)]
    [InlineData(1.2, 0.05, true)]
    [InlineData(0.8, 0.05, true)]
    [InlineData(2, 3, true)]
    public void FermionsAwayFromTheThermometer_AreReportedUnlessItIsNoise(double ratio, double error, bool reported)
    {
        Verdict verdict = Ideal(
            Method.Thermometer, Free, 3.75,
            averages => WithOccupationError(averages, 0.05) with { FermionTemperature = new(3.75 * ratio, error) });

        Assert.Equal(reported ? [WarningKind.TemperatureMismatch] : [], Kinds(verdict));
    }

    [Theory]
    [InlineData(3, false)]
    [InlineData(-8, true)]
    public void Energy_IsPlacedInErrorBarsAndReportedWhenFarOff(double bars, bool reported)
    {
        Verdict verdict =
            Ideal(Method.Collapse, Free, 1, averages => averages with { Energy = new(averages.Energy.Mean + bars * 0.05, 0.05) });

        Assert.Equal(bars, verdict.Energy.Distance!.Value, 0.01);
        Assert.Equal(reported ? [WarningKind.OffReference] : [], Kinds(verdict));
    }

    [Fact]
    public void PapersForce_GivesTheEnergyADifferenceButNoDistanceAndNamesItsBias()
    {
        Verdict verdict = Ideal(Method.Collapse, Papers, 0.625, averages => averages with { Energy = new(8.4449, 0.0016) });

        Assert.Equal(ReferenceKind.NearlyIdealGas, verdict.Reference.Kind);
        Assert.Equal(0.0754, verdict.Energy.Residual!.Value, 1e-4);
        Assert.Null(verdict.Energy.Distance);
        Assert.Null(verdict.Find("heat_capacity")!.Values[0].Distance);
        Assert.Equal([WarningKind.MeanField], Kinds(verdict));
        Assert.Matches(@"0\.0106 ħω.*0\.00527 ħω.*50 %", verdict.Warnings[0].Message);
    }

    [Fact]
    public void Distance_OfOneValueDependsOnNoOther()
    {
        static double? Level3(double extraEnergy) => Ideal(Method.Collapse, Papers, 1, averages => averages with
        {
            Energy = new(averages.Energy.Mean + extraEnergy, 0.01),
            Occupations = [.. averages.Occupations.Select(p => p with { Mean = 0.9 * p.Mean })],
        }).Find("occupations")!.Values[3].Distance;

        // The allowance is the barrier's, one sample's, and the force's: six pairs of 0.0106 in a ground energy of 8.
        double bar = double.Hypot(1e-3, 3e-4 + 1e-5 + 0.15 * 6 * 0.0106 / 8);
        Assert.Equal(-0.1 * new IdealGas(4).Occupations(1, 4)[3] / bar, Level3(0)!.Value, 0.05);
        Assert.Equal(Level3(0), Level3(5));
    }

    [Theory]
    [InlineData(3e4, 0.01, 2.01053, 2.00527)]
    [InlineData(5e7, 0.001, 2.01745, 2.00122)]
    public void TwoFermionsWithAHardCore_AreHeldAgainstTheTwoBodyEquation(double strength, double range, double measured, double exact)
    {
        Verdict verdict =
            Ideal(Method.Collapse, Line(2, strength, range), 0.05, averages => averages with { Energy = new(measured, 1e-7) });

        Assert.Equal(ReferenceKind.TwoBody, verdict.Reference.Kind);
        Assert.Equal(exact, verdict.Energy.Exact!.Value, 1e-5);
        Assert.InRange(verdict.Energy.Distance!.Value, 5, 20);
        Assert.Equal([WarningKind.MeanField], Kinds(verdict));
        Assert.Contains("correlated", verdict.Warnings[0].Message);
    }

    [Fact]
    public void SoftWeakForce_RaisesNoWarning() => Assert.Empty(Ideal(Method.Collapse, Line(4, 500, 0.01), 1).Warnings);

    [Theory, Trait("Stage", "2")]
    [InlineData(2, 0.54, 0.5, 0.3)]
    [InlineData(2, 0.03, 2, 1.5)]
    [InlineData(3, 0.54, 0.5, 0.2)]
    [InlineData(3, -0.1, 1, 0.7)]
    [InlineData(4, 0.54, 0.5, 0.4)]
    public void WeakForce_MovesTheTrueOccupationsByLessThanTheirAllowance(int fermions, double strength, double range, double temperature)
    {
        Assert.True(new ExactDiagonalisation(fermions, new(strength, range))
            .TrySolve(temperature, Effort.Quick, out ExactEnsemble? truth, out _));

        // Split in two, the same force is not diagonalised.
        FermionSystem system =
            new() { Species = [fermions], Forces = [new GaussianForce(strength / 2, range), new GaussianForce(strength / 2, range)] };
        Verdict verdict = Ideal(Method.Collapse, system, temperature, averages => averages with
        {
            Occupations = [.. truth.Occupations(200).Select(p => new Estimate(p, null))],
        });

        Assert.Equal(ReferenceKind.NearlyIdealGas, verdict.Find("occupations")!.Reference);
        Assert.InRange(verdict.Find("occupations")!.Values.Max(p => Math.Abs(p.Distance!.Value)), 0.01, 1);
    }

    [Theory]
    [InlineData("Not converged.", null, WarningKind.NotConverged)]
    [InlineData(null, "Few samples carry the weight.", WarningKind.UnevenWeights)]
    public void PointWithUnsoundErrors_HasNoDistances(string? unconverged, string? uneven, WarningKind kind)
    {
        Verdict verdict = Ideal(Method.Collapse, Free, 1, averages => averages with
        {
            Energy = new(100, 0.01),
            Convergence = averages.Convergence with { Warning = unconverged, WeightWarning = uneven },
        });

        Assert.All(verdict.Comparisons.SelectMany(comparison => comparison.Values), value => Assert.Null(value.Distance));
        Assert.Equal([kind], Kinds(verdict));
    }

    [Theory, Trait("Stage", "2")]
    [InlineData(0, 0.01, false)]
    [InlineData(3e4, 0.01, false)]
    [InlineData(0, 0.25, true)]
    [InlineData(3e4, 0.25, true)]
    public void FermionTemperature_IsGivenOnlyAboveTheBarriersExcitation(double strength, double temperature, bool given)
    {
        var settings = new RunSettings { Method = Method.Collapse, Temperature = temperature, System = Line(4, strength, 0.01) };
        var run = new Simulation(settings);
        run.AdvanceTo(80);

        Estimate? reading = Judge.Point(settings, Reduction.Of(settings, [run.Record()])).Find("fermion_temperature")!.Values[0].Measured;

        Assert.Equal(given ? temperature : 0, reading?.Mean ?? 0, 0.03);
    }

    [Fact]
    public void FermionsAboveTheRecordedLevels_PointToTheKey()
    {
        Verdict verdict = Ideal(Method.Collapse, Free, 5, averages => averages with { Occupations = [.. averages.Occupations.Take(20)] });

        Assert.Equal([WarningKind.LevelsCut], Kinds(verdict));
        Assert.Contains("run.levels", verdict.Warnings[0].Message);
    }

    [Theory]
    [InlineData(0.19, true)]
    [InlineData(0.2, false)]
    public void Acceptance_IsReportedBelowAFifth(double acceptance, bool reported) => Assert.Equal(
        reported ? [WarningKind.LowAcceptance] : [],
        Kinds(Ideal(Method.Collapse, Free, 1,
            averages => averages with { Convergence = averages.Convergence with { Acceptance = acceptance } })));

    [Fact]
    public void StrongForce_IsCalledMeanFieldAndNotHeldAgainstTheIdealGas()
    {
        (Verdict few, Verdict many) = (Ideal(Method.Collapse, Line(2, 4, 0.7), 1), Ideal(Method.Collapse, Line(8, 4, 0.7), 1));

        Assert.Equal([WarningKind.MeanField], Kinds(few));
        Assert.Contains("method = \"correlated\"", few.Warnings[0].Message);
        Assert.Equal(ReferenceKind.Diagonalisation, few.Reference.Kind);
        Assert.Equal([WarningKind.MeanField, WarningKind.NoReference], Kinds(many));
        Assert.Null(many.Energy.Distance);
        Assert.Equal([WarningKind.NoReference], Kinds(Ideal(Method.Correlated, Line(8, 4, 0.7), 1)));
    }

    [Fact]
    public void CorrectedEnergyThatIsOff_IsCalledNeitherExactNorABound() =>
        Assert.Contains("neither exact nor a bound", Assert.Single(Ideal(Method.Correlated, Line(2, 4, 0.7), 1).Warnings).Message);

    [Fact]
    public void ShellsOfSeveralSpecies_HoldAllTheFermions()
    {
        Verdict verdict = Judge.Point(new() { Method = Method.Collapse, Temperature = 1.5, System = Dot with { Species = [3, 1] } }, null);
        Quantity[][] species = [.. verdict.Find("species_occupations")!.Values.Chunk(verdict.Find("occupations")!.Values.Count)];
        Comparison density = verdict.Find("density")!;
        IReadOnlyList<double> radii = density.Axes[0].Values;

        Assert.InRange(verdict.Rest.Ideal!.Value, 1e-5, 1e-4);
        Assert.Equal([3, 1], species.Select(one => Math.Round(one.Select((p, shell) => (shell + 1) * p.Ideal!.Value).Sum(), 3)));
        Assert.Equal(4, radii.Zip(density.Values, (r, n) => Math.Tau * r * n.Ideal!.Value).Sum() * radii[1], 0.01);
    }

    [Fact]
    public void Neighbours_GiveTheHeatCapacityFromCorrectedEnergies()
    {
        static (RunSettings, Averages?) At(double temperature, double energy, double error, string? uneven = null)
        {
            (RunSettings settings, Averages averages) = Sampled(Method.Correlated, Dot, temperature);
            Convergence convergence = averages.Convergence with { WeightWarning = uneven };
            return (settings, averages with { Energy = new(energy, error), Convergence = convergence });
        }

        Comparison[] slopes =
        [
            .. Judge.Curves([[At(0.25, 20.5, 0.03), At(0.5, 21.5, 0.04), At(1, 25, 0.04), At(2, 34, 0.1, "Uneven.")]])[0]
                .Select(point => point.Find("heat_capacity_from_energies")!),
        ];

        Assert.Equal([(0.25, 0.5), (0.25, 1), (0.5, 2), (1, 2)], slopes.Select(slope => slope.Interval!.Value));
        Assert.Equal([4, 6, 12.5 / 1.5, 9], slopes.Select(slope => slope.Values[0].Measured!.Value.Mean));
        Assert.Equal([0.2, 0.06667, null, null],
            slopes.Select(slope => slope.Values[0].Measured!.Value.Error is { } error ? Math.Round(error, 5) : (double?)null));
    }

    [Fact]
    public void PublishedEnergies_HoldEveryPublishedBenchmarkAndNoOtherSystems()
    {
        // Where both files have a point, the more precise value stands.
        JsonNode[] rows =
        [
            .. (from file in (string[])["strong.json", "benchmarks.json"]
                from row in JsonNode.Parse(File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "reference", file)))!["cases"]!.AsArray()
                where (string?)row["source"] is "pimc" or "pb-pimc" or "dmc" or "fci"
                select row).DistinctBy(row => (TestSystem.Read(row), (double)row["T"]!)),
        ];

        Assert.NotEmpty(rows);
        Assert.All(rows, row => Assert.Contains(
            PublishedEnergy.Of(TestSystem.Read(row)),
            value => value.Energy == (double)(row["energy"] ?? row["ground_energy"])! && value.Error == (double?)row["error"]
                && Math.Abs(value.Temperature - (row["energy"] is null ? 0 : (double)row["T"]!)) < 1e-6));
        Assert.Empty(PublishedEnergy.Of(Dot with { Forces = [new CoulombForce(1.001)] }));
        Assert.Empty(PublishedEnergy.Of(Dot with { Forces = [new CoulombForce(1), new GaussianForce(1, 1)] }));
    }

    private static FermionSystem Line(int fermions, double strength, double range) =>
        new() { Species = [fermions], Forces = [new GaussianForce(strength, range)] };

    private static Averages WithOccupationError(Averages averages, double error) =>
        averages with { Occupations = [.. averages.Occupations.Select(p => p with { Error = error })] };

    private static WarningKind[] Kinds(Verdict verdict) => [.. verdict.Warnings.Select(warning => warning.Kind)];

    /// <summary>The verdict on a point that has the ideal gas's averages, with small errors, after a change.</summary>
    private static Verdict Ideal(Method method, FermionSystem system, double temperature, Func<Averages, Averages>? change = null)
    {
        (RunSettings settings, Averages averages) = Sampled(method, system, temperature);
        return Judge.Point(settings, change?.Invoke(averages) ?? averages);
    }

    private static (RunSettings, Averages) Sampled(Method method, FermionSystem system, double temperature)
    {
        var gas = new FreeGas(system);
        return (new RunSettings { Method = method, Temperature = temperature, System = system }, new Averages
        {
            Occupations = [.. gas.Occupations(temperature, 200).Select(p => new Estimate(p, 1e-3))],
            Energy = new(gas.Energy(temperature), 0.01),
            HeatCapacity = method.IsCanonical ? new(gas.HeatCapacity(temperature), 0.02) : null,
            FermionTemperature = new(temperature, 0.003),
            ThermometerTemperature = method.HasThermometer ? new(temperature, 0.003) : null,
            Positions = [0],
            Density = [new(1, 0.1)],
            Convergence = new(100_000, 63, 1, 100_000, 1, null),
        });
    }
}
