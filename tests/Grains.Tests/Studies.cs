using System.Text.Json;
using OrleansThermostat.Grains.Interfaces.Studies;
using OrleansThermostat.Grains.Interfaces.Sweeps;
using OrleansThermostat.Grains.Runs;
using OrleansThermostat.Grains.Sweeps;
using OrleansThermostat.Physics.Runs;
using OrleansThermostat.Physics.Statistics;

namespace OrleansThermostat.Grains.Tests;

/// <summary>Small studies, and their results from the physics alone, which no scheduling can have touched.</summary>
internal static class Studies
{
    public static Study Short { get; } = new()
    {
        Name = "short",
        Methods = ["thermometer", "collapse"],
        Fermions = [2],
        Temperatures = [10, 20],
        Replicas = 3,
        Cycles = 6,
        Samples = 80,
    };

    /// <summary>No machine finishes it, so whatever a test does to it happens mid-sweep.</summary>
    public static Study Endless { get; } = Short with
    {
        Name = "endless",
        Methods = ["thermometer"],
        Temperatures = [20],
        Cycles = 1e9,
        CheckpointSeconds = 0.02,
    };

    public static SweepPlan PlanOf(Study study) => new()
    {
        Id = new SweepId(study.Name, $"runs/{study.Name}"),
        Study = study,
        Points = new(study.Points().Select(point => new PointPlan(point)), setAside: []),
        State = SweepState.Running,
        Attempt = 1,
        Created = DateTimeOffset.UnixEpoch,
    };

    public static RunRecord Bare(Study study, SweepPoint point, int replica, double length)
    {
        var simulation = new Simulation(study.SettingsOf(point, replica));
        simulation.AdvanceTo(length);
        return simulation.Record();
    }

    public static RunRecord[] Bare(Study study, SweepPoint point, double length) =>
        [.. Enumerable.Range(0, study.Replicas).Select(replica => Bare(study, point, replica, length))];

    /// <summary>Asserts that a point has the bits of runs that went straight to this length, by default the study's.</summary>
    public static void AssertSameAsBare(Study study, PointResult result, double? length = null)
    {
        RunRecord[] bare = Bare(study, result.Point, length ?? study.LengthOf(result.Point));
        Assert.All(result.Runs, run => Assert.Equal(RunState.Completed, run.Status.State));
        Assert.NotNull(result.Averages);
        Assert.Equal(Digits(Reduction.Of(study.SettingsOf(result.Point, 0), bare)), Digits(result.Averages));
        Assert.Equal(Digits(bare.Select(run => run.Trace.Final)), Digits(result.Runs.Select(run => run.Final)));
        Assert.Equal(Digits(bare[0].Trace), Digits(result.Trace));
    }

    /// <summary>Every number in a record, to its last bit.</summary>
    public static string Digits(object? value) => JsonSerializer.Serialize(value);
}
