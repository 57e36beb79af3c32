using System.CommandLine;
using OrleansThermostat.Client.Results;
using OrleansThermostat.Grains.Interfaces.Studies;
using OrleansThermostat.Reports.Files;
using OrleansThermostat.Reports.Results;

namespace OrleansThermostat.Client.Commands;

internal sealed class ExactCommand : Subcommand
{
    private readonly Option<string> _out = HostOptions.Text("--out", "DIR", "Also write the outputs to this folder");
    private Study _study = new();

    public ExactCommand()
        : base("exact", "Print reference values without simulating: the ideal gas, and diagonalisation where it applies.",
            "exact --temperatures 5,10,20",
            "exact --set system.fermions=2 --set interaction.strength=0.8 --set interaction.range=0.7 --json")
    {
        Add(StudyOptions.File);
        Array.ForEach([.. StudyOptions.Overrides, _out], Options.Add);
    }

    public override void Read(Invocation invocation) => _study = StudyOptions.Reader(invocation.Parsed).Resolve();

    public override async Task<int> ExecuteAsync(Invocation invocation)
    {
        string? folder = invocation.Parsed.GetValue(_out);
        if (folder is not null)
        {
            Publication.CheckFolder(folder);
        }

        SweepResults results = await Task.Run(() => SweepResults.References(_study, StudyQuotation.Of)).WaitAsync(invocation.Stop);
        if (folder is not null)
        {
            OutputFolder.Write(results, folder);
        }

        Publication.Print(results, invocation);
        return ExitCode.Done;
    }
}
