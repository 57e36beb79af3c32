using System.Globalization;
using OrleansThermostat.Grains.Interfaces.Studies;
using OrleansThermostat.Grains.Interfaces.Sweeps;
using OrleansThermostat.Reports.Results;
using Spectre.Console;

namespace OrleansThermostat.Client.Progress;

/// <summary>The tables of `list` and `status`.</summary>
internal static class StatusTables
{
    public static void PrintSweeps(IAnsiConsole console, IEnumerable<SweepStatus> sweeps) => Print(
        console,
        ["Name", "State", "Done", "Runs", "Started", "Left"],
        sweeps.Select(status => new[]
        {
            status.Study.Name, Wording.State(status), Wording.Percent(status.Progress), Wording.Counts(status.Runs),
            status.Created.ToLocalTime().ToString("yyyy-MM-dd HH:mm", CultureInfo.InvariantCulture),
            status.SecondsLeft is { } left ? Wording.Duration(left) : "",
        }));

    public static void PrintRuns(IAnsiConsole console, SweepStatus status, IReadOnlyList<RunStatus> runs)
    {
        Study study = status.Study;
        console.WriteLine($"{Wording.HeadlineAndProblem(status)}\n");
        Print(
            console,
            ["Point", "Run", "State", "Done", $"E ({Notation.EnergyUnit(study)})", "Silo"],
            runs.Select(run => new[]
            {
                Wording.Label(run.Point, study), $"{run.Replica}", Notation.Name(run.State),
                Wording.Percent(StatusDocument.ProgressOf(run, study)), EnergyOf(run, study), run.Silo ?? "",
            }));
        if (runs.Count < status.Runs.Total)
        {
            console.WriteLine($"and {status.Runs.Total - runs.Count} more runs, which --all lists.");
        }

        foreach (RunStatus run in runs.Where(run => run.Failure is not null))
        {
            console.WriteLine($"{Wording.Label(run, study)}: {run.Failure}");
        }
    }

    private static string EnergyOf(RunStatus run, Study study) => run.MeanEnergy is { } energy
        ? $"{energy * study.TrapAt(run.Point).Energy:G5}{(StatusDocument.LacksCorrection(run, study) ? " (mean field)" : "")}"
        : "";

    private static void Print(IAnsiConsole console, string[] headers, IEnumerable<string[]> rows)
    {
        Table table = new Table().NoBorder();
        var bold = new Style(decoration: Decoration.Bold);
        Array.ForEach(headers, header => table.AddColumn(new TableColumn(new Text(header, bold)).PadRight(2)));
        foreach (string[] row in rows)
        {
            table.AddRow(row.Select(cell => new Text(cell)));
        }

        console.Write(table);
    }
}
