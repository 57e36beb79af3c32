using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using OrleansThermostat.Physics.Vectors;

namespace OrleansThermostat.Physics.Integration;

/// <summary>An adaptive Runge-Kutta integrator that treats the linear part of its flow exactly (Lawson's method).</summary>
/// <remarks>
/// Within a step it integrates u = e^(−Lt) y, for which du/dt = e^(−Lt) f(e^(Lt) u).
/// Its future depends only on what <see cref="Write"/> stores, so stopping between two steps changes no bit.
/// </remarks>
internal sealed class Integrator : Workspace
{
    private const double ShortestStep = 1e-12;

    // A run that needs this many steps for one stretch is crawling along just above the shortest step.
    private const int MostAttempts = 2_000_000;

    // The first integral's error in a step, in tolerances. Without a force nothing else would limit the step.
    private const double IntegralTolerance = 100;

    private readonly IFlow _flow;
    private readonly Complex[] _freeRates;
    private readonly ComplexRow _nodes;
    private readonly ComplexRow _trial;
    private readonly ComplexRow _rate;
    private readonly ComplexRow _error;

    // du/dt at each stage.
    private readonly ComplexMatrix _slopes;

    // e^(Lt) and e^(−Lt): a row for each vector of the state, with the stages' times across the lanes.
    private readonly ComplexMatrix _forward;
    private readonly ComplexMatrix _backward;

    private readonly Vector128<double>[] _integrands = new Vector128<double>[Tsitouras.Stages];

    private StepController _controller;
    private int _attempts;
    private long _derivatives;
    private long _rejectedSteps;

    public Integrator(IFlow flow, double tolerance)
    {
        _flow = flow;
        Tolerance = tolerance;
        _freeRates = [.. flow.FreeRates];
        int vectors = _freeRates.Length;
        State = NewRow(vectors);
        _trial = NewRow(vectors);
        _rate = NewRow(vectors);
        _error = NewRow(vectors);
        _slopes = NewMatrix(Tsitouras.Stages, vectors);
        _forward = NewMatrix(vectors, NodeVectors);
        _backward = NewMatrix(vectors, NodeVectors);
        _nodes = NewRow(NodeVectors);
        for (int node = 0; node < Tsitouras.Nodes.Length; node++)
        {
            _nodes.Set(node, Tsitouras.Nodes[node]);
        }
    }

    public double Tolerance { get; }

    /// <summary>y. After changing it, call <see cref="TryStart"/>.</summary>
    public ComplexRow State { get; }

    public double Time { get; private set; }

    /// <summary>The flow's integrands, integrated since the start.</summary>
    public Vector128<double> Integrals { get; private set; }

    /// <summary>Told of the start and of every step.</summary>
    public Trajectory? Recorder { get; set; }

    public int Vectors => _freeRates.Length;

    public long Derivatives => Volatile.Read(ref _derivatives);

    public long RejectedSteps => Volatile.Read(ref _rejectedSteps);

    private static int NodeVectors => Lanes.VectorsFor(Tsitouras.Stages - 1);

    /// <summary>Starts afresh from <see cref="State"/> at time 0. False when the flow is not defined there.</summary>
    public bool TryStart(double firstStep)
    {
        Time = 0;
        _controller = new StepController(firstStep);
        _attempts = 0;
        _derivatives++;
        Integrals = default;
        Recorder?.Clear();
        if (!Evaluate())
        {
            return false;
        }

        Recorder?.Add(Time, State, _slopes[0], Integrals, _integrands[0]);
        return true;
    }

    /// <summary>Starts afresh from the last step that <see cref="Recorder"/> holds.</summary>
    public void ContinueRecording(double firstStep)
    {
        (double time, ComplexRow state, Integrals) = Recorder!.Last;
        _controller = new StepController(firstStep);
        Place(state, time);
    }

    /// <summary>Goes to a valid state at a time, as if it had arrived there.</summary>
    public void Place(ComplexRow state, double time)
    {
        state.CopyTo(State, Vectors);
        Time = time;
        _derivatives++;
        Evaluate();
    }

    /// <summary>Evaluates the flow at <see cref="State"/>, which a rejected step may have left at a trial state.</summary>
    public bool Evaluate()
    {
        _flow.MoveTo(Time);
        bool defined = _flow.TryRate(State, _slopes[0]);
        _integrands[0] = _flow.Integrands;
        return defined;
    }

    /// <summary>Integrates up to a time, unless stopped. A last step leaves the flow evaluated at the final state.</summary>
    [MethodImpl(Jit.Loop)]
    public Progress AdvanceTo(double end, CancellationToken stop)
    {
        while (Time < end)
        {
            if (stop.IsCancellationRequested)
            {
                return Progress.Stopped;
            }

            if (_controller.Step < ShortestStep || _attempts++ > MostAttempts)
            {
                return Progress.Stalled;
            }

            // Two equal steps to the end, rather than a long one and a sliver.
            double left = end - Time, wanted = Math.Min(_controller.Step, _flow.LongestStep);
            double step = wanted >= left ? left : Math.Min(wanted, left / 2);
            double error = Attempt(step);
            if (error <= 1)
            {
                _trial.CopyTo(State, Vectors);
                _rate.CopyTo(_slopes[0], Vectors);
                Integrals += step * CombineIntegrands(Tsitouras.Weights(Tsitouras.Stages - 1));
                _integrands[0] = _integrands[^1];
                Time = step == left ? end : Time + step;
                _controller.Accept(step, error);
                Recorder?.Add(Time, State, _slopes[0], Integrals, _integrands[0]);
            }
            else
            {
                _rejectedSteps++;
                _controller.Reject(step, error);
            }
        }

        _attempts = 0;
        return Progress.Arrived;
    }

    /// <summary>An independent integrator of the same flow, at the same point.</summary>
    public Integrator Fork()
    {
        using var stream = new MemoryStream();
        Write(new BinaryWriter(stream));
        stream.Position = 0;
        var fork = new Integrator(_flow, Tolerance);
        fork.Read(new BinaryReader(stream));
        return fork;
    }

    public void Write(BinaryWriter writer)
    {
        writer.Write(Time);
        writer.Write(_controller.Step);
        writer.Write(_controller.PreviousStep);
        writer.Write(_controller.PreviousLogError);
        writer.Write(_controller.JustRejected);
        writer.Write(_attempts);
        writer.Write(_derivatives);
        writer.Write(_rejectedSteps);
        writer.WriteState(_flow, State);
        writer.Write(Integrals[0]);
        writer.Write(Integrals[1]);
    }

    /// <exception cref="InvalidDataException">The flow is not defined at the stored state.</exception>
    public void Read(BinaryReader reader)
    {
        Time = reader.ReadDouble();
        _controller = new StepController(reader.ReadDouble(), reader.ReadDouble(), reader.ReadDouble(), reader.ReadBoolean());
        _attempts = reader.ReadInt32();
        _derivatives = reader.ReadInt64();
        _rejectedSteps = reader.ReadInt64();
        reader.ReadState(_flow, State);
        Integrals = Vector128.Create(reader.ReadDouble(), reader.ReadDouble());
        if (!Evaluate())
        {
            throw new InvalidDataException("The checkpoint's packets are not a valid state.");
        }
    }

    // Leaves the new state in _trial and returns its error in units of the tolerance.
    [MethodImpl(Jit.Loop)]
    private double Attempt(double step)
    {
        ComputePropagators(step);
        int vectors = _freeRates.Length;
        for (int stage = 1; stage < Tsitouras.Stages; stage++)
        {
            for (int v = 0; v < vectors; v++)
            {
                _trial[v] = _forward[v].Broadcast(stage - 1) * State[v].Plus(Lanes.Of(step), Combine(Tsitouras.Weights(stage), v));
            }

            _derivatives++;
            _flow.MoveTo(Time + step * Tsitouras.Nodes[stage - 1]);
            if (!_flow.TryRate(_trial, _rate))
            {
                return double.PositiveInfinity;
            }

            _integrands[stage] = _flow.Integrands;
            for (int v = 0; v < vectors; v++)
            {
                _slopes[stage, v] = _backward[v].Broadcast(stage - 1) * _rate[v];
            }
        }

        for (int v = 0; v < vectors; v++)
        {
            _error[v] = step * _forward[v].Broadcast(Tsitouras.Stages - 2) * Combine(Tsitouras.ErrorWeights, v);
        }

        double integralError = step * Math.Abs(CombineIntegrands(Tsitouras.ErrorWeights)[0]) / IntegralTolerance;
        return Math.Max(_flow.ErrorSize(_trial, _error), integralError) / Tolerance;
    }

    [MethodImpl(Jit.Inline)]
    private Vector128<double> CombineIntegrands(ReadOnlySpan<double> weights)
    {
        Vector128<double> sum = default;
        for (int stage = 0; stage < weights.Length; stage++)
        {
            sum += weights[stage] * _integrands[stage];
        }

        return sum;
    }

    [MethodImpl(Jit.Inline)]
    private ComplexVector Combine(ReadOnlySpan<double> weights, int vector)
    {
        ComplexVector sum = default;
        for (int stage = 0; stage < weights.Length; stage++)
        {
            sum = sum.Plus(Lanes.Of(weights[stage]), _slopes[stage, vector]);
        }

        return sum;
    }

    [MethodImpl(Jit.Loop)]
    private void ComputePropagators(double step)
    {
        for (int v = 0; v < _freeRates.Length; v++)
        {
            ComplexVector exponent = step * _freeRates[v];
            for (int n = 0; n < NodeVectors; n++)
            {
                _forward[v, n] = ComplexVector.Exp(_nodes[n].Re * exponent);
                _backward[v, n] = ComplexVector.Inverse(_forward[v, n]);
            }
        }
    }
}

/// <summary>How a stretch of integration ended.</summary>
internal enum Progress
{
    Arrived,
    Stopped,

    /// <summary>No step that is long enough to get on is accurate enough, or gives finite values.</summary>
    Stalled,
}
