using System.Collections.Concurrent;
using OrleansThermostat.Physics.Ensembles;
using OrleansThermostat.Physics.Runs;
using OrleansThermostat.Physics.Statistics;
using OrleansThermostat.Physics.Systems;

namespace OrleansThermostat.Physics.Judging;

/// <summary>Sets averages beside their references, and finds what speaks against them.</summary>
public static class Judge
{
    // Each takes a few seconds to diagonalise. A count, unlike a time limit, gives the same results on every machine.
    internal const int MostQuickSystems = 12;

    // Bounds the memory that the diagonalisations' matrices take.
    private const int MostSystemsAtOnce = 4;

    /// <summary>Judges one point.</summary>
    /// <param name="settings">Those of any of its replicas.</param>
    /// <param name="averages">Null gives the references alone.</param>
    /// <param name="effort">How long a diagonalisation may take.</param>
    public static Verdict Point(RunSettings settings, Averages? averages, Effort effort = Effort.Quick) =>
        Curves([[(settings, averages)]], effort)[0][0];

    /// <summary>Judges many points, and solves each system once. Neighbours also give the heat capacity from corrected energies.</summary>
    /// <param name="curves">Each holds points that differ only in temperature, from cold to hot.</param>
    /// <param name="effort">How long a diagonalisation may take. The quick effort tries none for more than a dozen systems.</param>
    public static IReadOnlyList<IReadOnlyList<Verdict>> Curves(
        IReadOnlyList<IReadOnlyList<(RunSettings Settings, Averages? Averages)>> curves, Effort effort = Effort.Quick)
    {
        IGrouping<FermionSystem, double>[] systems =
            [.. curves.SelectMany(curve => curve).GroupBy(point => point.Settings.System, point => point.Settings.Temperature)];
        bool tooMany = effort == Effort.Quick && systems.Count(system => ReferenceSolver.IsCostly(system.Key)) > MostQuickSystems;
        Dictionary<(FermionSystem, double), Reference> references = Partitioner.Create(systems, loadBalance: true).AsParallel()
            .WithDegreeOfParallelism(Math.Min(Environment.ProcessorCount, MostSystemsAtOnce))
            .SelectMany(system =>
            {
                var solver = new ReferenceSolver(system.Key, tooMany && ReferenceSolver.IsCostly(system.Key) ? null : effort);
                return system.Distinct().Select(temperature => ((system.Key, temperature), solver.At(temperature)));
            })
            .ToDictionary();

        Verdict Assess((RunSettings Settings, Averages? Averages) point)
        {
            (RunSettings settings, Averages? averages) = point;
            Verdict verdict = new Comparer(settings, averages, references[(settings.System, settings.Temperature)]).Compare();
            return averages is null ? verdict : verdict with { Warnings = [.. new Doubts(settings, averages, verdict).All()] };
        }

        return
        [
            .. from curve in curves
               let verdicts = curve.Select(Assess).ToArray()
               select curve.All(point => point.Settings.Method.IsCorrelated) ? CaloricSlope.AddTo(verdicts) : verdicts,
        ];
    }
}
