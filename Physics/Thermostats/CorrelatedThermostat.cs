using OrleansThermostat.Physics.Dynamics;
using OrleansThermostat.Physics.Integration;
using OrleansThermostat.Physics.Observables;
using OrleansThermostat.Physics.Plans;
using OrleansThermostat.Physics.Walks;

namespace OrleansThermostat.Physics.Thermostats;

/// <summary>The collapse chain, with walks along the cooling paths of its samples. The walks never act back on the chain.</summary>
/// <remarks>
/// A walk can be stopped at any step and goes on in memory. Its walkers would not fit in a checkpoint, so after a restore it
/// starts again from the sample's labels, with the same random numbers.
/// </remarks>
internal sealed class CorrelatedThermostat : IThermostat
{
    private readonly ulong _seed;
    private readonly EquationsOfMotion _equations;
    private readonly Integrator _integrator;
    private readonly WalkSchedule _schedule;
    private readonly CollapseThermostat _chain;
    private readonly Integrator _extender;
    private readonly Lazy<PathWalk> _walk;
    private readonly long _burnIn;
    private Stage _stage;
    private bool _walked;

    // Near the chain's mean energy, and fixed after the burn-in. It cancels in every result, and keeps the weights near 1.
    private double _referenceEnergy;

    public CorrelatedThermostat(
        ChainSettings chain, WalkSchedule schedule, Func<PathWalk> newWalk, EquationsOfMotion equations, Integrator integrator)
    {
        (_seed, _schedule, _equations, _integrator) = (chain.Seed, schedule, equations, integrator);
        _chain = new CollapseThermostat(chain, equations, integrator, () => new Trajectory(equations, schedule.Step / 2));
        _extender = new Integrator(equations, integrator.Tolerance);
        _walk = new(newWalk);
        _burnIn = (long)chain.BurnIn;
    }

    private enum Stage
    {
        Sampling,
        Sampled,
        CoolingAgain,
        CoolingOn,
        Walking,
    }

    public CollapseThermostat Chain => _chain;

    public double LengthAt(long sample) => sample;

    public double TimeAt(double length) => _chain.TimeAt(length);

    public bool TryStart() => _chain.TryStart();

    public Progress AdvanceTo(long sample, CancellationToken stop)
    {
        if (_stage == Stage.Sampling)
        {
            if (_chain.AdvanceTo(sample, stop) is not Progress.Arrived and var chain)
            {
                return chain;
            }

            _stage = Stage.Sampled;
            FollowEnergy(sample);
        }

        (long walk, long wait) = Math.DivRem(sample - _burnIn - 1, _schedule.Every);
        _walked = sample > _burnIn && wait == 0;
        if (_walked)
        {
            if (Walk(sample, withPositions: walk % _schedule.PositionsEvery == 0, stop) is not Progress.Arrived and var walking)
            {
                return walking;
            }

            _integrator.Evaluate();
        }

        _stage = Stage.Sampling;
        return Progress.Arrived;
    }

    public void Describe(Sample sample)
    {
        _chain.Describe(sample);
        sample.Walk = _walked ? _walk.Value.Outcome(_referenceEnergy) : null;
        sample.Walked = _walked ? _walk.Value.State : null;
        sample.Positions = sample.Walked?.Positions;
    }

    public void Write(BinaryWriter writer)
    {
        _chain.Write(writer);
        writer.Write(_stage != Stage.Sampling);
        writer.Write(_referenceEnergy);
    }

    public void Read(BinaryReader reader)
    {
        _chain.Read(reader);
        _stage = reader.ReadBoolean() ? Stage.Sampled : Stage.Sampling;
        _referenceEnergy = reader.ReadDouble();
    }

    // The mean over the second half of the burn-in.
    private void FollowEnergy(long sample)
    {
        if (sample <= Math.Max(_burnIn, 1))
        {
            _referenceEnergy +=
                (_equations.OscillatorEnergy + _equations.PairEnergy - _referenceEnergy) / Math.Max(1, sample - _burnIn / 2);
        }
    }

    private Progress Walk(long sample, bool withPositions, CancellationToken stop)
    {
        Trajectory path = _chain.Path!;
        if (_stage == Stage.Sampled && !path.EndsAt(_schedule.LongestTime))
        {
            _stage = Stage.CoolingAgain;
            _extender.Recorder = path;
            if (path.EndsAt(_chain.CoolingTime))
            {
                _extender.ContinueRecording(_chain.FirstStep);
            }
            else
            {
                _chain.Labels.CopyTo(_extender.State, _extender.Vectors);
                _extender.TryStart(_chain.FirstStep);
            }
        }

        if (_stage == Stage.CoolingAgain)
        {
            if (_extender.AdvanceTo(_chain.CoolingTime, stop) is not Progress.Arrived and var again)
            {
                return again;
            }

            _stage = Stage.CoolingOn;
            _extender.ContinueRecording(_chain.FirstStep);
        }

        if (_stage == Stage.CoolingOn && _extender.AdvanceTo(_schedule.LongestTime, stop) is not Progress.Arrived and var on)
        {
            return on;
        }

        if (_stage != Stage.Walking)
        {
            _stage = Stage.Walking;
            _walk.Value.Begin(path, _seed, sample, withPositions);
        }

        return _walk.Value.Advance(stop);
    }
}
