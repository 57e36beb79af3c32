using System.Runtime.CompilerServices;
using OrleansThermostat.Physics.Sampling;
using OrleansThermostat.Physics.Systems;
using OrleansThermostat.Physics.Vectors;

namespace OrleansThermostat.Physics.Walks;

/// <summary>A walk under the plain guide.</summary>
internal sealed unsafe class PlainPopulation<T, TSpace> : Workspace, IPopulation
    where T : unmanaged, ILanes<T>
    where TSpace : struct, ISpace
{
    private readonly LangevinStep<T, TSpace> _step;
    private readonly double _time;

    // The numbers of one walker. A pair is a first walker, followed by its partner.
    private readonly int _stride;
    private readonly WeightedWalkers<T> _pairs;
    private readonly RandomLanes<T>* _noise;
    private RandomStream _random;
    private int _steps;

    public PlainPopulation(LangevinStep<T, TSpace> step, int pairs, double time)
    {
        (_step, _time, _stride) = (step, time, step.Coordinates + 1);
        _pairs = new WeightedWalkers<T>(pairs, 2 * _stride);
        _noise = New<RandomLanes<T>>(2 * _pairs.Groups);
    }

    public double LogWeight => _pairs.LogWeight;

    public void Start(Configurations drawn, RandomStream random, int steps)
    {
        _pairs.Start(drawn);
        for (int partner = 0; partner < 2; partner++)
        {
            for (int group = 0; group < _pairs.Groups; group++)
            {
                T* walker = _pairs.Group(group) + partner * _stride;
                new Span<T>(_pairs.Group(group), _step.Coordinates).CopyTo(new Span<T>(walker, _step.Coordinates));
                _noise[2 * group + partner] = RandomLanes<T>.From(ref random);
                _step.Start(walker);
            }
        }

        (_random, _steps) = (random, steps);
    }

    [MethodImpl(Jit.Loop)]
    public void Step(int stepsLeft, bool guideIsNew)
    {
        var share = JastrowShare.At(stepsLeft, _steps, _time);
        for (int group = 0; group < _pairs.Groups; group++)
        {
            T* walkers = _pairs.Group(group);
            T first = _step.Take(walkers, ref _noise[2 * group], share);
            ((T*)_pairs.Weights)[group] *= first * _step.Take(walkers + _stride, ref _noise[2 * group + 1], share);
        }

        _pairs.Normalise(ref _random);
    }

    public WalkedState Finish(Configurations drawn)
    {
        _pairs.Weigh(drawn, Math.Exp(WalkWeight.Bounded(LogWeight)));
        return new(drawn, LogWeight);
    }
}
