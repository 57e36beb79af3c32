using OrleansThermostat.Physics.Integration;
using OrleansThermostat.Physics.Plans;
using OrleansThermostat.Physics.Sampling;
using OrleansThermostat.Physics.Systems;
using OrleansThermostat.Physics.Vectors;

namespace OrleansThermostat.Physics.Walks;

/// <summary>What one walk says of a sample at a neighbouring temperature.</summary>
/// <param name="LogReweighting">ln W(Z, τ′)/W(Z, τ), up to a constant of the run.</param>
/// <param name="LogCorrelation">ln R, the factor by which correlations raise the weight there.</param>
internal readonly record struct WalkWeight(double LogReweighting, double LogCorrelation)
{
    /// <inheritdoc cref="IPopulation.Clipped"/>
    public double Clipped { get; init; }

    /// <summary>Beyond this exponent a weight's fourth power, which its statistics need, would overflow.</summary>
    public const double LargestExponent = 170;

    /// <summary>W(Z, τ′)/W(Z, τ).</summary>
    public double Reweighting => Math.Exp(Bounded(LogReweighting));

    /// <summary>That times R.</summary>
    public double Walked => Math.Exp(Bounded(LogReweighting + LogCorrelation));

    public static double Bounded(double exponent) => Math.Clamp(exponent, -LargestExponent, LargestExponent);
}

/// <summary>
/// The walks of one sample, back along its cooling path: from a colder and a hotter time, and from its own for all but the energy.
/// </summary>
/// <remarks>They go through the steps together, so that each guide is computed once and none is stored.</remarks>
internal sealed class PathWalk
{
    private const int Colder = 0, Own = 1, Hotter = 2;

    private readonly WalkSchedule _schedule;
    private readonly Guide _guide;
    private readonly IPopulation[] _populations;
    private readonly Configurations[] _starts;
    private Trajectory _path = null!;
    private (ulong Seed, long Sample) _key;
    private RandomStream _random;
    private bool _withPositions;
    private int _stepsLeft;
    private int _heldUntil;
    private int _drawn;
    private bool _hasStarted;

    public PathWalk(FermionSystem system, Hamiltonian measured, WalkSchedule schedule)
    {
        _schedule = schedule;
        _guide = new Guide(system);
        _populations = WideLanes.AreFast ? Populations<WideLanes>(system, measured) : Populations<NativeLanes>(system, measured);
        _starts = [.. _populations.Select(_ => new Configurations(_guide.Species, schedule.Pairs))];
    }

    /// <summary>From the walk that starts at the sample's own time; null without that walk.</summary>
    public WalkedState? State { get; private set; }

    public void Begin(Trajectory path, ulong seed, long sample, bool withPositions) =>
        (_path, _key, _withPositions, _stepsLeft, _heldUntil, _drawn) =
            (path, (seed, sample), withPositions, StepsOf(Colder), StepsOf(Colder), 0);

    /// <summary>After <see cref="Progress.Stopped"/> the same call continues the work.</summary>
    public Progress Advance(CancellationToken stop)
    {
        for (; _stepsLeft > 0; _stepsLeft--, _drawn = 0)
        {
            for (int walk = Colder; walk <= Hotter; walk++)
            {
                if (StepsOf(walk) == _stepsLeft && !TryStart(walk, stop))
                {
                    return Progress.Stopped;
                }
            }

            if (stop.IsCancellationRequested)
            {
                return Progress.Stopped;
            }

            bool guideIsNew = _stepsLeft == _heldUntil;
            if (guideIsNew)
            {
                _heldUntil = EndOfHold();
                _guide.Follow(_path, _heldUntil * _schedule.Step, _stepsLeft * _schedule.Step);
            }

            for (int walk = Colder; walk <= Hotter; walk++)
            {
                if (StepsOf(walk) >= _stepsLeft)
                {
                    _populations[walk].Step(_stepsLeft, guideIsNew);
                }
            }
        }

        State = _withPositions ? _populations[Own].Finish(_starts[Own]) : null;
        return Progress.Arrived;
    }

    /// <summary>Of the finished walks. The weights are taken relative to a state that stays at the reference energy.</summary>
    public (WalkWeight Colder, WalkWeight Hotter) Outcome(double referenceEnergy)
    {
        double Action(int steps) => _path.IntegralsAt(steps * _schedule.Step)[0] - referenceEnergy * steps * _schedule.Step;
        WalkWeight Of(int walk) => new(-2 * (Action(StepsOf(walk)) - Action(_schedule.Steps)), _populations[walk].LogWeight)
        {
            Clipped = _populations[walk].Clipped,
        };
        return (Of(Colder), Of(Hotter));
    }

    private int StepsOf(int walk) => walk == Own && !_withPositions ? 0 : _schedule.Steps + (Own - walk) * _schedule.Shift;

    // A cooled state changes slowly, so one guide can serve several steps. A new one begins wherever a walk may.
    private int EndOfHold()
    {
        int held = _schedule.Soft is { } soft ? (int)Math.Min(soft.HoldShare * _stepsLeft, soft.LongestHold / _schedule.Step + 1e-9) : 1;
        int own = _schedule.Steps, hotter = own - _schedule.Shift;
        return Math.Max(_stepsLeft - Math.Max(held, 1), _stepsLeft > own ? own : _stepsLeft > hotter ? hotter : 0);
    }

    private bool TryStart(int walk, CancellationToken stop)
    {
        if (_drawn == 0)
        {
            _hasStarted = false;
            _guide.Place(_path, _stepsLeft * _schedule.Step);
            _random = new RandomStream(_key.Seed, _key.Sample, Purpose.ColderWalk + walk);
        }

        for (; _drawn < _schedule.Pairs; _drawn++)
        {
            if (stop.IsCancellationRequested)
            {
                return false;
            }

            _starts[walk].Draw(_drawn, ref _random);
        }

        // Only once, or a start that outlasts a time slice would never end.
        if (!_hasStarted)
        {
            _populations[walk].Start(_starts[walk], _random, StepsOf(walk));
            _hasStarted = true;
        }

        while (_populations[walk].ContinueStart())
        {
            if (stop.IsCancellationRequested)
            {
                return false;
            }
        }

        return true;
    }

    private IPopulation[] Populations<T>(FermionSystem system, Hamiltonian measured)
        where T : unmanaged, ILanes<T> => (system.Dimensions, system.Trap.Widths) switch
        {
            (1, _) => Populations<T, OneDimension>(system, measured),
            (2, 1) => Populations<T, TwoDimensions>(system, measured),
            (_, 1) => Populations<T, ThreeDimensions>(system, measured),
            (2, _) => Populations<T, StretchedPlane>(system, measured),
            _ => Populations<T, StretchedSpace>(system, measured),
        };

    private IPopulation[] Populations<T, TSpace>(FermionSystem system, Hamiltonian measured)
        where T : unmanaged, ILanes<T>
        where TSpace : struct, ISpace
    {
        if (_schedule.Soft is { } soft)
        {
            var guide = new SoftGuide<T, TSpace>(system, _guide, soft.Swaps);
            var tables = new PairTables(measured, soft, _schedule.Step);
            return [.. Enumerable.Range(Colder, 3).Select(walk => new SoftPopulation<T, TSpace>(guide, tables, _schedule, walk == Own))];
        }

        var step = new LangevinStep<T, TSpace>(system, measured, _guide, _schedule.Step);
        return [.. Enumerable.Range(Colder, 3).Select(_ => new PlainPopulation<T, TSpace>(step, _schedule.Pairs, _schedule.Step))];
    }
}
