using System.CommandLine;
using OrleansThermostat.Client.Results;
using OrleansThermostat.Grains.Interfaces.Studies;
using OrleansThermostat.Physics.Judging;
using OrleansThermostat.Reports.Results;

namespace OrleansThermostat.Client.Commands;

internal sealed class ExactCommand : Subcommand
{
    private readonly Option<string> _out = HostOptions.Out("Also write the outputs to this folder");
    private Study _study = new();

    public ExactCommand()
        : base("exact", "Print reference values without simulating: the ideal gas, and up to six fermions with any force, down to T = 0.",
            "exact --temperatures 5,10,20",
            "exact --set system.fermions=2 --set interaction.strength=0.8 --set interaction.range=0.7 --json")
    {
        Add(StudyOptions.File);
        Array.ForEach([.. StudyOptions.Overrides, _out], Options.Add);
    }

    public override IEnumerable<Option> HostOptionsThatApply => [HostOptions.Threads, HostOptions.Data];

    public override void Read(Invocation invocation) => _study =
        StudyOptions.Reader(invocation).Resolve(invocation, simulated: false);

    public override async Task<int> ExecuteAsync(Invocation invocation)
    {
        string? folder = invocation.Parsed.GetValue(_out);
        if (folder is not null)
        {
            Publication.CheckFolder(folder);
        }

        var file = ReferenceFile.OfExact(invocation);
        KeptReferences kept = file.Read();
        Task<SweepResults> solving =
            Task.Run(() => SweepResults.References(_study, StudyQuotation.Of, invocation.Host.Threads, kept, invocation.Stop));

        // Only blocks take long enough to be worth a file.
        void Keep()
        {
            if (!kept.Blocks.IsEmpty)
            {
                file.Write(kept);
            }
        }

        SweepResults results = await Publication.FollowAsync(solving, kept, invocation, Keep);
        if (folder is not null)
        {
            Publication.Write(results, folder, invocation, remedy: "Choose another folder with --out.");
        }

        Publication.Print(results, invocation);
        return ExitCode.Done;
    }
}
