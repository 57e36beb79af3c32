using System.CommandLine;
using OrleansThermostat.Client.Input;
using OrleansThermostat.Client.Studies;
using OrleansThermostat.Grains.Interfaces.Files;
using OrleansThermostat.Grains.Interfaces.Studies;
using OrleansThermostat.Grains.Interfaces.Sweeps;
using OrleansThermostat.Silo.Embedded;

namespace OrleansThermostat.Client.Commands;

internal sealed class ExtendCommand : SweepCommand
{
    private static readonly TimeSpan TurnPollPeriod = TimeSpan.FromMilliseconds(50);

    private readonly Option<string>[] _growth =
    [
        HostOptions.Text("--cycles", "N", "The new total for each run (thermometer, none)"),
        HostOptions.Text("--samples", "N", "The new total for each run (collapse, correlated)"),
        HostOptions.Text("--replicas", "N", "The new total for each point"),
        HostOptions.Text("--temperatures", "LIST", "Temperatures to add"),
    ];

    public ExtendCommand()
        : base("extend", "Add to a sweep without redoing work. The result is that of a sweep started at the final size.",
            "extend paper --cycles 800 --replicas 16",
            "extend paper --temperatures 15,25",
            "extend dot --set system.particles=8,9",
            "extend dot --set run.target_energy_error=0.002") =>
        Array.ForEach([.. _growth, StudyOptions.Set, .. Computation.Options], Options.Add);

    public override void Read(Invocation invocation)
    {
        base.Read(invocation);
        if (_growth.All(option => invocation.Parsed.GetValue(option) is null) && invocation.Parsed.GetValue(StudyOptions.Set) is null or [])
        {
            throw new InputException($"Say what to add, with any of {string.Join(", ", _growth.Select(option => option.Name))}, --set.");
        }
    }

    public override Task<int> ExecuteAsync(Invocation invocation) =>
        Computation.RunAsync(Sweep, invocation, sweep => ExtendAsync(sweep, invocation), WhyShort);

    /// <summary>Null unless a target has stopped points before their length, so that a greater one has added nothing there.</summary>
    private static string? WhyShort(ReducedSweep sweep)
    {
        Study study = sweep.Status.Study;
        int stopped = sweep.Points.Count(point =>
            point.Runs.Any(run => run.Status.State == RunState.Completed && run.Status.Length < study.LengthOf(point.Point)));
        string key = study.TargetError is null ? Targets.EnergyKey : Targets.OccupationsKey;
        return !study.HasTarget() || stopped == 0 ? null
            : $"{stopped} of {sweep.Points.Length} points have met their target, and stopped short of their length. "
            + $"To go on there, extend with a smaller --set {key}=VALUE.";
    }

    /// <summary>Of two commands that have both read the stored study, the second would take out what the first has added.</summary>
    private static async Task<FileLock?> TurnAsync(Invocation invocation)
    {
        FileLock? turn = null;
        while (!invocation.OnCluster && (turn = FileLock.TryTake(new StoreFolder(invocation.Host.Data).ExtensionLockFile)) is null)
        {
            await Task.Delay(TurnPollPeriod, invocation.Stop);
        }

        return turn;
    }

    private async Task ExtendAsync(StoredSweep sweep, Invocation invocation)
    {
        using FileLock? turn = await TurnAsync(invocation);
        Study stored = (await sweep.StatusAsync()).Study;
        Study grown = await Task.Run(() => StudyOptions.Reader(invocation).AddTo(stored).Resolve(invocation, defaults: stored))
            .WaitAsync(invocation.Stop);
        StudyGrowth.RequireNoSmaller(Sweep, stored, grown);
        RequireEffect(stored, grown);
        var change = new StudyChange(Sweep, stored, grown);
        await (change.PointsLeftOut == 0 ? sweep.ContinueAsync(change, grown.CheckpointSeconds) : throw new InputException(
            "With these values the stored points would no longer be among the study's, as happens where they had a default. "
            + "Write the values into the study, and run that."));
    }

    private static void RequireEffect(Study stored, Study grown)
    {
        if (StudyDocument.Differences(stored, grown).ToArray() is [{ Key: "run.cycles" or "run.samples" } only]
            && stored.Points().All(point => grown.LengthOf(point) == stored.LengthOf(point)))
        {
            throw new InputException(
                $"{only.Key} means nothing to method {string.Join(", ", stored.Methods)}. Did you mean "
                + $"{(only.Key == "run.cycles" ? "--samples" : "--cycles")}?");
        }
    }
}
