using System.Runtime.CompilerServices;
using OrleansThermostat.Physics.Plans;
using OrleansThermostat.Physics.Sampling;
using OrleansThermostat.Physics.Systems;
using OrleansThermostat.Physics.Vectors;

namespace OrleansThermostat.Physics.Walks;

/// <summary>A walk under the soft guide. Its positions are annealed from |Φ|² to |Φ exp U|² before they split into pairs.</summary>
/// <remarks>
/// For the occupations each walker gets a twin, which starts with one fermion elsewhere and takes the same random numbers.
/// </remarks>
internal sealed unsafe class SoftPopulation<T, TSpace> : Workspace, IPopulation
    where T : unmanaged, ILanes<T>
    where TSpace : struct, ISpace
{
    // Keeps a walker that has met an underflow from overflowing the weights.
    private const double LargestLogFactor = 100;

    private readonly SoftGuide<T, TSpace> _guide;
    private readonly SoftStep<T, TSpace> _step;
    private readonly PairTables _tables;
    private readonly SoftWalk _walk;
    private readonly int _twinSteps;
    private readonly WalkerPairs<T> _pairs;
    private readonly RandomLanes<T>* _noise;
    private readonly double* _clipped;
    private readonly ShellEstimator<T, TSpace>? _shells;
    private readonly Configurations? _annealed;
    private RandomStream _random;
    private int _steps;
    private int _annealedStages;
    private int _splitGroups;
    private int _chosen;

    /// <param name="guide">Shared with the sample's other walks.</param>
    /// <param name="tables">Likewise.</param>
    /// <param name="schedule">With its <see cref="WalkSchedule.Soft"/>.</param>
    /// <param name="measures">Whether it gives positions and occupations, besides its weight.</param>
    public SoftPopulation(SoftGuide<T, TSpace> guide, PairTables tables, WalkSchedule schedule, bool measures)
    {
        (_guide, _tables, _walk) = (guide, tables, schedule.Soft!);
        _step = new SoftStep<T, TSpace>(guide, schedule.Step);
        _twinSteps = measures ? (int)(_walk.TwinTime / schedule.Step + 1e-9) : 0;
        _pairs = new WalkerPairs<T>(schedule.Pairs, SoftWalkerPair<T>.Length(guide.Coordinates, hasTwins: measures));
        _noise = New<RandomLanes<T>>(_pairs.Groups);
        _clipped = New<double>(schedule.Pairs);
        _shells = measures ? new ShellEstimator<T, TSpace>(guide, _walk, schedule.Pairs) : null;
        _annealed = measures ? new Configurations(guide.Packets.Species, schedule.Pairs) : null;
    }

    public double LogWeight => _pairs.LogWeight;

    public double Clipped { get; private set; }

    public void Start(Configurations drawn, RandomStream random, int steps)
    {
        (_random, _steps, Clipped, _guide.Tables) = (random, steps, 0, _tables.At(steps));
        _pairs.Start(drawn);
        for (int group = 0; group < _pairs.Groups; group++)
        {
            _noise[group] = RandomLanes<T>.From(ref _random);
            SoftWalker<T> walker = PairsOf(group).Walker(0);
            *walker.Sign =
                _guide.Swapped is { } swapped ? T.Select(_noise[group].Uniform() > swapped.ChanceOfEven(walker.Positions), -1, 1) : 0;
            *walker.Age = 0;
            _step.Evaluate(walker, power: 0);
        }

        (_annealedStages, _splitGroups) = (0, 0);
    }

    public bool ContinueStart()
    {
        if (_annealedStages < _walk.Stages)
        {
            Anneal(++_annealedStages);
            return true;
        }

        if (_splitGroups == 0)
        {
            _pairs.MarkOrigins();
            _chosen = (int)(_random.Bits() % (ulong)(_guide.Coordinates / TSpace.Dimensions));
            _shells?.Prepare();
        }

        if (_splitGroups < _pairs.Groups)
        {
            Split(_splitGroups++, _chosen);
            return true;
        }

        for (int pair = 0; _annealed is not null && pair < _pairs.Pairs; pair++)
        {
            for (int at = 0; at < _guide.Coordinates; at++)
            {
                _annealed[pair][at] = _pairs.Lane(pair)[at * T.Count];
            }
        }

        return false;
    }

    [MethodImpl(Jit.Loop)]
    public void Step(int stepsLeft, bool guideIsNew)
    {
        guideIsNew |= _tables.At(stepsLeft) != _tables.At(stepsLeft + 1);
        _guide.Tables = _tables.At(stepsLeft);
        bool withTwins = _steps - stepsLeft < _twinSteps, isLast = stepsLeft == 1;
        for (int group = 0; group < _pairs.Groups; group++)
        {
            SoftWalkerPair<T> pair = PairsOf(group);
            T logFactor = default, clipped = default, ofTwins = default;
            for (int partner = 0; partner < 2; partner++)
            {
                _step.DrawNoise(ref _noise[group]);
                T own = _step.StepBack(pair.Walker(partner), guideIsNew, isLast, ref clipped);
                logFactor += own;
                if (withTwins)
                {
                    *pair.TwinExcess(partner) += _step.StepBack(pair.Twin(partner), guideIsNew, isLast, ref ofTwins) - own;
                }
            }

            Multiply(group, logFactor);
            ((T*)_clipped)[group] = clipped;
        }

        double weights = 0, lost = 0;
        for (int pair = 0; pair < _pairs.Pairs; pair++)
        {
            (weights, lost) = (weights + _pairs.Weights[pair], lost + _pairs.Weights[pair] * _clipped[pair]);
        }

        Clipped += weights > 0 ? lost / weights : 0;
        _pairs.Normalise(ref _random);
    }

    public WalkedState Finish(Configurations drawn)
    {
        _pairs.Weigh(_annealed!, Math.Exp(WalkWeight.Bounded(LogWeight)));
        _shells!.Clear();
        for (int pair = 0; pair < _pairs.Pairs; pair++)
        {
            double* excess = (double*)PairsOf(pair / T.Count).TwinExcess(0) + pair % T.Count;
            _shells.Add(pair, _pairs.Origins[pair], _pairs.Weights[pair], (Math.Exp(excess[0]) - 1) * (Math.Exp(excess[T.Count]) - 1));
        }

        return new(_annealed!, LogWeight) { Shells = _shells.Contents, UncorrectedShells = _walk.Moves == 0 ? _shells.Uncorrected : null };
    }

    [MethodImpl(Jit.Loop)]
    private void Anneal(int stage)
    {
        // About the longest move that is mostly accepted, in a packet of the first one's width.
        double time = 0.25 / _guide.Packets.Table[0].Alpha.Real / Math.Cbrt(_guide.Coordinates);
        for (int group = 0; group < _pairs.Groups; group++)
        {
            Multiply(group, 2.0 / _walk.Stages * PairsOf(group).Walker(0).Point->PairExponent);
        }

        _pairs.Normalise(ref _random, mayResample: _walk.Moves > 0);
        double power = (double)stage / _walk.Stages;
        for (int group = 0; _walk.Moves > 0 && group < _pairs.Groups; group++)
        {
            _step.Evaluate(PairsOf(group).Walker(0), power);
            for (int move = 0; move < _walk.Moves; move++)
            {
                _step.DrawNoise(ref _noise[group]);
                _step.Move(PairsOf(group).Walker(0), power, time);
            }
        }
    }

    private void Split(int group, int chosen)
    {
        SoftWalkerPair<T> pair = PairsOf(group);
        pair.Walker(0).CopyTo(pair.Walker(1));
        if (_shells is not null)
        {
            SoftWalker<T> twin = pair.Twin(0);
            pair.Walker(0).CopyTo(twin);
            _step.Evaluate(pair.Walker(0), power: 1);
            _shells.Measure(group, chosen, twin.Positions, ref _noise[group]);
            _step.Evaluate(twin, power: 1);
            twin.CopyTo(pair.Twin(1));
            *pair.TwinExcess(0) = *pair.TwinExcess(1) = default;
        }
    }

    [MethodImpl(Jit.Inline)]
    private SoftWalkerPair<T> PairsOf(int group) => new(_pairs.Group(group), _guide.Coordinates);

    // A walker at which the determinant has underflowed has no weight.
    [MethodImpl(Jit.Loop)]
    private void Multiply(int group, T logFactor)
    {
        T factor = Elementary.Exp(T.Select(logFactor > LargestLogFactor, LargestLogFactor, logFactor));
        ((T*)_pairs.Weights)[group] *= factor & (factor > default(T));
    }
}
