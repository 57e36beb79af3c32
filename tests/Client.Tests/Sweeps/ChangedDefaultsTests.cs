using System.Text.Json.Nodes;
using OrleansThermostat.Client.Tests.Studies;
using OrleansThermostat.Grains.Interfaces.Studies;
using OrleansThermostat.Physics.Compatibility;
using OrleansThermostat.Physics.Dynamics;
using OrleansThermostat.Physics.Methods;
using OrleansThermostat.Physics.Packets;
using OrleansThermostat.Physics.Plans;
using OrleansThermostat.Physics.Runs;
using OrleansThermostat.Physics.Systems;

namespace OrleansThermostat.Client.Tests.Sweeps;

/// <summary>Plays a later release, with a higher format and every default changed.</summary>
/// <remarks>The format and the defaults are the whole process's, so these tests run alone.</remarks>
[Collection(nameof(ChangedDefaultsTests)), CollectionDefinition(nameof(ChangedDefaultsTests), DisableParallelization = true)]
public sealed class ChangedDefaultsTests : IDisposable
{
    private const string Dot = """
        method = ["none", "correlated"]
        temperatures = 4
        replicas = 3
        system = { dimensions = 2, species = [1, 1] }
        interaction.coulomb = 1
        run = { cycles = 2, samples = 70 }
        """;

    private readonly Defaults _released = Defaults.Current;
    private readonly int _format = StoredFormat.Newest;
    private readonly Workspace _before = new();
    private readonly Workspace _after = new();

    public void Dispose()
    {
        (Defaults.Current, StoredFormat.Newest) = (_released, _format);
        _before.Dispose();
        _after.Dispose();
    }

    [Theory]
    [InlineData("format-1")]
    [InlineData("format-2")]
    [InlineData("format-3")]
    public async Task StoredSweep_GivesTheSameReport_AndGoesOnWithItsOwnPlan(string format)
    {
        _before.CopyFixture(format);
        _after.CopyFixture(format);
        JsonNode expected = await _before.JsonAsync("extend half --replicas 4 --cycles 3 --samples 90");

        BecomeALaterRelease();
        await _after.AssertReportIsAsReleasedAsync(format);
        JsonNode continued = await _after.JsonAsync("extend half --replicas 4 --cycles 3 --samples 90");

        Assert.Equal(expected.Bits(), continued.Bits());
        Assert.Equal(expected["study"]!.ToJsonString(), continued["study"]!.ToJsonString());
    }

    [Theory]
    [InlineData("format-3-field")]
    [InlineData("format-3-forces")]
    [InlineData("format-3-spins")]
    [InlineData("format-3-traps")]
    [InlineData("format-3-revised")]
    [InlineData("format-3-target")]
    public async Task KilledSweep_GivesTheSameReport_AndItsUnchangedFileFinishesIt(string fixture)
    {
        string file = Fixture.ReleasedFile(fixture, "half.toml");
        _before.CopyFixture(fixture);
        _after.CopyFixture(fixture);
        JsonNode expected = await _before.JsonAsync("run", file);

        BecomeALaterRelease();
        await _after.AssertReportIsAsReleasedAsync(fixture);
        JsonNode finished = await _after.JsonAsync("run", file);

        Assert.Equal(expected.Bits(), finished.Bits());
        Assert.Equal(expected["totals"]?.ToJsonString(), finished["totals"]?.ToJsonString());
        Assert.All(finished["points"]!.AsArray(), point => Assert.Equal(2, (int)point!["runs_completed"]!));
        Assert.Contains("earlier", finished["provenance"]!["machines"]!.AsArray().Select(machine => (string?)machine));
    }

    [Theory]
    [InlineData("format-1")]
    [InlineData("format-2")]
    [InlineData("format-3")]
    public async Task SweepOfAnEarlierFormat_PlansNewPointsWithTheDefaultsThatItBeganWith(string format)
    {
        _before.CopyFixture(format);
        _after.CopyFixture(format);
        JsonNode expected = await _before.JsonAsync("extend half --temperatures 7");

        BecomeALaterRelease();

        Assert.Equal(expected.Bits(), (await _after.JsonAsync("extend half --temperatures 7")).Bits());
    }

    [Fact]
    public async Task UnchangedFile_ContinuesItsSweep_WhileANewSweepTakesTheNewDefaults()
    {
        string file = _after.Write("half.toml", Dot);
        _after.CopyFixture("format-3");
        BecomeALaterRelease();

        JsonNode stored = await _after.JsonAsync("run", file), fresh = await _after.JsonAsync("run --name fresh", file);

        Assert.Equal(50, (double)stored["study"]!["run"]!["burn_in"]!["correlated"]!);
        Assert.Equal(55, (double)fresh["study"]!["run"]!["burn_in"]!["correlated"]!);
        Assert.All(
            stored["points"]!.AsArray().Zip(fresh["points"]!.AsArray()),
            point => Assert.NotEqual((double)point.First!["energy"]!["mean"]!, (double)point.Second!["energy"]!["mean"]!));
    }

    [Fact]
    public void Checkpoint_OfTheLibrary_GoesOnWithItsOwnPlan()
    {
        var settings =
            new RunSettings { Method = Physics.Thermostats.Method.Correlated, Temperature = 1, System = Physics.Trapped.Atoms(1, 1, 2) };
        var straight = new Simulation(settings);
        straight.AdvanceTo(60);
        byte[] half = straight.Save();
        straight.AdvanceTo(90);

        BecomeALaterRelease();
        var continued = Simulation.Restore(settings, half);
        continued.AdvanceTo(90);

        Assert.Equal(straight.Save(), continued.Save());
    }

    [Fact]
    public void ProgramThatFillsInItsDefaults_StillFindsItsRunsOfFormat3_AndNoOthers()
    {
        var settings =
            new RunSettings { Method = Physics.Thermostats.Method.Correlated, Temperature = 1, System = Physics.Trapped.Atoms(1, 1, 2) };
        var begun = new Simulation(RunPlan.Of(settings, EarlierDefaults.OfFormat3));
        begun.AdvanceTo(60);

        BecomeALaterRelease();
        RunSettings filled = settings.WithDefaults();
        var continued = Simulation.Restore(filled, begun.Save());

        Assert.Equal(begun.Save(), continued.Save());
        Assert.Equal(10, Physics.Statistics.Reduction.Of(filled, [continued.Record()])!.Convergence.Samples);
        Assert.Throws<InvalidDataException>(() => Simulation.Restore(filled with { LabelWidth = 0.7 }, begun.Save()));
    }

    /// <summary>The numbers were printed by release 1.1.0. Never write that file again.</summary>
    [Fact]
    public void Points_OfFormats1And2_KeepTheirKeysSeedsAndPlans()
    {
        BecomeALaterRelease();
        JsonNode released = JsonNode.Parse(File.ReadAllText(Repository.PathOf("tests/reference/released/plans.json")))!;
        foreach (JsonNode? entry in released["studies"]!.AsArray())
        {
            Study study = StudyText.Read((string)entry!["study"]!).AsStoredIn(format: 2);
            Assert.Equal(entry["points"]!.AsArray().Select(point => (string)point!["key"]!), study.Points().Select(point => point.Key));
            foreach ((JsonNode? pinned, SweepPoint point) in entry["points"]!.AsArray().Zip(study.Points()))
            {
                RunPlan plan = new PointPlan(point).RunOf(study, replica: 1);

                Assert.Equal((string)pinned!["seed"]!, $"{plan.Settings.Seed}");
                Assert.Equal(
                    pinned["numbers"]!.AsArray().Select(number => (double)number!), NumbersOf(plan),
                    (expected, actual) => Math.Abs(actual - expected) <= 1e-12 * expected);
            }
        }
    }

    [Fact]
    public void Points_OfFormat3_KeepTheirKeysSeedsAndPlans()
    {
        BecomeALaterRelease();

        ReleasedPlanTests.AssertPlannedAsReleased(format: 3);
    }

    /// <summary>Whoever raises the format must first freeze the defaults of the one before.</summary>
    [Fact]
    public void EveryEarlierFormat_HasFrozenDefaults() => Assert.All(
        Enumerable.Range(1, StoredFormat.Newest - 1), format => Assert.IsNotType<CurrentDefaults>(EarlierDefaults.Of(format)));

    private void BecomeALaterRelease() => (Defaults.Current, StoredFormat.Newest) = (new EveryDefaultChanged(_released), _format + 1);

    private static double[] NumbersOf(RunPlan plan) =>
    [
        plan.Settings.Temperature, plan.Settings.Numerics!.Tolerance, plan.Settings.Numerics.Barrier, plan.Settings.Numerics.MetricShift,
        plan.Settings.BurnIn!.Value, plan.Settings.LabelWidth!.Value, plan.Settings.Thermometer.Gain!.Value,
        plan.Grids.Levels, plan.Grids.DensityPoints, plan.Grids.DensityExtent, plan.PlacedObservables()[^1].End,
        plan.Settings.System.Dimensions > 1 ? plan.Grids.CloudRadius : 0,
        plan.Walk?.Steps ?? 0, plan.Walk?.Shift ?? 0, plan.Walk?.Pairs ?? 0, plan.Walk?.Every ?? 0,
    ];

    private sealed class ChangedSoftGuide(SoftGuideDefaults released) : SoftGuideDefaults
    {
        public override double LabelWidth => 0.8 * released.LabelWidth;

        public override double Step => 0.7 * released.Step;

        public override int Pairs => released.Pairs + 8;

        public override int Every => released.Every + 1;

        public override PacketHamiltonian Cooling => released.Cooling with { LikeForces = [], UnlikeForces = [] };

        public override WalkSchedule Schedule(WalkSchedule plain, int levels) =>
            plain with { Soft = new(1, 2, 0.2, 0.1, Swaps: false, Stages: 2, Moves: 1, Shells: 3, Probes: 4, TwinTime: 1) };
    }

    /// <summary>Every rule is abstract, so the compiler sees to it that none is forgotten here.</summary>
    private sealed class EveryDefaultChanged(Defaults released) : Defaults
    {
        public override int Format => StoredFormat.Newest;

        public override NumericalSettings RealTimeNumerics => Changed(released.RealTimeNumerics);

        public override double RealTimeBurnIn => released.RealTimeBurnIn + 0.5;

        public override double ChainBurnIn => released.ChainBurnIn + 5;

        public override double CollapseWidth => 0.8 * released.CollapseWidth;

        public override double CorrelatedWidth => 0.8 * released.CorrelatedWidth;

        public override WalkGuide Guide => released.Guide == WalkGuide.Soft ? WalkGuide.Plain : WalkGuide.Soft;

        public override bool CorrelatedFreeEnergy => !released.CorrelatedFreeEnergy;

        public override int ReferenceEvery(double temperature, int walkEvery) => released.ReferenceEvery(temperature, walkEvery) + 1;

        public override SoftGuideDefaults SoftGuide(FermionSystem system, double temperature) =>
            new ChangedSoftGuide(released.SoftGuide(system, temperature));

        public override NumericalSettings CoolingNumerics(FermionSystem system) => Changed(released.CoolingNumerics(system));

        public override double Gain(double temperature) => 2 * released.Gain(temperature);

        public override double WalkStep(FermionSystem system) => 0.7 * released.WalkStep(system);

        public override int WalkPairs(FermionSystem system, double temperature) => released.WalkPairs(system, temperature) + 8;

        public override int WalkEvery(FermionSystem system, double temperature) => released.WalkEvery(system, temperature) + 1;

        public override WalkSchedule Schedule(FermionSystem system, double temperature, double longestStep, int pairs, int every) =>
            released.Schedule(system, temperature, longestStep / 2, pairs, every) with { Shift = 3, PositionsEvery = 1 };

        public override Grids Grids(FermionSystem system, double temperature, IReadOnlyList<Packet> start, double overheating) =>
            new(Levels: 17, DensityPoints: 21, DensityExtent: 9, DistanceBins: 10, CloudRadius: 0.7, CloudRows: 5);

        public override int DrawEvery(FermionSystem system) => released.DrawEvery(system) + 2;

        public override IEnumerable<string> Recorded(IEnumerable<string> offered) =>
            [.. released.Recorded(offered).Take(3), .. released.Recorded(offered).Skip(3).Reverse()];

        private static NumericalSettings Changed(NumericalSettings numerics) =>
            new(3 * numerics.Tolerance, 3 * numerics.Barrier, 3 * numerics.MetricShift);
    }
}
