using OrleansThermostat.Physics.Runs;
using OrleansThermostat.Physics.Statistics;
using OrleansThermostat.Physics.Thermostats;

namespace OrleansThermostat.Physics.Tests.Runs;

/// <summary>Checkpoints and records that are offered with settings that are not theirs.</summary>
public sealed class ForeignRunTests
{
    private static readonly RunSettings Dot =
        new() { Method = Method.Correlated, Temperature = 1, System = TestSystem.Parse("2D 1+1 coulomb 1"), BurnIn = 2 };

    private static readonly RunSettings Paper = new() { Method = Method.Thermometer, Temperature = 2, Fermions = 2 };

    private static readonly Dictionary<string, (RunSettings Own, RunSettings Other)> Changes = new()
    {
        ["Method is correlated, not collapse"] = (Dot, Dot with { Method = Method.Collapse }),
        ["Temperature is 1, not 1.01"] = (Dot, Dot with { Temperature = 1.01 }),
        ["System.Dimensions is 2, not 3"] = (Dot, Dot with { System = Dot.System with { Dimensions = 3 } }),
        ["System.Species is 1 + 1, not 2"] = (Dot, Dot with { Fermions = 2 }),
        ["System.Forces is [λ = 1], not [λ = 2]"] = (Dot, Dot with { System = TestSystem.Parse("2D 1+1 coulomb 2") }),
        ["LabelWidth is 0.5, not 0.7"] = (Dot, Dot with { LabelWidth = 0.7 }),
        ["Metropolis is True, not False"] = (Dot, Dot with { Metropolis = false }),
        ["Walk.Step is "] = (Dot, Dot with { Walk = new() { Step = 0.011 } }),
        ["Numerics.Barrier is 1E-06, not 0.001"] = (Dot, Dot with { Numerics = new(1e-5, 1e-3, 1e-5) }),
        ["Thermometer.Gain is 0.00125, not 0.1"] = (Paper, Paper with { Thermometer = new() { Gain = 0.1 } }),
        ["Thermometer.Coupling is 0.04236859, not 1"] = (Paper, Paper with { Thermometer = new() { Coupling = 1 } }),
    };

    public static TheoryData<string> Differences => [.. Changes.Keys];

    [Theory]
    [MemberData(nameof(Differences))]
    public void CheckpointAndRecord_OfAnotherPoint_AreRefusedByName(string difference)
    {
        (RunSettings own, RunSettings other) = Changes[difference];
        Simulation run = Run(own);

        Assert.Contains(difference, Assert.Throws<InvalidDataException>(() => Simulation.Restore(other, run.Save())).Message);
        Assert.Contains(difference, Assert.Throws<ArgumentException>(() => Reduction.Of(other, [run.Record()])).Message);
    }

    [Fact]
    public void SeedAndBurnIn_BelongToARun_ButNotToItsPoint()
    {
        Simulation run = Run(Dot);

        Assert.Contains("Seed is 1, not 2", Refusal(Dot with { Seed = 2 }, run.Save()));
        Assert.Contains("BurnIn is 2, not 3", Refusal(Dot with { BurnIn = 3 }, run.Save()));
        Assert.Equal(8 + 7, Reduction.Of(Dot, [run.Record(), Run(Dot with { Seed = 2, BurnIn = 3 }).Record()])!.Convergence.Samples);
    }

    [Fact]
    public void SameSeed_IsRefusedTheSecondTime_AndChangesNothing()
    {
        var reduction = new Reduction(Dot);
        reduction.Add(Run(Dot).Record());

        Assert.Contains("Seed 1 has been added before", Assert.Throws<ArgumentException>(() => reduction.Add(Run(Dot).Record())).Message);
        Assert.Equal(8, reduction.Result()!.Convergence.Samples);
    }

    [Fact]
    public void Replicas_ThatDifferInWhatTheSettingsLeaveOpen_AreRefused() => Assert.Contains(
        "LabelWidth is 0.7, not 0.5",
        Assert.Throws<ArgumentException>(
            () => Reduction.Of(Dot, [Run(Dot).Record(), Run(Dot with { Seed = 2, LabelWidth = 0.7 }).Record()]))
            .Message);

    [Fact]
    public void Settings_ThatOnlySayTheSameInOtherWords_AreAccepted()
    {
        byte[] checkpoint = Run(Dot with { Walk = new() { Pairs = 20 } }).Save();
        RunSettings reworded = Dot with
        {
            System = TestSystem.Parse("2D 1+1 gaussian 0 1 coulomb 1"),
            Thermometer = new() { Packets = 7 },
            Walk = new() { Pairs = 24 },
        };

        Assert.Equal(checkpoint, Simulation.Restore(reworded.WithDefaults(), checkpoint).Save());
    }

    private static string Refusal(RunSettings settings, byte[] checkpoint) =>
        Assert.Throws<InvalidDataException>(() => Simulation.Restore(settings, checkpoint)).Message;

    private static Simulation Run(RunSettings settings)
    {
        var run = new Simulation(settings);
        run.AdvanceTo(10);
        return run;
    }
}
