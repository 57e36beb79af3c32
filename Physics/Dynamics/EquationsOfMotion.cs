using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using OrleansThermostat.Physics.Integration;
using OrleansThermostat.Physics.Packets;
using OrleansThermostat.Physics.Systems;
using OrleansThermostat.Physics.Vectors;

namespace OrleansThermostat.Physics.Dynamics;

/// <summary>Fermionic Molecular Dynamics in complex time: the one derivative that every run takes.</summary>
/// <remarks>
/// <code>
///   dz/dt = −i (1 − i dβ) [g + (C + εC₀)⁻¹ ∂(V + W)/∂z*] − i (1 − i |dβ|) (C + εC₀)⁻¹ ∂B/∂z*     real time
///   dz/dτ =             − [g + (C + εC₀)⁻¹ ∂(V + B)/∂z*]                                           imaginary time
/// </code>
/// g is the oscillator's motion, with a magnetic field's rotation. A state is each species' part, then
/// the thermometer's (see <see cref="PacketFamily"/>).
/// The energies and the feedback are those of the state last given to <see cref="TryRate"/>.
/// </remarks>
internal sealed unsafe class EquationsOfMotion : Workspace, IFlow
{
    private readonly DynamicsSettings _settings;
    private readonly PacketFamily _thermometerFamily;
    private readonly PacketVector* _thermometer;
    private readonly PairField _pairs;
    private readonly FermionForces[] _forces;
    private readonly Metric[] _metrics;
    private readonly Coupling _coupling;
    private readonly Complex _freeFactor;
    private readonly double _rotation;
    private readonly int _fermions;
    private readonly int _fermionVectors;
    private readonly int _parameters;

    // (C + εC₀)⁻¹ times the gradient, for the fermions.
    private readonly ComplexRow _velocity;
    private readonly ComplexRow _fullVelocity;

    public EquationsOfMotion(DynamicsSettings settings)
    {
        _settings = settings;
        Thermometer thermometer = settings.Thermometer;
        Species = Packets.Species.Of(settings.System);
        GroundEnergy = settings.System.Species.Sum((settings.Hamiltonian.Trap with { Rotation = 0 }).GroundEnergy);
        _rotation = settings.Hamiltonian.Trap.Rotation;
        _fermions = settings.System.Fermions;
        _fermionVectors = Species.Sum(species => species.Family.StateVectors);
        _parameters = (settings.System.Trap.Widths + settings.System.Dimensions) * _fermions + 2 * thermometer.Packets;
        _thermometerFamily = new PacketFamily(thermometer.Packets, dimensions: 1, [thermometer.OmegaRatio], thermometer.MassRatio);
        _thermometer = New<PacketVector>(_thermometerFamily.Vectors);
        MeanField[] fields = [.. Species.Select(species => new MeanField(species.Fermions))];
        _pairs = new PairField(settings.Hamiltonian, fields);
        _forces = [.. fields.Select(field => new FermionForces(field))];
        _metrics = [.. Species.Select(species => new Metric(species.Fermions, settings.Numerics.MetricShift))];
        _coupling = new Coupling(Species[0].Fermions, _thermometer, thermometer.Packets, thermometer.Coupling);
        _velocity = NewRow(_fermionVectors);
        _fullVelocity = NewRow(_fermionVectors);
        _freeFactor = settings.ImaginaryTime ? -1 : -Complex.ImaginaryOne;
    }

    public Species[] Species { get; }

    public Trap Trap => _settings.Hamiltonian.Trap;

    // The free motion is exact at any step, so in real time only this keeps a step from jumping over a collision.
    public double LongestStep => _settings.ImaginaryTime ? 1 : 0.2;

    public IReadOnlyList<Complex> FreeRates =>
        [.. Parts.SelectMany(part => part.Family.Frequencies).Select(frequency => _freeFactor * frequency)];

    public IEnumerable<int> Columns =>
        from part in Parts
        from k in Enumerable.Range(0, part.Family.Count)
        from coordinate in Enumerable.Range(0, part.Family.Widths + part.Family.Dimensions)
        select (part.FirstVector + coordinate * part.Family.Vectors) * Lanes.Count + k;

    /// <summary>The energy and V, if the cooling's weight is wanted.</summary>
    public Vector128<double> Integrands =>
        _settings.WeighsCooling && PairEnergy is var pair ? Vector128.Create(OscillatorEnergy + pair, pair) : default;

    /// <summary>Of the fermions without a force.</summary>
    public double GroundEnergy { get; }

    /// <summary>The fermions' kinetic and trap energy, with a magnetic field's −νL.</summary>
    public double OscillatorEnergy => Total(static species => species.Fermions.OscillatorEnergy()) - _rotation * Turns;

    /// <summary>⟨L⟩ of the trap's Hamiltonian in a magnetic field, and 0 without one.</summary>
    public double Turns => _rotation == 0 ? 0 : Total(static species => species.Fermions.Turns());

    /// <summary>⟨Σr²⟩.</summary>
    public double SquaredRadii
    {
        get
        {
            double sum = 0;
            for (int width = 0; width < Species[0].Family.Widths; width++)
            {
                sum += Squares(width);
            }

            return sum;
        }
    }

    /// <summary>V.</summary>
    public double PairEnergy => _pairs.Energy;

    /// <summary>W.</summary>
    public double CouplingEnergy { get; private set; }

    /// <summary>Tr O, over all species.</summary>
    public double InverseOverlapTrace => Total(static species => species.Fermions.InverseOverlapTrace);

    /// <summary>ln det S, over all species.</summary>
    public double LogNorm => Total(static species => species.Fermions.LogNorm);

    /// <summary>B = λ Tr O.</summary>
    public double BarrierEnergy => _settings.Numerics.Barrier * InverseOverlapTrace;

    /// <summary>dβ: positive cools, negative heats.</summary>
    public double Feedback { get; private set; }

    public double ThermometerExcitation => _thermometerFamily.Excitation(_thermometer);

    /// <summary>
    /// What real time conserves without feedback, above the ground states: H + B + ε (the fermions' energies, each alone).
    /// </summary>
    public double ConservedEnergy => OscillatorEnergy - GroundEnergy + ThermometerExcitation + PairEnergy + CouplingEnergy + BarrierEnergy
        + _settings.Numerics.MetricShift * Total(static species => species.Family.Excitation(species.Fermions.Packets));

    private IEnumerable<(PacketFamily Family, int FirstVector)> Parts =>
        Species.Select(species => (species.Family, species.FirstVector)).Append((_thermometerFamily, _fermionVectors));

    /// <summary>⟨Σx²⟩ over the axes of one of the packets' widths.</summary>
    public double Squares(int width)
    {
        double sum = 0;
        foreach (Species species in Species)
        {
            sum += species.Fermions.Squares(width);
        }

        return sum;
    }

    public void MoveTo(double time) => _pairs.MoveTo(time);

    /// <summary>Takes the fermions species after species.</summary>
    public void Write(ReadOnlySpan<Packet> fermions, ReadOnlySpan<Packet> thermometer, ComplexRow state)
    {
        foreach (Species species in Species)
        {
            species.Family.Write(fermions[species.FirstFermion..], state + species.FirstVector);
        }

        _thermometerFamily.Write(thermometer, state + _fermionVectors);
    }

    public (Packet[] Fermions, Packet[] Thermometer) Read(ComplexRow state) =>
        ([.. Species.SelectMany(species => species.Family.Read(state + species.FirstVector))],
            _thermometerFamily.Read(state + _fermionVectors));

    /// <summary>Computes the packets and their determinants, but no force. False unless the state is a valid one.</summary>
    [MethodImpl(Jit.Inline)]
    public bool TryLoad(ComplexRow state)
    {
        bool valid = _thermometerFamily.TryLoad(state + _fermionVectors, _thermometer);
        foreach (Species species in Species)
        {
            valid = valid && species.TryLoad(state);
        }

        return valid;
    }

    [MethodImpl(Jit.Loop)]
    public bool TryRate(ComplexRow state, ComplexRow rate)
    {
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

        for (int index = 0; index < Species.Length; index++)
        {
            int first = Species[index].FirstVector;
            _forces[index].Compute(barrier, _velocity + first);
            if (_thermometerFamily.Count > 0)
            {
                MoveThermometer(state + _fermionVectors, rate + _fermionVectors);
            }

            if (!_metrics[index].TrySolve(_velocity + first))
            {
                return false;
            }

            Species[index].Family.ToRate(state + first, _freeFactor - feedback, -feedback, _velocity + first, rate + first);
            Species[index].Family.AddRotation(state + first, _rotation * _freeFactor, rate + first);
        }

        return true;
    }

    /// <remarks>
    /// The barrier's slope is about λ (Tr O)^(3/2). Where that is large the packets spin around a near-singular S, and errors
    /// of the usual size would pump energy into that motion until the run stalls.
    /// </remarks>
    [MethodImpl(Jit.Loop)]
    public double ErrorSize(ComplexRow state, ComplexRow error)
    {
        double squared = _thermometerFamily.SquaredDistance(state + _fermionVectors, error + _fermionVectors);
        foreach (Species species in Species)
        {
            squared += species.Family.SquaredDistance(state + species.FirstVector, error + species.FirstVector);
        }

        double trace = InverseOverlapTrace, barrier = _settings.Numerics.Barrier * trace;
        return Math.Sqrt((1 + barrier * barrier * trace) * squared / _parameters);
    }

    /// <summary>⟨H²⟩ − ⟨H⟩² as far as the packets can follow it: −½ dE/dτ = ż† C ż. In imaginary time only.</summary>
    public double EnergyVariance()
    {
        double variance = 0;
        for (int index = 0; index < Species.Length; index++)
        {
            AddFreeMotion(Species[index].Fermions, _velocity + Species[index].FirstVector);
            variance += _metrics[index].SquaredLength(_fullVelocity);
        }

        return variance;
    }

    // The full velocity gains g = (α² − ω², αβ), and in a field iν(ω_x β_y, −ω_y β_x).
    private void AddFreeMotion(Determinant fermions, ComplexRow velocity)
    {
        int vectors = fermions.Vectors;
        for (int axis = 0; axis < fermions.Dimensions; axis++)
        {
            int width = fermions.WidthOf(axis);
            double omega = fermions.Omega(width);
            for (int v = 0, ofAlpha = width * vectors, ofBeta = (fermions.Widths + axis) * vectors; v < vectors; v++, ofAlpha++, ofBeta++)
            {
                ComplexVector alpha = fermions.Alphas(width)[v], beta = velocity[ofBeta].Plus(alpha, fermions.Betas(axis)[v]);
                ComplexVector turn = new Complex(0, _rotation * omega);
                _fullVelocity[ofAlpha] = velocity[ofAlpha].Plus(alpha, alpha) - Lanes.Of(omega * omega);
                _fullVelocity[ofBeta] = _rotation == 0 ? beta
                    : axis == 0 ? beta.Plus(turn, fermions.Betas(1)[v])
                    : beta.Minus(turn, fermions.Betas(0)[v]);
            }
        }
    }

    [MethodImpl(Jit.Inline)]
    private double Total(Func<Species, double> of)
    {
        double sum = 0;
        foreach (Species species in Species)
        {
            sum += of(species);
        }

        return sum;
    }

    // Only the paper's system has a thermometer, so its coupling adds to the gradient of the one species that there is.
    [MethodImpl(Jit.Inline)]
    private void MoveThermometer(ComplexRow state, ComplexRow rate)
    {
        CouplingEnergy = _coupling.Compute(_velocity, rate);
        for (int v = 0; v < _thermometerFamily.Vectors; v++)
        {
            Metric.SolveAlone(_thermometer[v], ref rate[v], ref rate[_thermometerFamily.Vectors + v]);
        }

        _thermometerFamily.ToRate(state, _freeFactor - Feedback, -Feedback, rate, rate);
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

        double excess = (Species[0].Fermions.OscillatorEnergy() - GroundEnergy) / (3 * _fermions * _settings.Temperature);
        return feedback / (1 + excess * excess * (excess * excess));
    }
}
