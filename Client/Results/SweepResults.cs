using System.Reflection;
using OrleansThermostat.Grains.Interfaces.Studies;
using OrleansThermostat.Grains.Interfaces.Sweeps;
using OrleansThermostat.Physics.Dynamics;
using OrleansThermostat.Physics.Ensembles;

namespace OrleansThermostat.Client.Results;

/// <summary>A sweep's results beside their references. Every output is a view of this.</summary>
internal sealed class SweepResults
{
    // Each takes a few seconds to diagonalise. A count, unlike a time limit, gives the same results on every machine.
    private const int MostQuickSystems = 12;

    private SweepResults(Study study, SweepStatus? status, IReadOnlyList<PointResult> results, Effort effort)
    {
        // A sweep that gained its temperatures one by one equals the sweep that had them from the start.
        Study = study with { Temperatures = [.. study.Temperatures.Order()] };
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

    public static SweepResults Of(SweepStatus status, IReadOnlyList<PointResult> points) => new(status.Study, status, points, Effort.Quick);

    /// <summary>The references alone, with diagonalisation wherever it can be done.</summary>
    public static SweepResults References(Study study) => new(study, null, [], Effort.Thorough);

    private static Dictionary<(int, double, double), Reference> Solve(Study study, Effort effort)
    {
        var systems = (from fermions in study.Fermions from strength in study.Strengths select (fermions, strength)).ToList();
        static bool IsCostly(int fermions, double strength) => strength != 0 && fermions is > 1 and <= ExactDiagonalisation.MaxFermions;
        bool tooMany = effort == Effort.Quick && systems.Count(system => IsCostly(system.fermions, system.strength)) > MostQuickSystems;

        Dictionary<(int, double, double), Reference> references = [];
        foreach ((int fermions, double strength) in systems)
        {
            var force = new PairForce(strength, study.Range);
            var diagonalisation = new ExactDiagonalisation(fermions, force);
            foreach (double temperature in study.Temperatures)
            {
                double inOscillatorUnits = temperature / study.Trap.Energy;
                ExactEnsemble? exact = null;
                string? reason = $"More than {MostQuickSystems} systems take too long to diagonalise here; `thermostat exact` tries them.";
                if (!(tooMany && IsCostly(fermions, strength)))
                {
                    diagonalisation.TrySolve(inOscillatorUnits, effort, out exact, out reason);
                }

                references[(fermions, strength, temperature)] = new Reference(fermions, force, inOscillatorUnits, exact, reason);
            }
        }

        return references;
    }
}
