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
            "extend paper --temperatures 15,25") =>
        Array.ForEach([.. _growth, .. Computation.Options], Options.Add);

    public override void Read(Invocation invocation)
    {
        base.Read(invocation);
        if (_growth.All(option => invocation.Parsed.GetValue(option) is null))
        {
            throw new InputException($"Say what to add, with any of {string.Join(", ", _growth.Select(option => option.Name))}.");
        }
    }

    public override Task<int> ExecuteAsync(Invocation invocation) => Computation.RunAsync(Sweep, invocation, async sweep =>
    {
        Study stored = (await sweep.StatusAsync()).Study;
        Study grown = Grow(stored, StudyOptions.Reader(invocation.Parsed).Resolve(stored));
        await sweep.CallAsync(grain => grain.ExtendAsync(grown));
    });

    private static Study Grow(Study stored, Study asked)
    {
        double[] added = SweptValue.WithoutTwinsOf(stored.Temperatures, asked.Temperatures);
        Study grown = asked with { Temperatures = [.. stored.Temperatures.Union(added).Order()] };
        if (StudyDocument.Differences(stored, grown).ToArray() is [{ Key: "run.cycles" or "run.samples" } only]
            && stored.Points().All(point => grown.LengthOf(point) == stored.LengthOf(point)))
        {
            throw new InputException(
                $"{only.Key} means nothing to method {string.Join(", ", stored.Methods)}. Did you mean "
                + $"{(only.Key == "run.cycles" ? "--samples" : "--cycles")}?");
        }

        // The limits once more, now for all the temperatures.
        return new StudyReader().Resolve(grown);
    }
}
