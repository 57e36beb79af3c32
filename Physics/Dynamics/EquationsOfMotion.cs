using System.Numerics;
using System.Runtime.CompilerServices;
using OrleansThermostat.Physics.Forces;
using OrleansThermostat.Physics.Integration;
using OrleansThermostat.Physics.Packets;
using OrleansThermostat.Physics.Vectors;

namespace OrleansThermostat.Physics.Dynamics;

/// <summary>Fermionic Molecular Dynamics in complex time: the one derivative that every run takes.</summary>
/// <remarks>
/// <code>
///   dz/dt = −i (1 − i dβ) [g + (C + εC₀)⁻¹ ∂(V + W)/∂z*] − i (1 − i |dβ|) (C + εC₀)⁻¹ ∂B/∂z*     real time
///   dz/dτ =             − [g + (C + εC₀)⁻¹ ∂(V + B)/∂z*]                                           imaginary time
/// </code>
/// g is the oscillator's motion. A state is the fermions' part, then the thermometer's (see <see cref="PacketFamily"/>).
/// The energies and the feedback are those of the state last given to <see cref="TryRate"/>.
/// </remarks>
internal sealed unsafe class EquationsOfMotion : Workspace, IFlow
{
    private readonly DynamicsSettings _settings;
    private readonly PacketFamily _fermionFamily;
    private readonly PacketFamily _thermometerFamily;
    private readonly PacketVector* _thermometer;
    private readonly PairField _pairs;
    private readonly FermionForces _forces;
    private readonly Coupling _coupling;
    private readonly Metric _metric;
    private readonly Complex _freeFactor;

    // (C + εC₀)⁻¹ times the gradient, for the fermions.
    private readonly ComplexRow _velocity;
    private readonly ComplexRow _fullVelocity;

    public EquationsOfMotion(DynamicsSettings settings)
    {
        _settings = settings;
        Thermometer thermometer = settings.Thermometer;
        _fermionFamily = new PacketFamily(settings.System.Fermions, mass: 1, omega: 1);
        _thermometerFamily = new PacketFamily(thermometer.Packets, thermometer.MassRatio, thermometer.OmegaRatio);
        _thermometer = New<PacketVector>(_thermometerFamily.Vectors);
        Fermions = new Determinant(settings.System.Fermions);
        _pairs = new PairField(
            Fermions, settings.System.ActiveForces is [GaussianForce force] ? new(force.Strength, force.Range) : PairForce.None);
        _forces = new FermionForces(Fermions, _pairs);
        _coupling = new Coupling(Fermions, _thermometer, thermometer.Packets, thermometer.Coupling);
        _metric = new Metric(Fermions, settings.Numerics.MetricShift);
        _velocity = NewRow(FermionVectors);
        _fullVelocity = NewRow(FermionVectors);
        _freeFactor = settings.ImaginaryTime ? -1 : -Complex.ImaginaryOne;
    }

    public Determinant Fermions { get; }

    // The free motion is exact at any step, so in real time only this keeps a step from jumping over a collision.
    public double LongestStep => _settings.ImaginaryTime ? 1 : 0.2;

    public IReadOnlyList<Complex> FreeRates =>
        [.. _fermionFamily.Frequencies.Concat(_thermometerFamily.Frequencies).Select(frequency => _freeFactor * frequency)];

    /// <summary>V.</summary>
    public double PairEnergy => _pairs.Energy;

    /// <summary>W.</summary>
    public double CouplingEnergy { get; private set; }

    /// <summary>B = λ Tr O.</summary>
    public double BarrierEnergy => _settings.Numerics.Barrier * Fermions.InverseOverlapTrace;

    /// <summary>dβ: positive cools, negative heats.</summary>
    public double Feedback { get; private set; }

    public double ThermometerExcitation => Excitation(_thermometerFamily, _thermometer);

    /// <summary>
    /// What real time conserves without feedback, above the ground states: H + B + ε (the fermions' energies, each alone).
    /// </summary>
    public double ConservedEnergy => Fermions.Excitation() + ThermometerExcitation + PairEnergy + CouplingEnergy + BarrierEnergy
        + _settings.Numerics.MetricShift * Excitation(_fermionFamily, Fermions.Packets);

    private int FermionVectors => 2 * _fermionFamily.Vectors;

    public IEnumerable<int> Columns =>
        from part in new[] { (Family: _fermionFamily, Start: 0), (Family: _thermometerFamily, Start: FermionVectors) }
        from k in Enumerable.Range(0, part.Family.Count)
        from coordinate in Enumerable.Range(0, 2)
        select (part.Start + coordinate * part.Family.Vectors) * Lanes.Count + k;

    public void Write(ReadOnlySpan<Packet> fermions, ReadOnlySpan<Packet> thermometer, ComplexRow state)
    {
        _fermionFamily.Write(fermions, state);
        _thermometerFamily.Write(thermometer, state + FermionVectors);
    }

    public (Packet[] Fermions, Packet[] Thermometer) Read(ComplexRow state) =>
        (_fermionFamily.Read(state), _thermometerFamily.Read(state + FermionVectors));

    /// <summary>Computes the packets and their determinant, but no force. False unless the state is a valid one.</summary>
    [MethodImpl(Jit.Inline)]
    public bool TryLoad(ComplexRow state) =>
        _fermionFamily.TryLoad(state, Fermions.Packets) && _thermometerFamily.TryLoad(state + FermionVectors, _thermometer)
            && Fermions.TryUpdate();

    [MethodImpl(Jit.Loop)]
    public bool TryRate(ComplexRow state, ComplexRow rate)
    {
        ComplexRow thermometerState = state + FermionVectors, thermometerRate = rate + FermionVectors;
        if (!TryLoad(state))
        {
            return false;
        }

        double feedback = Feedback = ComputeFeedback();
        _pairs.Update();

        // Heating must not climb the barrier, so the barrier's own factor (1 − i|dβ|) replaces the common one.
        Complex barrier = _settings.Numerics.Barrier;
        if (feedback < 0)
        {
            barrier *= new Complex(1 - feedback * feedback, 2 * feedback) * (1 / (1 + feedback * feedback));
        }

        _forces.Compute(barrier, _velocity);
        if (_thermometerFamily.Count > 0)
        {
            CouplingEnergy = _coupling.Compute(_velocity, thermometerRate);
            for (int v = 0; v < _thermometerFamily.Vectors; v++)
            {
                Metric.SolveAlone(_thermometer[v], ref thermometerRate[v], ref thermometerRate[_thermometerFamily.Vectors + v]);
            }

            _thermometerFamily.ToRate(thermometerState, _freeFactor - feedback, -feedback, thermometerRate);
        }

        if (!_metric.TrySolve(_velocity))
        {
            return false;
        }

        for (int v = 0; v < FermionVectors; v++)
        {
            rate[v] = _velocity[v];
        }

        _fermionFamily.ToRate(state, _freeFactor - feedback, -feedback, rate);
        return true;
    }

    /// <remarks>
    /// The barrier's slope is about λ (Tr O)^(3/2). Where that is large the packets spin around a near-singular S, and errors
    /// of the usual size would pump energy into that motion until the run stalls.
    /// </remarks>
    [MethodImpl(Jit.Loop)]
    public double ErrorSize(ComplexRow state, ComplexRow error)
    {
        double squared = _fermionFamily.SquaredDistance(state, error)
            + _thermometerFamily.SquaredDistance(state + FermionVectors, error + FermionVectors);
        double barrier = BarrierEnergy, squaredSlope = barrier * barrier * Fermions.InverseOverlapTrace;
        return Math.Sqrt((1 + squaredSlope) * squared / (2 * (_fermionFamily.Count + _thermometerFamily.Count)));
    }

    /// <summary>⟨H²⟩ − ⟨H⟩² as far as the packets can follow it: −½ dE/dτ = ż† C ż. In imaginary time only.</summary>
    public double EnergyVariance()
    {
        int vectors = _fermionFamily.Vectors;
        for (int v = 0; v < vectors; v++)
        {
            ComplexVector alpha = Fermions.Packets[v].Alpha;
            _fullVelocity[v] = _velocity[v].Plus(alpha, alpha) - Lanes.Of(1);
            _fullVelocity[vectors + v] = _velocity[vectors + v].Plus(alpha, Fermions.Packets[v].Beta);
        }

        return _metric.SquaredLength(_fullVelocity);
    }

    [MethodImpl(Jit.Inline)]
    private static double Excitation(PacketFamily family, PacketVector* packets)
    {
        double sum = 0;
        for (int v = 0; v < family.Vectors; v++)
        {
            sum += packets[v].Excitation(family.Mass, family.Omega);
        }

        return sum;
    }

    // dβ = κ (T_th − T)/T_th. Heating fades once the fermions are far too hot: a squeezed packet would run away in finite time.
    [MethodImpl(Jit.Loop)]
    private double ComputeFeedback()
    {
        if (_settings.Gain == 0 || _thermometerFamily.Count == 0)
        {
            return 0;
        }

        double feedback = _settings.Gain * (1 - _settings.Temperature / _settings.Thermometer.Reading(ThermometerExcitation));
        if (feedback >= 0)
        {
            return feedback;
        }

        double excess = Fermions.Excitation() / (3 * Fermions.Count * _settings.Temperature);
        return feedback / (1 + excess * excess * (excess * excess));
    }
}
