using OrleansThermostat.Client.Progress;
using OrleansThermostat.Client.Studies;
using OrleansThermostat.Grains.Interfaces.Studies;

namespace OrleansThermostat.Client.Commands;

internal sealed class RunCommand : Subcommand
{
    private Study _study = new();
    private bool _isNamed;

    public RunCommand()
        : base("run", "Start a sweep, or continue it with the values that its study has now; then write its outputs.",
            "run study.toml",
            "run study.toml --share --time-limit 3:50:00",
            "run --name cold --method collapse --temperatures 2,5,10 --set system.fermions=6")
    {
        Add(StudyOptions.File);
        Array.ForEach([.. StudyOptions.Overrides, .. Computation.Options], Options.Add);
    }

    public override void Read(Invocation invocation)
    {
        StudyReader reader = StudyOptions.Reader(invocation);
        (_study, _isNamed) = (reader.Resolve(invocation), reader.IsNamed);
        if (invocation.Parsed.GetValue(StudyOptions.File) is null && File.Exists(InitCommand.UsualFile))
        {
            invocation.Terminal.Tell(
                "note",
                $"No file was named, so this is the paper's study and not {InitCommand.UsualFile}. "
                + $"Run that with: thermostat run {InitCommand.UsualFile}");
        }
    }

    public override async Task FindNamesAsync(Invocation invocation)
    {
        bool isNamedByContent = !_isNamed && invocation.IsPiped;
        if (isNamedByContent && SweepName.AsReleased(_study) is { } name && await WithOwnPlaces(invocation, name).IsStoredAsync(name))
        {
            _study = _study with { Name = name };
        }
    }

    public override Task<int> ExecuteAsync(Invocation invocation) => RunAsync(WithOwnPlaces(invocation, _study.Name));

    /// <summary>Programs pipe in several studies at once, so each gets a store, and each edit of a nameless one a folder.</summary>
    private Invocation WithOwnPlaces(Invocation invocation, string name) =>
        !invocation.IsPiped ? invocation : invocation with
        {
            Host = invocation.Parsed.GetValue(HostOptions.Data) is not null || invocation.OnCluster
                ? invocation.Host
                : invocation.Host with { Data = Path.Combine(invocation.Host.Data, "studies", name), WaitsForStore = true },
            OwnFolder = _isNamed ? null : Path.Combine("results", name, SweepName.OfEdit(_study)),
        };

    private Task<int> RunAsync(Invocation invocation) => Computation.RunAsync(_study.Name, invocation, async sweep =>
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
