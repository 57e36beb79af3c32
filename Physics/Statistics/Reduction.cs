using OrleansThermostat.Physics.Methods;
using OrleansThermostat.Physics.Observables;
using OrleansThermostat.Physics.Runs;
using OrleansThermostat.Physics.Thermostats;

namespace OrleansThermostat.Physics.Statistics;

/// <summary>
/// Averages the replicas of one point, with error bars. Every sample counts alike, so replicas may differ in length.
/// </summary>
/// <param name="settings">The settings of any of the replicas.</param>
public sealed class Reduction(RunSettings settings)
{
    // More replicas give enough degrees of freedom uncut, and their blocks need not be kept.
    private const int MostReplicasToCut = 64;

    private readonly List<Batch> _wholeReplicas = [];
    private readonly Diagnostics _diagnostics = new();
    private readonly ReplicaCheck _check = new(settings);
    private List<BlockSums>? _cuttable = [];

    private ShotReservoir? _shots;

    // Σx² of each component, over all samples.
    private double[] _squares = [];

    // Where every replica is the same run: the longest of them, and how many there were.
    private RunRecord? _longestCopy;
    private int _copies;

    /// <summary>The averages over these replicas; null while none has a sample.</summary>
    public static Averages? Of(RunSettings settings, IReadOnlyList<RunRecord> replicas)
    {
        var reduction = new Reduction(settings);
        foreach (RunRecord replica in replicas)
        {
            reduction.Add(replica);
        }

        return reduction.Result();
    }

    /// <summary>
    /// Takes in the next replica. The same order gives the same bits; many replicas take one sample's memory each.
    /// </summary>
    /// <exception cref="ArgumentException">
    /// The record is of another point, which the message names; or its seed has been added before; or its sums are not finite.
    /// </exception>
    public void Add(RunRecord replica)
    {
        if (replica.Sums.Count == 0)
        {
            return;
        }

        Batch whole = Batch.Cut(replica.Sums, 1)[0];
        string? refusal = whole.Sums.Concat(replica.Sums.SquaredDeviations).All(double.IsFinite)
            ? _check.Admit(replica)
            : "The replicas of a point must have finite sums.";
        if (refusal is not null)
        {
            throw new ArgumentException(refusal, nameof(replica));
        }

        if (settings.Method.IgnoresSeed(settings))
        {
            _copies++;
            _longestCopy = _longestCopy?.Sums.Count >= replica.Sums.Count ? _longestCopy : replica;
            return;
        }

        Include(replica, whole);
    }

    /// <summary>The averages over the replicas so far; null while none has a sample.</summary>
    public Averages? Result()
    {
        if (_check.Plan is not { } plan)
        {
            return null;
        }

        return _longestCopy is null ? Average(plan) : AverageOneCopy(_longestCopy, plan);
    }

    private void Include(RunRecord replica, Batch whole)
    {
        _wholeReplicas.Add(whole);
        IEnumerable<double> squares = whole.Sums.Zip(replica.Sums.SquaredDeviations, (sum, rest) => sum * sum / whole.Count + rest);
        _squares = _wholeReplicas.Count == 1 ? [.. squares] : [.. squares.Zip(_squares, (own, earlier) => own + earlier)];
        _diagnostics.Add(replica.Sums, replica.Length);
        _cuttable = _wholeReplicas.Count <= MostReplicasToCut ? _cuttable : null;
        _cuttable?.Add(replica.Sums);
        if (replica.Shots is { } shots)
        {
            (_shots ??= new(settings)).Pool(shots);
        }
    }

    private Averages AverageOneCopy(RunRecord copy, RunPlan plan)
    {
        var single = new Reduction(settings);
        single.Include(copy, Batch.Cut(copy.Sums, 1)[0]);
        Averages averages = single.Average(plan);
        string warning = $"The {_copies} replicas are one run, because [start] leaves nothing to chance, and are analysed as one. "
            + $"Remove start.fermions for independent replicas, or set replicas = 1. {averages.Convergence.Warning}";
        return _copies == 1 ? averages : averages with { Convergence = averages.Convergence with { Warning = warning.TrimEnd() } };
    }

    private Averages Average(RunPlan plan)
    {
        Method method = settings.Method;
        Batching batching = _cuttable is not null && method.MayCut(_wholeReplicas)
            ? Batching.Finest(_cuttable, _diagnostics.EnergyVariance)
            : new Batching(_wholeReplicas);
        PlacedObservable[] observables = plan.PlacedObservables();
        var jackknife = new Jackknife(batching, observables[^1].End);
        var measured = new OrderedDictionary<string, Measurement>();
        RunSettings resolved = plan.Settings with { BurnIn = settings.BurnIn ?? plan.Settings.BurnIn };
        Convergence convergence = _diagnostics.Judge(
            new Means(jackknife, 0)[Batch.Energy], batching.DegreesOfFreedom, method.Length.Key,
            mixing => method.WhyNotConverged(mixing, resolved));

        // (Σx)²/Σx² is the number of samples that make up a sum. What a tenth of them share is not rare, however long their memory.
        double fewest = Math.Min(plan.Grids.FewestReaching * (convergence.AutocorrelationTime ?? 1), 0.1 * convergence.Samples);
        bool IsReached(int component) => Math.Pow(jackknife.Sum(component), 2) >= fewest * _squares[component];
        foreach ((IObservable observable, int first) in observables.OrderBy(placed => placed.Observable.Amends))
        {
            var means = new Means(jackknife, first) { Results = measured, IsReached = IsReached };
            convergence = observable.Judge(means, convergence);
            foreach (Measurement measurement in observable.Report(means).ToArray())
            {
                measured[measurement.Name] = measurement;
            }
        }

        Estimate? Number(string name) => measured.GetValueOrDefault(name)?.Values[0];
        Measurement? density = plan.Gives(Observable.Density) ? measured[Observable.Density] : null;
        return new Averages
        {
            Measurements = [.. measured.Values],
            Convergence = convergence,
            Occupations = plan.Gives(Observable.Occupations) ? measured[Observable.Occupations].Values : [],
            Energy = measured[Observable.Energy].Values[0],
            HeatCapacity = Number(Observable.HeatCapacity),
            FermionTemperature = Number(Observable.FermionTemperature) ?? default,
            ThermometerTemperature = Number(Observable.ThermometerTemperature),
            Positions = density?.Axes[0].Values ?? [],
            Density = density?.Values ?? [],
            Shots = _shots?.ToShots(),
        };
    }
}
