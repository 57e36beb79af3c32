using OrleansThermostat.Physics.Ensembles;
using OrleansThermostat.Physics.Runs;
using OrleansThermostat.Physics.Statistics;

namespace OrleansThermostat.Physics.Judging;

/// <summary>Sets averages beside their references, and finds what speaks against them.</summary>
public static class Judge
{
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
        Verdict[] verdicts = Analysis.Of(
            [.. curves.SelectMany((curve, index) => curve.Select(point => new AnalysedPoint(point.Settings, point.Averages, index)))],
            effort);
        int next = 0;
        return [.. curves.Select(curve => verdicts[next..(next += curve.Count)])];
    }
}
