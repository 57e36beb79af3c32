using OrleansThermostat.Physics.Observables;
using OrleansThermostat.Physics.Runs;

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
    private readonly Diagnostics _diagnostics = new(settings);
    private List<BlockSums>? _cuttable = [];
    private ObservableLayout? _layout;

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
    /// <exception cref="ArgumentException">The record is of another point, or its sums are not finite.</exception>
    public void Add(RunRecord replica)
    {
        if (replica.Sums.Count == 0)
        {
            return;
        }

        // A replica that an earlier version started lacks the later observables, and then so does the point.
        Batch whole = Batch.Cut(replica.Sums, 1)[0];
        ObservableLayout layout = _layout ?? replica.Layout;
        if (replica.Layout with { FurtherNumbers = layout.FurtherNumbers } != layout
            || !whole.Sums.Concat(replica.Sums.SquaredDeviations).All(double.IsFinite))
        {
            throw new ArgumentException(
                "The replicas of a point must record the same observables, with finite sums.", nameof(replica));
        }

        _layout = layout.Width <= replica.Layout.Width ? layout : replica.Layout;
        if (settings.IgnoresSeed)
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
        if (_layout is null)
        {
            return null;
        }

        return _longestCopy is null ? Average(_layout) : AverageOneCopy(_longestCopy, _layout);
    }

    private void Include(RunRecord replica, Batch whole)
    {
        _wholeReplicas.Add(whole);
        _diagnostics.Add(replica);
        _cuttable = _wholeReplicas.Count <= MostReplicasToCut ? _cuttable : null;
        _cuttable?.Add(replica.Sums);
    }

    private Averages AverageOneCopy(RunRecord copy, ObservableLayout layout)
    {
        var single = new Reduction(settings);
        single.Include(copy, Batch.Cut(copy.Sums, 1)[0]);
        Averages averages = single.Average(layout);
        string warning = $"The {_copies} replicas are one run, because [start] leaves nothing to chance, and are analysed as one. "
            + $"Remove start.fermions for independent replicas, or set replicas = 1. {averages.Convergence.Warning}";
        return _copies == 1 ? averages : averages with { Convergence = averages.Convergence with { Warning = warning.TrimEnd() } };
    }

    private Averages Average(ObservableLayout layout)
    {
        Batching batching = ChooseBatches();
        var jackknife = new Jackknife(batching, layout.Width);
        var measured = new OrderedDictionary<string, Measurement>();
        Convergence convergence = _diagnostics.Judge(new Means(jackknife, 0)[ObservableLayout.Energy], batching.DegreesOfFreedom);
        foreach ((IObservable observable, int first) in ObservableList.Recorded(settings, layout))
        {
            var means = new Means(jackknife, first);
            convergence = observable.Judge(means, convergence);
            foreach (Measurement measurement in observable.Report(means))
            {
                measured[measurement.Name] = measurement;
            }
        }

        Estimate? Number(string name) => measured.GetValueOrDefault(name)?.Values[0];
        return new Averages
        {
            Measurements = [.. measured.Values],
            Convergence = convergence,
            Occupations = measured["occupations"].Values,
            Energy = measured["energy"].Values[0],
            HeatCapacity = Number("heat_capacity"),
            FermionTemperature = Number("fermion_temperature") ?? default,
            ThermometerTemperature = Number("thermometer_temperature"),
            Positions = measured["density"].Axes[0].Values,
            Density = measured["density"].Values,
        };
    }

    // Real-time dynamics remembers its start for longer than a run, so there only replicas are independent. It is cut
    // only where one replica holds nearly all the samples, and nothing else could give an error.
    private Batching ChooseBatches() =>
        _cuttable is not null && (settings.Method.IsCanonical || Batch.EffectiveNumber(_wholeReplicas) < Batching.FewestToCompare)
            ? Batching.Finest(_cuttable, _diagnostics.EnergyVariance)
            : new Batching(_wholeReplicas);
}
