using System.Collections.Concurrent;
using System.Reflection;
using OrleansThermostat.Grains.Interfaces.Studies;
using OrleansThermostat.Grains.Interfaces.Sweeps;
using OrleansThermostat.Physics.Dynamics;
using OrleansThermostat.Physics.Ensembles;

namespace OrleansThermostat.Reports.Results;

/// <summary>A sweep's results beside their references. Every output is a view of this.</summary>
internal sealed class SweepResults
{
    // Each takes a few seconds to diagonalise. A count, unlike a time limit, gives the same results on every machine.
    private const int MostQuickSystems = 12;

    // Bounds the memory that the diagonalisations' matrices take.
    private const int MostSystemsAtOnce = 4;

    private SweepResults(Study study, SweepStatus? status, IReadOnlyList<PointResult> results, Effort effort, Func<Study, StudyText> quote)
    {
        // A sweep that gained its temperatures one by one equals the sweep that had them from the start.
        Study = study with { Temperatures = [.. study.Temperatures.Order()] };
        StudyText = quote(Study);
        Status = status;
        Dictionary<SweepPoint, PointResult> resultOf = results.ToDictionary(result => result.Point);
        Dictionary<(int, double, double), Reference> referenceOf = Solve(Study, effort);
        PointOutcome Outcome(SweepPoint point) => new(
            Study,
            resultOf.GetValueOrDefault(point) ?? new PointResult { Point = point, Runs = [] },
            referenceOf[(point.Fermions, point.Strength, point.Temperature)]);

        Points = [.. Study.Points().Select(Outcome)];
        Curves = [.. Points.Chunk(Study.Temperatures.Length).Select(points => new Curve(Study, points))];
    }

    /// <summary>The version of the build that writes the outputs.</summary>
    public static string Version { get; } =
        typeof(SweepResults).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()!.InformationalVersion;

    public Study Study { get; }

    public StudyText StudyText { get; }

    /// <summary>Null where only the references were asked for.</summary>
    public SweepStatus? Status { get; }

    public bool IsSimulated => Status is not null;

    /// <summary>Ordered by the swept keys as the study lists them, and last by temperature.</summary>
    public IReadOnlyList<PointOutcome> Points { get; }

    public IReadOnlyList<Curve> Curves { get; }

    /// <summary>One curve of each system: references do not depend on the method.</summary>
    public IEnumerable<Curve> Systems => Curves.DistinctBy(curve => curve.System);

    public IEnumerable<RunResult> Runs => Points.SelectMany(point => point.Runs);

    /// <summary>Each build and kind of processor that computed a part of the sweep.</summary>
    public IEnumerable<string> Machines => Runs.SelectMany(run => run.Machines).Distinct().Order(StringComparer.Ordinal);

    public static SweepResults Of(SweepStatus status, IReadOnlyList<PointResult> points, Func<Study, StudyText> quote) =>
        new(status.Study, status, points, Effort.Quick, quote);

    /// <summary>The references alone, with diagonalisation wherever it can be done.</summary>
    public static SweepResults References(Study study, Func<Study, StudyText> quote) => new(study, null, [], Effort.Thorough, quote);

    private static Dictionary<(int, double, double), Reference> Solve(Study study, Effort effort)
    {
        (int Fermions, double Strength)[] systems =
            [.. from fermions in study.Fermions from strength in study.Strengths select (fermions, strength)];
        bool tooMany = effort == Effort.Quick && systems.Count(IsCostly) > MostQuickSystems;
        return Partitioner.Create(systems, loadBalance: true).AsParallel()
            .WithDegreeOfParallelism(Math.Min(Environment.ProcessorCount, MostSystemsAtOnce))
            .SelectMany(system => Solve(study, system, tooMany && IsCostly(system) ? null : effort))
            .ToDictionary();
    }

    private static bool IsCostly((int Fermions, double Strength) system) =>
        system is { Strength: not 0, Fermions: > 1 and <= ExactDiagonalisation.MaxFermions };

    /// <summary>One system at every temperature; without diagonalisation where no effort is to be spent.</summary>
    private static IEnumerable<((int, double, double), Reference)> Solve(
        Study study, (int Fermions, double Strength) system, Effort? effort)
    {
        var force = new PairForce(system.Strength, study.Range);
        var diagonalisation = new ExactDiagonalisation(system.Fermions, force);
        foreach (double temperature in study.Temperatures)
        {
            double inOscillatorUnits = temperature / study.Trap.Energy;
            ExactEnsemble? exact = null;
            string? reason = $"More than {MostQuickSystems} systems take too long to diagonalise; `thermostat exact` tries them.";
            if (effort is not null)
            {
                diagonalisation.TrySolve(inOscillatorUnits, effort.Value, out exact, out reason);
            }

            var reference = new Reference(system.Fermions, force, inOscillatorUnits, exact, reason);
            yield return ((system.Fermions, system.Strength, temperature), reference);
        }
    }
}
