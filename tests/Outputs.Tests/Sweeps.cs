using System.Text;
using System.Text.Json.Nodes;
using OrleansThermostat.Client.Results;
using OrleansThermostat.Grains.Interfaces.Studies;
using OrleansThermostat.Grains.Interfaces.Sweeps;
using OrleansThermostat.Physics.Ensembles;
using OrleansThermostat.Physics.Runs;
using OrleansThermostat.Physics.Statistics;
using OrleansThermostat.Physics.Thermostats;
using OrleansThermostat.Physics.Units;
using OrleansThermostat.Reports.Files;
using OrleansThermostat.Reports.Results;
using Spectre.Console.Testing;

namespace OrleansThermostat.Outputs.Tests;

/// <summary>What a coordinator would hand to the outputs, made without one: from real runs, or with chosen averages.</summary>
internal static class Sweeps
{
    /// <summary>A name that is markup in HTML, XML, CSV and the console.</summary>
    public const string AwkwardName = "=[red]<img src=x onerror=alert(1)> & \"1,2\"";

    /// <summary>The paper's study with both thermostats, cut short.</summary>
    public static Study Paper { get; } =
        new() { Name = AwkwardName, Methods = ["thermometer", "collapse"], Replicas = 2, Cycles = 3, Samples = 120 };

    public static Study FreeGas { get; } =
        new() { Methods = ["collapse"], Units = UnitSystem.Oscillator, Mass = 1, Omega = 1, Temperatures = [1], Strengths = [0] };

    public static PointResult[] PaperPoints { get; } = Simulate(Paper);

    public static SweepResults PaperResults { get; } = Results(Paper, PaperPoints);

    public static SweepResults References(Study study) => SweepResults.References(study, StudyQuotation.Of);

    public static PointResult[] Simulate(Study study) => [.. study.Points().Select(point => Simulate(study, point))];

    public static SweepResults Results(
        Study study, IReadOnlyList<PointResult> points, SweepState state = SweepState.Completed, int day = 1)
    {
        int Count(RunState wanted) => points.Sum(point => point.Runs.Count(run => run.Status.State == wanted));
        var status = new SweepStatus
        {
            Study = study,
            State = state,
            Runs = new(Count(RunState.Waiting), Count(RunState.Running), Count(RunState.Completed), Count(RunState.Failed)),
            Progress = 1,
            Points = [],
            Active = [],
            Threads = day,
            Created = DateTimeOffset.UnixEpoch.AddDays(day),
        };
        return SweepResults.Of(status, points, StudyQuotation.Of);
    }

    /// <summary>A sweep whose every point has the ideal gas's averages, with small errors, after a change.</summary>
    public static SweepResults Canonical(Study study, Func<Averages, Averages>? change = null, int day = 1) =>
        Results(study, [.. study.Points().Select(point => Canonical(study, point, change))], day: day);

    private static PointResult Canonical(Study study, SweepPoint point, Func<Averages, Averages>? change)
    {
        var gas = new IdealGas(point.Fermions);
        Method method = Method.Named(point.Method);
        double temperature = point.Temperature / study.Trap.Energy;
        double[] positions = [-2, -1, 0, 1, 2];
        var averages = new Averages
        {
            Occupations = [.. gas.Occupations(temperature, 200).Select(p => new Estimate(p, 1e-3))],
            Energy = new(gas.Energy(temperature), 0.01),
            HeatCapacity = method.IsCanonical ? new(gas.HeatCapacity(temperature), 0.02) : null,
            FermionTemperature = new(temperature, 0.003),
            ThermometerTemperature = method.HasThermometer ? new(temperature, 0.003) : null,
            Positions = positions,
            Density = [.. gas.Density(temperature, positions).Select(density => new Estimate(density, 1e-3))],
            Convergence = new(100_000, 63, 1, 100_000, 1, null),
        };
        return Unsampled(point, RunState.Completed, study.Replicas) with { Averages = change?.Invoke(averages) ?? averages };
    }

    /// <summary>A point whose runs have all failed at once, or have yet to start.</summary>
    public static PointResult Unsampled(SweepPoint point, RunState state, int replicas) => new()
    {
        Point = point,
        Runs =
        [
            .. Enumerable.Range(0, replicas).Select(replica => new RunResult
            {
                Status = new RunStatus
                {
                    Point = point, Replica = replica, State = state, Length = 0,
                    Failure = state == RunState.Failed ? $"The step size collapsed at cycle {point.Temperature} [<b>]." : null,
                },
            }),
        ],
    };

    public static string JsonText(this SweepResults results)
    {
        using var stream = new MemoryStream();
        ResultsJson.Write(results, stream);
        return Encoding.UTF8.GetString(stream.ToArray());
    }

    public static JsonNode Json(this SweepResults results) => JsonNode.Parse(results.JsonText())!;

    public static double[] Numbers(this JsonNode? array) => [.. array!.AsArray().Select(number => (double)number!)];

    public static string Printed(this SweepResults results, int width = 200)
    {
        using TestConsole console = new TestConsole().Width(width);
        SummaryTable.Print(console, results);
        return console.Output;
    }

    private static PointResult Simulate(Study study, SweepPoint point)
    {
        RunRecord[] records =
        [
            .. Enumerable.Range(0, study.Replicas).Select(replica =>
            {
                var simulation = new Simulation(study.SettingsOf(point, replica));
                simulation.AdvanceTo(study.LengthOf(point));
                return simulation.Record();
            }),
        ];
        return new PointResult
        {
            Point = point,
            Averages = Reduction.Of(study.SettingsOf(point, 0), records),
            Trace = records[0].Trace,
            Runs =
            [
                .. records.Select((record, replica) => new RunResult
                {
                    Status =
                        new RunStatus { Point = point, Replica = replica, State = RunState.Completed, Length = record.Length },
                    Final = record.Trace.Final,
                }),
            ],
        };
    }
}
