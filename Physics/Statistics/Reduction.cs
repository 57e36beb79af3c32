using OrleansThermostat.Physics.Ensembles;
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
    private readonly Diagnostics _diagnostics = new(settings.Method);
    private List<BlockSums>? _cuttable = [];
    private ObservableLayout? _layout;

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

        Batch whole = Batch.Cut(replica.Sums, 1)[0];
        if (replica.Layout != (_layout ?? replica.Layout) || !whole.Sums.Concat(replica.Sums.SquaredDeviations).All(double.IsFinite))
        {
            throw new ArgumentException(
                "The replicas of a point must record the same observables, with finite sums.", nameof(replica));
        }

        _layout = replica.Layout;
        _wholeReplicas.Add(whole);
        _diagnostics.Add(replica);
        _cuttable = _wholeReplicas.Count <= MostReplicasToCut ? _cuttable : null;
        _cuttable?.Add(replica.Sums);
    }

    /// <summary>The averages over the replicas so far; null while none has a sample.</summary>
    public Averages? Result()
    {
        if (_layout is null)
        {
            return null;
        }

        Batching batching = ChooseBatches();
        var jackknife = new Jackknife(batching);
        Estimate Mean(int component) => jackknife.Of(component, mean => mean);
        Estimate energy = Mean(ObservableLayout.Energy);
        return new Averages
        {
            Occupations = [.. Enumerable.Range(ObservableLayout.FirstOccupation, _layout.Levels).Select(Mean)],
            Energy = energy,
            HeatCapacity = settings.Method.IsCanonical
                ? jackknife.Of(ObservableLayout.Energy, ObservableLayout.EnergySquared, HeatCapacity)
                : null,
            FermionTemperature = jackknife.Of(ObservableLayout.FermionExcitation, new IdealGas(settings.Fermions).Temperature),
            ThermometerTemperature = settings.Method.HasThermometer && settings.Thermometer.Packets > 0
                ? jackknife.Of(ObservableLayout.ThermometerExcitation, settings.Thermometer.Reading)
                : null,
            Positions = [.. Enumerable.Range(0, _layout.DensityPoints).Select(_layout.Position)],
            Density = [.. Enumerable.Range(_layout.FirstDensity, _layout.DensityPoints).Select(Mean)],
            Convergence = _diagnostics.Judge(energy, batching.DegreesOfFreedom),
        };
    }

    private double HeatCapacity(double energy, double energySquared) =>
        (energySquared - energy * energy) / (settings.Temperature * settings.Temperature);

    // Real-time dynamics remembers its start for longer than a run, so there only replicas are independent. It is cut
    // only where one replica holds nearly all the samples, and nothing else could give an error.
    private Batching ChooseBatches() =>
        _cuttable is not null && (settings.Method.IsCanonical || Batch.EffectiveNumber(_wholeReplicas) < Batching.FewestToCompare)
            ? Batching.Finest(_cuttable, _diagnostics.EnergyVariance)
            : new Batching(_wholeReplicas);
}
