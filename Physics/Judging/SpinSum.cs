using OrleansThermostat.Physics.Observables;
using OrleansThermostat.Physics.Statistics;
using static System.FormattableString;

namespace OrleansThermostat.Physics.Judging;

/// <summary>All spin sectors of one number of spin-½ fermions together, in oscillator units.</summary>
/// <param name="Energy">With the Zeeman energy, like the entropy and the free energy.</param>
/// <param name="FreeEnergy">−T ln Σ Z.</param>
/// <param name="Entropy">In k_B.</param>
/// <param name="Probabilities">Of each sector with its mirror image, from the least polarised on.</param>
/// <param name="ChemicalPotential">F(N) − F(N − 1); null without that neighbour.</param>
/// <param name="AdditionEnergy">F(N + 1) − 2F(N) + F(N − 1); null without both.</param>
/// <param name="Warnings">Those of the sectors that matter, and its own.</param>
internal sealed record SpinTotal(
    Quantity Energy, Quantity FreeEnergy, Quantity Entropy, IReadOnlyList<Quantity> Probabilities, Quantity? ChemicalPotential,
    Quantity? AdditionEnergy, IReadOnlyList<Warning> Warnings);

/// <summary>Sums points that differ only in their numbers of up and down spins.</summary>
/// <remarks>
/// Every result is a function of the sectors' E and F. Sectors are independent, so its error follows from moving one at a time,
/// along the two directions in which that sector's E and F scatter independently.
/// </remarks>
internal sealed class SpinSum
{
    private const double LeastProbability = 0.01;

    private readonly Dictionary<int, Sector[]> _sectors;
    private readonly double _temperature;
    private readonly double _zeeman;

    /// <param name="verdicts">Of all sectors of each number of fermions.</param>
    /// <param name="zeeman">g μ_B B.</param>
    public SpinSum(IReadOnlyList<Verdict> verdicts, double zeeman)
    {
        (_temperature, _zeeman) = (verdicts[0].Reference.Temperature, zeeman);
        _sectors = verdicts.Select(verdict => new Sector(verdict)).GroupBy(sector => sector.Verdict.Reference.System.Fermions)
            .ToDictionary(sectors => sectors.Key, sectors => sectors.OrderBy(sector => sector.Spin).ToArray());
        _sectors[0] = [];
    }

    private delegate (double Energy, double FreeEnergy) Values(Sector sector);

    public SpinTotal Of(int fermions)
    {
        Quantity? Combined(params (int Fermions, int Factor)[] terms) => terms.All(term => _sectors.ContainsKey(term.Fermions))
            ? Evaluate(terms.Select(term => term.Fermions), values => terms.Sum(term => term.Factor * FreeEnergy(term.Fermions, values)))
            : null;

        Sector[] sectors = _sectors[fermions];
        Quantity[] probabilities = [.. sectors.Select(sector => Evaluate([fermions], values => Probability(fermions, sector, values)))];
        IEnumerable<Warning> inherited =
            from entry in sectors.Zip(probabilities)
            where !(entry.Second.Measured?.Mean <= LeastProbability)
            from warning in entry.First.Verdict.Warnings
            select warning with { Message = $"Sector {entry.First}: {warning.Message}" };
        return new(
            Evaluate([fermions], values => Energy(fermions, values)), Combined((fermions, 1))!.Value,
            Evaluate([fermions], values => (Energy(fermions, values) - FreeEnergy(fermions, values)) / _temperature), probabilities,
            Combined((fermions, 1), (fermions - 1, -1)), Combined((fermions + 1, 1), (fermions, -2), (fermions - 1, 1)),
            [.. inherited, .. sectors.Zip(sectors.Skip(1), Disorder).OfType<Warning>()]);
    }

    // Every multiplet of a sector is also in each less polarised one.
    private static Warning? Disorder(Sector less, Sector more) =>
        (less.FreeEnergy.Measured, more.FreeEnergy.Measured) is ({ Error: { } first } wider, { Error: { } second } narrower)
        && (wider.Mean - narrower.Mean) / double.Hypot(first, second) is > 3 and var bars
            ? new(WarningKind.SpinOrder,
                Invariant(
                    $"The sector {less} has a higher free energy than {more}, by {bars:F1} error bars, although it holds all of that ")
                + "one's multiplets. So the method's bias exceeds its noise there, and the totals are off by about that difference.")
            : null;

    // A sector and its mirror image weigh 2 cosh(g μ_B B S_z/T) together.
    private double WithSpin(Sector sector, Values values)
    {
        double split = Math.Abs(_zeeman) * sector.Spin;
        return values(sector)
            .FreeEnergy - (sector.Spin == 0 ? 0 : split + _temperature * Math.Log(1 + Math.Exp(-2 * split / _temperature)));
    }

    private double FreeEnergy(int fermions, Values values)
    {
        double[] each = Array.ConvertAll(_sectors[fermions], sector => WithSpin(sector, values));
        double lowest = each.DefaultIfEmpty().Min();
        return fermions == 0 ? 0 : lowest - _temperature * Math.Log(each.Sum(free => Math.Exp((lowest - free) / _temperature)));
    }

    private double Probability(int fermions, Sector sector, Values values) =>
        Math.Exp((FreeEnergy(fermions, values) - WithSpin(sector, values)) / _temperature);

    private double Energy(int fermions, Values values) => _sectors[fermions].Sum(sector => Probability(fermions, sector, values)
        * (values(sector).Energy - _zeeman * sector.Spin * Math.Tanh(_zeeman * sector.Spin / _temperature)));

    private Quantity Evaluate(IEnumerable<int> fermions, Func<Values, double> function)
    {
        Sector[] sectors = [.. fermions.SelectMany(count => _sectors[count])];
        double? From(Func<Sector, Quantity, double?> value) =>
            sectors.All(sector => value(sector, sector.Energy) + value(sector, sector.FreeEnergy) is not null)
                ? function(sector => (value(sector, sector.Energy)!.Value, value(sector, sector.FreeEnergy)!.Value))
                : null;
        double Moved(Sector moved, (double Energy, double FreeEnergy) by, int sign) => function(sector => (
            sector.Energy.Measured!.Value.Mean + (sector == moved ? sign * by.Energy : 0),
            sector.FreeEnergy.Measured!.Value.Mean + (sector == moved ? sign * by.FreeEnergy : 0)));
        double? Error() => sectors.All(sector => sector.Scatter(_temperature) is not null) && Math.Sqrt(sectors.Sum(sector =>
            sector.Scatter(_temperature)!.Sum(by => Math.Pow((Moved(sector, by, 1) - Moved(sector, by, -1)) / 2, 2)))) is > 0 and var error
                ? error
                : null;

        return new(
            From((_, quantity) => quantity.Measured?.Mean) is { } mean ? new Estimate(mean, Error()) : null,
            From((_, quantity) => quantity.Ideal),
            From((sector, quantity) => sector.Verdict.Reference.System.IsFree ? quantity.Ideal : quantity.Exact), Distance: null);
    }

    private sealed class Sector(Verdict verdict)
    {
        public Verdict Verdict => verdict;

        /// <summary>|S_z|.</summary>
        public double Spin { get; } = verdict.Reference.System is var system ? system.Species.Max() - system.Fermions / 2.0 : 0;

        public Quantity Energy { get; } = verdict.Energy;

        public Quantity FreeEnergy { get; } = verdict.Find(Observable.FreeEnergy)?.Values[0] ?? default;

        /// <summary>Two independent standard deviations of (E, F). The error of TS = E − F gives their covariance.</summary>
        public (double Energy, double FreeEnergy)[]? Scatter(double temperature)
        {
            if (FreeEnergy.Measured?.Error is not { } ofFree)
            {
                return null;
            }

            double ofEnergy = Energy.Measured?.Error ?? 0,
            ofHeat = temperature * verdict.Find(Observable.Entropy)!.Values[0].Measured?.Error ?? 0;
            double along = Math.Clamp((ofEnergy * ofEnergy + ofFree * ofFree - ofHeat * ofHeat) / (2 * ofFree), -ofEnergy, ofEnergy);
            return [(along, ofFree), (Math.Sqrt(ofEnergy * ofEnergy - along * along), 0)];
        }

        public override string ToString() => string.Join('+', verdict.Reference.System.Species);
    }
}
