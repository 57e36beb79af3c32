using System.Runtime.CompilerServices;
using OrleansThermostat.Physics.Sampling;
using OrleansThermostat.Physics.Systems;
using OrleansThermostat.Physics.Vectors;

namespace OrleansThermostat.Physics.Walks;

/// <summary>The pairs of walkers of one walk. Both of a pair start at one position, so the product of their weights estimates f².</summary>
internal interface IPopulation
{
    /// <summary>ln R so far: the sum over the steps of ln of the mean weight.</summary>
    double LogWeight { get; }

    void Start(Configurations positions, RandomStream random);

    /// <summary>Takes every walker one step back, under the guide as it now is.</summary>
    void Step(JastrowShare share);

    /// <summary>Gives each starting position its descendants' weight, scaled to a mean of <paramref name="mean"/>.</summary>
    void Weigh(Configurations positions, double mean);
}

/// <inheritdoc cref="IPopulation"/>
internal sealed unsafe class Population<T, TSpace> : Workspace, IPopulation
    where T : unmanaged, ILanes<T>
    where TSpace : struct, ISpace
{
    private const double FewestEffective = 0.7;

    private readonly LangevinStep<T, TSpace> _step;
    private readonly int _pairs;

    // The vectors of one group of walkers. A group of first walkers is followed by the group of their partners.
    private readonly int _stride;
    private readonly RandomLanes<T>* _noise;
    private readonly double* _weights;
    private T* _walkers;
    private T* _spare;
    private int[] _origins;
    private int[] _spareOrigins;
    private RandomStream _random;

    public Population(LangevinStep<T, TSpace> step, int pairs)
    {
        (_step, _pairs, _stride) = (step, pairs, step.Coordinates + 1);
        _walkers = New<T>(2 * _stride * Groups);
        _spare = New<T>(2 * _stride * Groups);
        _noise = New<RandomLanes<T>>(2 * Groups);
        _weights = New<double>(pairs);
        (_origins, _spareOrigins) = (new int[pairs], new int[pairs]);
    }

    public double LogWeight { get; private set; }

    private int Groups => _pairs / T.Count;

    public void Start(Configurations positions, RandomStream random)
    {
        LogWeight = 0;
        for (int pair = 0; pair < _pairs; pair++)
        {
            (_origins[pair], _weights[pair]) = (pair, 1);
            Span<double> position = positions[pair];
            double* lane = Lane(_walkers, pair);
            for (int at = 0; at < position.Length; at++)
            {
                lane[at * T.Count] = lane[(_stride + at) * T.Count] = position[at];
            }
        }

        for (int partner = 0; partner < 2; partner++)
        {
            for (int group = partner; group < 2 * Groups; group += 2)
            {
                _noise[group] = RandomLanes<T>.From(ref random);
                _step.Start(_walkers + group * _stride);
            }
        }

        _random = random;
    }

    [MethodImpl(Jit.Loop)]
    public void Step(JastrowShare share)
    {
        for (int group = 0; group < Groups; group++)
        {
            T* walkers = _walkers + 2 * group * _stride;
            T first = _step.Take(walkers, ref _noise[2 * group], share);
            ((T*)_weights)[group] *= first * _step.Take(walkers + _stride, ref _noise[2 * group + 1], share);
        }

        // Summed pair by pair, so that the vectors' width leaves no trace.
        double sum = 0, squares = 0;
        for (int pair = 0; pair < _pairs; pair++)
        {
            sum += _weights[pair];
            squares += _weights[pair] * _weights[pair];
        }

        LogWeight += Math.Log(sum / _pairs);
        for (int group = 0; group < Groups; group++)
        {
            ((T*)_weights)[group] *= sum > 0 ? _pairs / sum : 0;
        }

        if (sum * sum < FewestEffective * _pairs * squares)
        {
            Resample();
        }
    }

    public void Weigh(Configurations positions, double mean)
    {
        Array.Clear(positions.Weights);
        for (int pair = 0; pair < _pairs; pair++)
        {
            positions.Weights[_origins[pair]] += mean * _weights[pair];
        }
    }

    [MethodImpl(Jit.Inline)]
    private double* Lane(T* walkers, int pair) => (double*)(walkers + pair / T.Count * 2 * _stride) + pair % T.Count;

    // Systematic resampling: a comb with one random offset, laid over the summed weights.
    [MethodImpl(Jit.Loop)]
    private void Resample()
    {
        double offset = _random.Uniform(), edge = _weights[0];
        for (int pair = 0, parent = 0; pair < _pairs; pair++)
        {
            while (pair + offset > edge && parent < _pairs - 1)
            {
                edge += _weights[++parent];
            }

            _spareOrigins[pair] = _origins[parent];
            double* from = Lane(_walkers, parent), to = Lane(_spare, pair);
            for (int at = 0; at < 2 * _stride * T.Count; at += T.Count)
            {
                to[at] = from[at];
            }
        }

        new Span<double>(_weights, _pairs).Fill(1);
        (_origins, _spareOrigins) = (_spareOrigins, _origins);
        T* old = _walkers;
        _walkers = _spare;
        _spare = old;
    }
}
