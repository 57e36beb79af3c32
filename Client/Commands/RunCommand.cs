using OrleansThermostat.Client.Progress;
using OrleansThermostat.Grains.Interfaces.Studies;

namespace OrleansThermostat.Client.Commands;

internal sealed class RunCommand : Subcommand
{
    private Study _study = new();

    public RunCommand()
        : base("run", "Start a sweep, or continue it with the values that its study has now; then write its outputs.",
            "run study.toml",
            "run study.toml --share --time-limit 3:50:00",
            "run --name cold --method collapse --temperatures 2,5,10 --set system.fermions=6")
    {
        Add(StudyOptions.File);
        Array.ForEach([.. StudyOptions.Overrides, .. Computation.Options], Options.Add);
    }

    public override void Read(Invocation invocation) => _study = StudyOptions.Reader(invocation.Parsed).Resolve(invocation);

    public override Task<int> ExecuteAsync(Invocation invocation) => Computation.RunAsync(_study.Name, invocation, async sweep =>
    {
        bool exists = await sweep.FindAsync() is not null;
        int? threads = invocation.OnCluster ? null : invocation.Host.Threads;
        if (!exists && Forecast.Of(_study, threads, invocation.Stop) is { } forecast)
        {
            invocation.Terminal.Error.WriteLine(forecast);
        }

        // Compared even if it did not exist a moment ago: on a cluster, somebody else may have been quicker.
        Study stored = await sweep.CallAsync(grain => grain.StartAsync(_study));
        await sweep.ContinueAsync(new StudyChange(_study.Name, stored, _study), _study.CheckpointSeconds);
    });
}
