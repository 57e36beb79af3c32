using System.CommandLine;
using OrleansThermostat.Client.Input;
using OrleansThermostat.Client.Studies;
using OrleansThermostat.Grains.Interfaces.Studies;

namespace OrleansThermostat.Client.Commands;

internal sealed class ExtendCommand : SweepCommand
{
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
            "extend dot --set system.particles=8,9") =>
        Array.ForEach([.. _growth, StudyOptions.Set, .. Computation.Options], Options.Add);

    public override void Read(Invocation invocation)
    {
        base.Read(invocation);
        if (_growth.All(option => invocation.Parsed.GetValue(option) is null) && invocation.Parsed.GetValue(StudyOptions.Set) is null or [])
        {
            throw new InputException($"Say what to add, with any of {string.Join(", ", _growth.Select(option => option.Name))}, --set.");
        }
    }

    public override Task<int> ExecuteAsync(Invocation invocation) => Computation.RunAsync(Sweep, invocation, async sweep =>
    {
        Study stored = (await sweep.StatusAsync()).Study;
        Study grown = await Task.Run(() => StudyOptions.Reader(invocation).AddTo(stored).Resolve(invocation, defaults: stored))
            .WaitAsync(invocation.Stop);
        StudyGrowth.RequireNoSmaller(Sweep, stored, grown);
        RequireEffect(stored, grown);
        var change = new StudyChange(Sweep, stored, grown);
        await (change.PointsLeftOut == 0 ? sweep.ContinueAsync(change, grown.CheckpointSeconds) : throw new InputException(
            "With these values the stored points would no longer be among the study's, as happens where they had a default. "
            + "Write the values into the study, and run that."));
    });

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
