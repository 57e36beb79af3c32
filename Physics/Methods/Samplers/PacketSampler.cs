using OrleansThermostat.Physics.Dynamics;
using OrleansThermostat.Physics.Integration;
using OrleansThermostat.Physics.Observables;
using OrleansThermostat.Physics.Packets;
using OrleansThermostat.Physics.Problems;
using OrleansThermostat.Physics.Runs;
using OrleansThermostat.Physics.Sampling;
using OrleansThermostat.Physics.Thermostats;

namespace OrleansThermostat.Physics.Methods.Samplers;

/// <summary>Gaussian packets in an integrator, which their method's thermostat moves from one sample to the next.</summary>
internal sealed class PacketSampler : ISampler
{
    private readonly PacketMethod _method;
    private readonly RunPlan _plan;
    private readonly EquationsOfMotion _equations;
    private readonly Integrator _integrator;
    private readonly IThermostat _thermostat;
    private readonly Observer _observer;

    // A copy of the integrator looks ahead, since a step that ends between two samples would change the trajectory.
    private (Integrator Integrator, double Time)? _scout;
    private Integrator _lastMoved;

    public PacketSampler(PacketMethod method, RunPlan plan)
    {
        (_method, _plan) = (method, plan);
        _equations = new EquationsOfMotion(method.DynamicsOf(plan));
        _lastMoved = _integrator = new Integrator(_equations, plan.Settings.Numerics!.Tolerance);
        _thermostat = method.CreateThermostat(plan, _equations, _integrator);
        _observer = new Observer(plan, _equations);
    }

    public long Derivatives => _integrator.Derivatives;

    public long RejectedSteps => _integrator.RejectedSteps;

    public Configurations? Positions => _observer.Sample.Positions;

    public Problem? Start()
    {
        StartingPackets.Write(_plan.Settings, _equations, _integrator.State);
        return _thermostat.TryStart() ? null : StartingPackets.Dependent;
    }

    public double LengthAt(long sample) => _thermostat.LengthAt(sample);

    public Progress AdvanceTo(long sample, CancellationToken stop)
    {
        _lastMoved = _integrator;
        Progress progress = _thermostat.AdvanceTo(sample, stop);
        if (progress == Progress.Arrived)
        {
            _thermostat.Describe(_observer.Sample);
        }

        return progress;
    }

    public Progress LookAheadTo(double length, CancellationToken stop)
    {
        double time = _thermostat.TimeAt(length);
        _lastMoved = time <= _integrator.Time ? _integrator : ScoutFor(time);
        return _lastMoved.AdvanceTo(time, stop);
    }

    public Problem WhyStalled(double length) => StallDiagnosis.Explain(_method, _plan.Settings, length, _equations);

    public ReadOnlySpan<double> Measure(long index) => _observer.Measure(index);

    public ReadOnlySpan<double> MeasureLeading() => _observer.MeasureState();

    public Snapshot Snapshot()
    {
        _lastMoved.Evaluate();
        ReadOnlySpan<double> numbers = _observer.MeasureState();
        (Packet[] fermions, Packet[] thermometer) = _equations.Read(_lastMoved.State);
        double[] occupations = numbers.Slice(Energies.Count, _plan.Grids.Levels).ToArray();
        return new Snapshot(fermions, thermometer, occupations, numbers[Energies.Energy]);
    }

    public void Write(BinaryWriter writer)
    {
        _integrator.Write(writer);
        _thermostat.Write(writer);
    }

    public void Read(BinaryReader reader)
    {
        _integrator.Read(reader);
        _thermostat.Read(reader);
    }

    /// <summary>A scout that was stopped on its way to this time goes on from there.</summary>
    private Integrator ScoutFor(double time)
    {
        if (_scout?.Time != time)
        {
            _scout = (_integrator.Fork(), time);
        }

        return _scout.Value.Integrator;
    }
}
