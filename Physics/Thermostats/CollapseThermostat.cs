using OrleansThermostat.Physics.Dynamics;
using OrleansThermostat.Physics.Integration;
using OrleansThermostat.Physics.Observables;
using OrleansThermostat.Physics.Packets;
using OrleansThermostat.Physics.Sampling;
using OrleansThermostat.Physics.Vectors;

namespace OrleansThermostat.Physics.Thermostats;

/// <summary>A Markov chain that cools labels through imaginary time 1/2T, measures, and collapses onto new ones.</summary>
/// <remarks>
/// Determinants Z of packets of one width resolve the identity. If cooling is exact, the chain is in detailed balance with the weight
/// W(Z) = ‖Φ_Z‖² of the cooled state Φ_Z, and the cooled states average to the canonical ensemble. Packets cool only approximately, and
/// accepting Z′ with the probability |⟨Z|Φ_Z′⟩|²/|⟨Z′|Φ_Z⟩|² restores the balance. There ln W = ln det S(Z) − 2 ∫ E dτ.
/// </remarks>
internal sealed class CollapseThermostat : Workspace, IThermostat
{
    private readonly ChainSettings _settings;
    private readonly EquationsOfMotion _equations;
    private readonly Integrator _integrator;
    private readonly CoherentDraw[] _draws;
    private readonly Packet[] _packets;

    // The present sample's cooled state, which a rejection returns to.
    private readonly ComplexRow _cooled;
    private Cooling _present;
    private Cooling _proposed;

    // ln |⟨Z′|Φ_Z⟩|².
    private double _logForth;
    private bool _accepted;

    public CollapseThermostat(
        ChainSettings settings, EquationsOfMotion equations, Integrator integrator, Func<Trajectory>? newPath = null)
    {
        (_settings, _equations, _integrator) = (settings, equations, integrator);
        double squaredWidth = Math.Pow(settings.LabelWidth, 2);
        CoolingTime = 0.5 / settings.Temperature;
        FirstStep = 0.25 * Math.Min(squaredWidth, 1) / equations.Trap.Frequencies.Max();
        _draws = [.. equations.Species.Select(species => new CoherentDraw(species.Fermions, 1 / squaredWidth))];
        _packets = new Packet[equations.Species.Sum(species => species.Family.Count)];
        _cooled = NewRow(integrator.Vectors);
        _present = new Cooling(NewRow(integrator.Vectors), newPath?.Invoke());
        _proposed = new Cooling(NewRow(integrator.Vectors), newPath?.Invoke());
    }

    public ChainSettings Settings => _settings;

    public double CoolingTime { get; }

    public double FirstStep { get; }

    /// <summary>The present sample's labels, as a state.</summary>
    public ComplexRow Labels => _present.Labels;

    /// <summary>Their ln W, if coolings are weighed.</summary>
    public double LogWeight => _present.LogWeight;

    /// <summary>The present sample's cooling, if paths are kept and it was not cut by a checkpoint.</summary>
    public Trajectory? Path => _present.Path;

    public double LengthAt(long sample) => sample;

    public double TimeAt(double length) => length < 1 ? 0 : CoolingTime;

    public bool TryStart()
    {
        _integrator.State.CopyTo(_proposed.Labels, _integrator.Vectors);
        _integrator.Recorder = _proposed.Path;
        bool started = _integrator.TryStart(FirstStep);
        _proposed.LogWeight = started ? _equations.LogNorm : 0;
        return started;
    }

    public Progress AdvanceTo(long sample, CancellationToken stop)
    {
        // Labels that rounding has made linearly dependent have no weight.
        if (_integrator.Time == CoolingTime && !TryPropose(sample))
        {
            return Conclude(accepted: false);
        }

        Progress progress = _integrator.AdvanceTo(CoolingTime, stop);
        if (progress != Progress.Arrived)
        {
            return progress;
        }

        // The start is no set of labels, and a chain that is far from equilibrium would stick where it is.
        _proposed.LogWeight -= 2 * _integrator.Integrals[0];
        return Conclude(!_settings.Metropolis || sample <= Math.Max(2, _settings.BurnIn / 2) || PassesTest(sample));
    }

    public void Describe(Sample sample) => sample.Accepted = _accepted;

    public void Write(BinaryWriter writer)
    {
        foreach (Cooling cooling in (Cooling[])[_present, _proposed])
        {
            writer.WriteState(_equations, cooling.Labels);
            writer.Write(cooling.LogWeight);
        }

        writer.WriteState(_equations, _cooled);
        writer.Write(_logForth);
        writer.Write(_accepted);
    }

    public void Read(BinaryReader reader)
    {
        foreach (Cooling cooling in (Cooling[])[_present, _proposed])
        {
            reader.ReadState(_equations, cooling.Labels);
            cooling.LogWeight = reader.ReadDouble();
        }

        reader.ReadState(_equations, _cooled);
        _logForth = reader.ReadDouble();
        _accepted = reader.ReadBoolean();
    }

    private bool TryPropose(long sample)
    {
        var random = new RandomStream(_settings.Seed, sample);
        _logForth = _present.LogWeight;
        for (int index = 0; index < _draws.Length; index++)
        {
            _logForth += _draws[index].Draw(ref random, _packets.AsSpan(_equations.Species[index].FirstFermion));
        }

        _integrator.State.CopyTo(_cooled, _integrator.Vectors);
        _equations.Write(_packets, [], _integrator.State);
        return TryStart();
    }

    private bool PassesTest(long sample)
    {
        double logBack = _proposed.LogWeight;
        for (int index = 0; index < _draws.Length; index++)
        {
            Species species = _equations.Species[index];
            for (int k = 0; k < species.Family.Count; k++)
            {
                _packets[k] = species.Family.Read(_present.Labels + species.FirstVector, k);
            }

            logBack += _draws[index].LogOverlap(_packets);
        }

        return Math.Log(new RandomStream(_settings.Seed, sample, Purpose.MetropolisTest).Uniform()) <= logBack - _logForth;
    }

    private Progress Conclude(bool accepted)
    {
        _accepted = accepted;
        if (accepted)
        {
            (_present, _proposed) = (_proposed, _present);
        }
        else
        {
            _integrator.Place(_cooled, CoolingTime);
        }

        return Progress.Arrived;
    }

    private sealed class Cooling(ComplexRow labels, Trajectory? path)
    {
        public readonly ComplexRow Labels = labels;
        public readonly Trajectory? Path = path;

        /// <summary>ln det S of the labels, and ln W once they are cooled.</summary>
        public double LogWeight;
    }
}
