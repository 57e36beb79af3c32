using OrleansThermostat.Physics.Ensembles;
using OrleansThermostat.Physics.Runs;
using OrleansThermostat.Physics.Statistics;
using OrleansThermostat.Physics.Systems;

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
            new(effort)).Verdicts;
        int next = 0;
        return [.. curves.Select(curve => verdicts[next..(next += curve.Count)])];
    }

    /// <summary>Sums spin sectors into a total for each number of spin-½ fermions, with its chemical potential.</summary>
    /// <param name="sectors">
    /// Every sector of each number, such as 2+2, 3+1 and 4, with its free energy and from seeds of its own. Sectors are summed where their
    /// traps, forces and temperatures are the same.
    /// </param>
    /// <param name="zeemanEnergy">g μ_B B in the systems' oscillator units.</param>
    /// <returns>By the number of fermions, and then in the order of the sectors.</returns>
    /// <exception cref="ArgumentException">A sector is missing or there twice, or has more than two species.</exception>
    public static IReadOnlyList<SpinTotal> Totals(IEnumerable<Verdict> sectors, double zeemanEnergy = 0)
    {
        ArgumentNullException.ThrowIfNull(sectors);
        if (!double.IsFinite(zeemanEnergy))
        {
            throw new ArgumentOutOfRangeException(nameof(zeemanEnergy), zeemanEnergy, "The Zeeman energy must be a finite number.");
        }

        SpinFamily FamilyOf(Reference sector) => new((sector.System with { Species = [] }, sector.Temperature), zeemanEnergy);
        Verdict[] all = [.. sectors];
        foreach (IGrouping<(SpinFamily, int Fermions), IReadOnlyList<int>> number in all.Select(sector => sector.Reference)
            .GroupBy(sector => (FamilyOf(sector), sector.System.Fermions), sector => sector.System.Species))
        {
            string given = Listed(number), needed = Listed(SpinSectors.Of(number.Key.Fermions));
            if (given != needed)
            {
                throw new ArgumentException(
                    $"A total of {number.Key.Fermions} fermions needs the sectors {needed}, but has {given}. "
                    + "Give each once, with the same trap, forces and temperature.",
                    nameof(sectors));
            }
        }

        return Analysis.Totals(all.Select(sector => (sector, FamilyOf(sector.Reference))));
    }

    private static string Listed(IEnumerable<IReadOnlyList<int>> sectors) =>
        string.Join(", ", sectors.OrderBy(species => species.Max()).Select(species => string.Join('+', species.OrderDescending())));
}
