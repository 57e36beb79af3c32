using System.CommandLine;
using OrleansThermostat.Client.Studies;
using OrleansThermostat.Grains.Interfaces.Keys;
using OrleansThermostat.Grains.Interfaces.Studies;

namespace OrleansThermostat.Client.Commands;

internal sealed class ResumeCommand : SweepCommand
{
    private readonly Option<bool> _retryFailed =
        new("--retry-failed") { Description = "Also try failed runs again, from their last checkpoints" };

    public ResumeCommand()
        : base("resume", "Continue a paused or interrupted sweep from its checkpoints.",
            "resume paper",
            "resume paper --threads 2 --set run.checkpoint_seconds=300") =>
        Array.ForEach([_retryFailed, StudyOptions.Set, .. Computation.Options], Options.Add);

    public override Task<int> ExecuteAsync(Invocation invocation) => Computation.RunAsync(Sweep, invocation, async sweep =>
    {
        Study stored = (await sweep.StatusAsync()).Study;
        Study wanted = StudyOptions.Reader(invocation).Resolve(stored);
        StudyChange.Refuse(Sweep, StudyDocument.Differences(stored, wanted).Where(it => it.Key != StudyKeys.CheckpointSeconds));
        await sweep.CallAsync(grain => grain.ResumeAsync(invocation.Parsed.GetValue(_retryFailed), wanted.CheckpointSeconds));
    });
}
