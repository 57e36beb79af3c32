using OrleansThermostat.Physics.Systems;

namespace OrleansThermostat.Physics.Judging;

/// <summary>The spin sectors of one number of fermions at T = 0, ranked by their energies with the Zeeman energy.</summary>
/// <remarks>A multiplet has one energy in all its sectors. Walks tie them only within their bias, which sets the margins.</remarks>
internal sealed class GroundSectors
{
    // These two are in ħω.
    private const double Tied = 0.03;
    private const double Near = 0.06;

    // A sector is also near within this many errors.
    private const double ErrorsByChance = 3;

    private readonly SectorResults[] _sectors;

    // How far each lies above the lowest; null unless all have an energy.
    private readonly double[]? _heights;
    private readonly double _errorOfLowest;

    /// <param name="sectors">From the least polarised on.</param>
    /// <param name="zeemanEnergy">g μ_B B.</param>
    public GroundSectors(SectorResults[] sectors, double zeemanEnergy)
    {
        _sectors = sectors;
        bool isMeasured = sectors.Any(sector => sector.Measured is not null);
        double? EnergyOf(SectorResults sector) => (isMeasured ? sector.Measured : sector.Exact)?.Energy;
        double?[] energies = Array.ConvertAll(sectors, sector => EnergyOf(sector) - Math.Abs(zeemanEnergy) * sector.Spin);
        if (!energies.Contains(null))
        {
            _heights = Array.ConvertAll(energies, energy => (energy - energies.Min())!.Value);
            _errorOfLowest = ErrorOf(Array.IndexOf(_heights, 0));
        }
    }

    /// <summary>The highest S_z that ties with the lowest energy; null if another spin may be lower.</summary>
    /// <remarks>
    /// A tie is one multiplet only among sectors that fill the same shells. Otherwise it is a crossing of two levels, as of the doublet and
    /// the quartet of three electrons near λ = 4, and no walk can tell which is lower.
    /// </remarks>
    public double? Spin
    {
        get
        {
            if (_heights is null)
            {
                return null;
            }

            int chosen = Array.FindLastIndex(_heights, height => height <= Tied);
            bool FillsOtherShells(int sector) => Math.Abs(ShellEnergy(sector) - ShellEnergy(chosen)) > Tied;
            bool IsRival(int sector) => MayBeLowest(sector) && (sector > chosen || FillsOtherShells(sector));
            bool lacksNext = chosen == _sectors.Length - 1 && SpinSectors.HasMoreThan(_sectors[0].Fermions, _sectors.Length);
            return lacksNext || Enumerable.Range(0, _sectors.Length).Any(IsRival) ? null : _sectors[chosen].Spin;
        }
    }

    /// <summary>True also while some sector has no energy.</summary>
    public bool MayBeLowest(int sector) =>
        _heights is null || _heights[sector] <= Math.Max(Near, ErrorsByChance * double.Hypot(ErrorOf(sector), _errorOfLowest));

    private double ErrorOf(int sector) => _sectors[sector].Verdict.Energy.Measured?.Error ?? 0;

    private double ShellEnergy(int sector) => _sectors[sector].Verdict.Reference.Ideal.GroundEnergy;
}
