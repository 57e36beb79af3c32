using OrleansThermostat.Physics.Ensembles;
using OrleansThermostat.Physics.Ensembles.FewBody;
using OrleansThermostat.Physics.Observables;
using OrleansThermostat.Physics.Statistics;
using OrleansThermostat.Physics.Systems;

namespace OrleansThermostat.Physics.Judging;

/// <summary>Combines the spin sectors of spin-½ fermions into a total for each number N of them, with error bars.</summary>
/// <remarks>
/// A sector has fixed numbers of up and down spins, and is simulated by itself. <see cref="SpinEnsemble"/> gives the totals from the
/// sectors' energies and free energies. This class evaluates those formulas three times: for the measured values, for the ideal gas,
/// and for the exact values. It also takes the differences between neighbouring N, which is what a transport experiment measures.
/// </remarks>
internal sealed class SpinSum
{
    // At T = 0 a total is its lowest sector. A whole error would shift a tied one past it, so only this share is taken, and scaled up.
    private const double ShareAtZero = 1e-4;

    // For each N, these are its sectors by rising |S_z|. Each stands for its mirror image, with −S_z, too.
    private readonly Dictionary<int, SectorResults[]> _sectors;
    private readonly double _temperature;
    private readonly SpinFamily _family;

    /// <param name="verdicts">Those of every sector of each N that is wanted, all in one trap and at one temperature.</param>
    /// <param name="family">What they have in common.</param>
    public SpinSum(IReadOnlyList<Verdict> verdicts, SpinFamily family)
    {
        (_temperature, _family) = (verdicts[0].Reference.Temperature, family);
        _sectors = verdicts.Select(verdict => new SectorResults(verdict))
            .OrderBy(sector => sector.Spin)
            .GroupBy(sector => sector.Fermions)
            .ToDictionary(sectors => sectors.Key, sectors => sectors.ToArray());

        // The empty trap needs no simulation, so that N = 1 has a chemical potential.
        _sectors[0] = [];
    }

    /// <summary>A total for each N that was given, from the smallest on.</summary>
    public IEnumerable<SpinTotal> Totals() => _sectors.Keys.Where(fermions => fermions > 0).Order().Select(TotalOf);

    private SpinTotal TotalOf(int fermions)
    {
        SectorResults[] sectors = _sectors[fermions];
        List<string> leftOut = [];
        Quantity IfAcceptable(string name, Quantity value)
        {
            bool isTooOpen = value is { Exact: { } exact, Truncation: { } error } && !new Truncated(exact, error).IsAcceptable;
            leftOut.AddRange(isTooOpen ? [name] : []);
            return isTooOpen ? value with { Exact = null } : value;
        }

        Quantity[] probabilities = [.. ProbabilitiesOf(fermions).Select(value => IfAcceptable(Observable.Probability, value))];
        Trap trap = sectors[0].Verdict.Reference.System.Trap;
        var exactGround = GroundStateLabels.Of([.. sectors.Select(sector => sector.Verdict.Reference)], _family.ZeemanEnergy);
        bool wasWalked = sectors.Any(sector => sector is { Measured: not null, Verdict.Reference.System.IsFree: false });
        double? WalkedSpin() => wasWalked || fermions == 1 ? new GroundSectors(sectors, _family.ZeemanEnergy).Spin : null;
        var total = new SpinTotal(_family)
        {
            Fermions = fermions,
            Temperature = _temperature,
            Sectors = [.. sectors.Zip(probabilities, (sector, probability) => new SpinSector(sector.Verdict, sector.Spin, probability))],
            Energy = Evaluate(sectors, states => EnsembleOf(fermions, states).Energy),
            FreeEnergy = Evaluate(sectors, states => FreeEnergyOf(fermions, states)),
            Entropy = _temperature > 0
                ? IfAcceptable(Observable.Entropy, Evaluate(sectors, states => EnsembleOf(fermions, states).Entropy))
                : default,
            ChemicalPotential = ChemicalPotentialOf(fermions),
            AdditionEnergy = AdditionEnergyOf(fermions),
            Magnetisation = trap.HasField
                ? IfAcceptable(
                    Observable.Magnetisation, Evaluate(sectors, states => EnsembleOf(fermions, states).Magnetisation(2 * trap.Larmor)))
                : null,
            GroundState = exactGround,
            Spin = _temperature > 0 ? null : exactGround?.Spin ?? WalkedSpin(),
            WhyNotExact = Truncated.WhyLeftOut(leftOut.Distinct()),
        };
        total.Warnings = SpinWarnings.OfTotal(total, WarningsOf);
        return total;
    }

    private Quantity[] ProbabilitiesOf(int fermions)
    {
        SectorResults[] sectors = _sectors[fermions];
        Quantity Of(int sector) => Evaluate(sectors, states => EnsembleOf(fermions, states).Probability(sector));
        return [.. sectors.Select((_, index) => _temperature > 0 ? Of(index) : default)];
    }

    /// <summary>μ(N) = F(N) − F(N − 1); null unless both were given.</summary>
    private Quantity? ChemicalPotentialOf(int n) => SectorsOf(n, n - 1) is { } sectors
        ? Evaluate(sectors, states => FreeEnergyOf(n, states) - FreeEnergyOf(n - 1, states))
        : null;

    /// <summary>μ(N + 1) − μ(N) = F(N + 1) − 2F(N) + F(N − 1); null unless all three were given.</summary>
    private Quantity? AdditionEnergyOf(int n) => SectorsOf(n + 1, n, n - 1) is { } sectors
        ? Evaluate(sectors, states => FreeEnergyOf(n + 1, states) - 2 * FreeEnergyOf(n, states) + FreeEnergyOf(n - 1, states))
        : null;

    private Warning[] WarningsOf(int fermions) =>
        SectorsOf(fermions) is not [_, ..] sectors ? []
        : _temperature > 0 ? SpinWarnings.OfSectors(sectors, ProbabilitiesOf(fermions))
        : SpinWarnings.OfSectors(sectors, new GroundSectors(sectors, _family.ZeemanEnergy));

    private SectorResults[]? SectorsOf(params int[] numbers) =>
        numbers.All(_sectors.ContainsKey) ? [.. numbers.SelectMany(fermions => _sectors[fermions])] : null;

    private double FreeEnergyOf(int fermions, SectorState[] states) =>
        _temperature > 0 ? EnsembleOf(fermions, states).FreeEnergy : EnsembleOf(fermions, states).Energy;

    private SpinEnsemble EnsembleOf(int fermions, SectorState[] states) =>
        new([.. states.Where(state => state.Fermions == fermions)], Math.Max(_temperature, FewFermions.Frozen), _family.ZeemanEnergy);

    /// <summary>A formula's measured, ideal and exact value. Each is null unless every sector has such values.</summary>
    /// <remarks>A total gets no distance from its exact value in error bars. Its sectors are judged that way, one by one.</remarks>
    /// <param name="sectors">Those that the formula depends on.</param>
    /// <param name="formula">Takes one state for each of them, in their order.</param>
    private Quantity Evaluate(SectorResults[] sectors, Func<SectorState[], double> formula)
    {
        SectorState[]? measured = AllOrNull(sectors.Select(sector => sector.Measured));
        SectorState[]? ideal = AllOrNull(sectors.Select(sector => sector.Ideal));
        SectorState[]? exact = AllOrNull(sectors.Select(sector => sector.Exact));
        return new Quantity(
            Measured: measured is null ? null : new Estimate(formula(measured), ErrorOf(formula, sectors, measured)),
            Ideal: ideal is null ? null : formula(ideal),
            Exact: exact is null ? null : formula(exact),
            Distance: null)
        {
            Bias = measured is null ? null : BiasOf(formula, sectors, measured),
            Truncation = exact is null ? null : TruncationOf(formula, sectors, exact),
        };
    }

    /// <summary>The error of a formula's exact value; null where it rests on closed forms alone. Truncations do not cancel.</summary>
    private double? TruncationOf(Func<SectorState[], double> formula, SectorResults[] sectors, SectorState[] exact)
    {
        double[] changes =
        [
            .. from sector in Enumerable.Range(0, sectors.Length)
               from shift in sectors[sector].ShiftsByTruncation()
               select Change(formula, exact, sector, shift),
        ];
        return changes.Length > 0 ? changes.Sum(Math.Abs) : null;
    }

    /// <summary>The standard error of a formula; null where a sector has none, or where the formula does not scatter at all.</summary>
    /// <remarks>
    /// The sectors have independent runs, and each one's noise is a few independent shifts of its averages. So the variance is the sum of
    /// the squared changes that the shifts cause one at a time, each taken as a central difference. No estimate in the outputs has an
    /// error of 0, which would read as a measured one: the probability 1 of a lone sector simply has none.
    /// </remarks>
    private double? ErrorOf(Func<SectorState[], double> formula, SectorResults[] sectors, SectorState[] measured)
    {
        double variance = 0;
        for (int sector = 0; sector < sectors.Length; sector++)
        {
            if (sectors[sector].IndependentShifts() is not { } shifts)
            {
                return null;
            }

            variance += shifts.Sum(shift => Math.Pow(Change(formula, measured, sector, shift), 2));
        }

        return variance > 0 ? Math.Sqrt(variance) : null;
    }

    /// <summary>The bias of a formula; null where no sector's moves it. Their signs are unknown, so they add as errors do.</summary>
    private double? BiasOf(Func<SectorState[], double> formula, SectorResults[] sectors, SectorState[] measured)
    {
        double LargestChange(SectorResults results, int sector) =>
            results.ShiftsByBias().Select(shift => Math.Abs(Change(formula, measured, sector, shift))).Append(0).Max();

        double squares = sectors.Select(LargestChange).Sum(change => change * change);
        return squares > 0 ? Math.Sqrt(squares) : null;
    }

    private double Change(Func<SectorState[], double> formula, SectorState[] unshifted, int sector, SectorShift shift)
    {
        double share = _temperature > 0 ? 1 : ShareAtZero;
        double Shifted(int sign)
        {
            SectorState[] states = [.. unshifted];
            states[sector] = shift.AppliedTo(states[sector], sign * share);
            return formula(states);
        }

        return (Shifted(+1) - Shifted(-1)) / (2 * share);
    }

    private static SectorState[]? AllOrNull(IEnumerable<SectorState?> states)
    {
        SectorState?[] all = [.. states];
        return all.Contains(null) ? null : [.. all.OfType<SectorState>()];
    }
}
