using OrleansThermostat.Physics.Judging;
using OrleansThermostat.Physics.Runs;
using OrleansThermostat.Physics.Statistics;
using OrleansThermostat.Physics.Systems;
using OrleansThermostat.Physics.Tests.Ensembles;
using OrleansThermostat.Physics.Thermostats;

namespace OrleansThermostat.Physics.Tests.Walks;

/// <summary>Short runs in traps that are not round. The validation tier has all reference cases, with smaller errors.</summary>
public sealed class StretchedTrapTests
{
    [Theory, Trait("Stage", "2")]
    [InlineData("2D 3+2 omega 2.5", 0.3)]
    [InlineData("3D 4 omega 0.3 3", 0.5)]
    [InlineData("2D 3+1 omega 0.5 field -2", 0.3)]
    public void FreeGas_IsExactWithinNoise(string system, double temperature)
    {
        Verdict verdict = Run(Settings(system, temperature) with { Walk = new() { Pairs = 8 } }, samples: 1_500);

        foreach (string name in (string[])["energy", "free_energy", "heat_capacity", "mean_squared_radius"])
        {
            AssertNear(verdict.Find(name)!.Values[0], allowance: 0.002, largestError: 0.3);
        }

        IReadOnlyList<Quantity> density = verdict.Find("axis_densities.y")!.Values;
        Assert.All(density.Where(value => value.Ideal > 0.1), value => AssertNear(value, allowance: 0.002, largestError: 0.03));
        Assert.All(
            verdict.Find("occupations")!.Values.Take(8).Where(value => value.Measured is not null),
            value => AssertNear(value, allowance: 0.002, largestError: 0.02));
        Assert.Equal(verdict.Reference.System.Trap.HasField, verdict.Find("occupations")!.Values[0].Measured is null);
        Assert.DoesNotContain(verdict.Warnings, warning => warning.Kind is WarningKind.OffReference or WarningKind.PoorOverlap);
        Assert.Null(verdict.Find("density") ?? verdict.Find("conditional_density"));
    }

    [Theory, Trait("Stage", "2")]
    [InlineData("ellipse in a field")]
    [InlineData("pancake 10")]
    [InlineData("layer, three")]
    public void ReferenceCase_IsWithinItsAllowance(string name)
    {
        TrapCase exact = TrapCase.Named(name);
        double unit = exact.System.Stiffening;

        Verdict verdict = Run(exact.Settings, samples: 600);

        AssertNear(verdict.Energy with { Exact = exact.Energy / unit }, 0.025 / unit, largestError: 0.01);
        AssertNear(verdict.Find("free_energy")!.Values[0] with { Exact = exact.FreeEnergy / unit }, 0.025 / unit, largestError: 0.01);
        Assert.All(exact.InLevels, (fermions, level) =>
            AssertNear(verdict.Find("occupations")!.Values[level] with { Exact = fermions / 2 }, allowance: 0.01, largestError: 0.01));
        Assert.Equal(ReferenceKind.Unknown, verdict.Reference.Kind);
    }

    [Theory, Trait("Stage", "2")]
    [InlineData("ellipse 2")]
    [InlineData("cigar 10")]
    [InlineData("layer, three")]
    public void GroundState_IsWithinItsAllowance(string name)
    {
        TrapCase exact = TrapCase.Named(name);
        double unit = exact.System.Stiffening;

        Verdict verdict = Run(exact.Settings with { Temperature = 0 }, samples: 60);

        AssertNear(verdict.Energy with { Exact = exact.GroundEnergy / unit }, 0.015 / unit, largestError: 0.005);
    }

    /// <summary>The two have the same mean frequency, and so the same units. Their random numbers fall on other axes.</summary>
    [Theory, Trait("Stage", "2")]
    [InlineData(0, 0)]
    [InlineData(0.3, 0)]
    [InlineData(0.3, 1)]
    public void SwappingTwoAxes_OnlySwapsTheirProfiles(double temperature, double field)
    {
        FermionSystem round = TestSystem.Parse("2D 2+1 layer 2 0.2"), wide = round.Stretched(2).InField(field);
        FermionSystem tall = round.Stretched(0.5).InField(field / 2) with { Forces = wide.Forces };
        Verdict Of(FermionSystem system) => Run(Settings("2D 1", temperature) with { System = system }, temperature > 0 ? 800 : 80);

        (Verdict first, Verdict second) = (Of(wide), Of(tall));

        foreach (Comparison result in first.Comparisons.Where(result => result is { Axes: [], Name: not "acceptance" }))
        {
            AssertAlike(result.Values[0], second.Find(result.Name)!.Values[0]);
        }

        IEnumerable<(Quantity, Quantity)> profiles = first.Find("axis_densities.x")!.Values.Zip(second.Find("axis_densities.y")!.Values);
        Assert.All(profiles.Where(pair => pair.Item1.Measured?.Mean > 0.2), pair => AssertAlike(pair.Item1, pair.Item2));
    }

    [Fact, Trait("Stage", "2")]
    public void PlaneDensity_HoldsAllFermions_WithTheirMeanSquaredRadius()
    {
        Verdict verdict = Run(Settings("2D 2+1 coulomb 2 omega 3", 0), samples: 40);
        Comparison plane = verdict.Find("plane_density")!;
        (IReadOnlyList<double> ys, IReadOnlyList<double> xs) = (plane.Axes[0].Values, plane.Axes[1].Values);

        (double Fermions, double SquaredRadius)[] cells =
        [
            .. plane.Values.Select((value, at) => (
                4 * value.Measured!.Value.Mean * (2 * xs[0]) * (2 * ys[0]),
                Math.Pow(xs[at % xs.Count], 2) + Math.Pow(ys[at / xs.Count], 2))),
        ];

        Assert.Equal(3, cells.Sum(cell => cell.Fermions), 1e-3);
        double expected = verdict.Find("mean_squared_radius")!.Values[0].Measured!.Value.Mean;
        Assert.Equal(expected, cells.Sum(cell => cell.Fermions * cell.SquaredRadius) / 3, 0.005 * expected);
    }

    [Theory]
    [InlineData("2D 2+2 layer 2 0.2 omega 1.5", 0.5)]
    [InlineData("2D 2+1 coulomb 1 omega 1.5 field 1", 0.5)]
    [InlineData("3D 1+1 coulomb 1 omega 1.5 2", 0)]
    public void Run_ThatIsRestoredAgainAndAgain_KeepsItsBits(string system, double temperature)
    {
        RunSettings settings = Settings(system, temperature) with { BurnIn = 6, Walk = new() { Pairs = 8 } };
        Simulation straight = new(settings), restored = new(settings);

        straight.AdvanceTo(14);
        for (int length = 1; length <= 14; length++)
        {
            restored = Simulation.Restore(settings, restored.Save());
            restored.AdvanceTo(length);
        }

        Assert.Equal(straight.Save(), restored.Save());
        RunSettings other = settings with { System = settings.System with { Trap = settings.System.Trap with { AspectY = 1.6 } } };
        Assert.Contains("omegaY", Assert.Throws<InvalidDataException>(() => Simulation.Restore(other, restored.Save())).Message);
    }

    [Theory]
    [InlineData("2D 1+1 coulomb 1 omega 3", false)]
    [InlineData("2D 1+1 coulomb 1 omega 0.3", true)]
    [InlineData("2D 2 omega 10", false)]
    [InlineData("3D 1+1 coulomb 1 omega 30 30", false)]
    [InlineData("3D 1+1 coulomb 1 omega 0.1 4", true)]
    public void Aspect_BeyondThoseChecked_GetsAWarning(string system, bool isWarnedOf) => Assert.Equal(
        isWarnedOf, Run(Settings(system, 2) with { BurnIn = 2 }, samples: 8).Warnings.Any(it => it.Kind == WarningKind.Unchecked));

    [Fact]
    public void OtherMethods_RefuseIt_AndNoPublishedValueApplies()
    {
        RunSettings settings = Settings("2D 3+3 coulomb 1 omega 1.2", 1);

        Assert.All(
            Method.All.Except([Method.Correlated]),
            method => Assert.Contains("Use the method 'correlated'", Assert.Single((settings with { Method = method }).Problems())));
        Assert.Empty(PublishedEnergy.Of(settings.System with { Forces = TestSystem.Parse("2D 1 coulomb 1").Forces }));
        Assert.Contains("up to 100", Assert.Single(Settings("2D 2 omega 101", 1).Problems()));
    }

    private static RunSettings Settings(string system, double temperature) =>
        new() { Method = Method.Correlated, System = TestSystem.Parse(system), Temperature = temperature };

    private static Verdict Run(RunSettings settings, int samples) =>
        Judge.Point(settings, Sampled.Run(settings, replicas: 2, samples).Averages);

    private static void AssertNear(Quantity value, double allowance, double largestError)
    {
        (double mean, double? error) = value.Measured!.Value;
        Assert.InRange(error ?? 0, 0, largestError);
        Assert.Equal(value.Reference!.Value, mean, allowance + 4.5 * (error ?? 0));
    }

    private static void AssertAlike(Quantity first, Quantity second)
    {
        (Estimate one, Estimate other) = (first.Measured!.Value, second.Measured!.Value);
        Assert.Equal(one.Mean, other.Mean, 4.5 * double.Hypot(one.Error!.Value, other.Error!.Value));
    }
}
