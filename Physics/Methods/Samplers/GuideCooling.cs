using System.Numerics;
using OrleansThermostat.Physics.Dynamics;
using OrleansThermostat.Physics.Integration;
using OrleansThermostat.Physics.Packets;
using OrleansThermostat.Physics.Plans;
using OrleansThermostat.Physics.Sampling;

namespace OrleansThermostat.Physics.Methods.Samplers;

/// <summary>Cools a few sets of packets under the softened forces, and keeps the lowest for a ground state's guide.</summary>
/// <remarks>A set whose cooling stalls is passed over. Packets that the settings give take the place of the random ones.</remarks>
internal sealed class GuideCooling
{
    // The random packets have this α, in the units of each axis.
    private const double Narrow = 4;

    private readonly RunPlan _plan;
    private readonly EquationsOfMotion _equations;
    private readonly Integrator _integrator;
    private int _label;

    public GuideCooling(RunPlan plan)
    {
        _plan = plan;
        _equations = new(new(plan.Settings.System, plan.Cooling, new() { Packets = 0 }, plan.Settings.Numerics!) { ImaginaryTime = true });
        _integrator = new(_equations, plan.Settings.Numerics!.Tolerance);
    }

    public long Derivatives => _integrator.Derivatives;

    public long RejectedSteps => _integrator.RejectedSteps;

    /// <summary>The lowest packets so far, which before the first cooling has ended are its start.</summary>
    public Packet[] Lowest { get; private set; } = [];

    /// <summary>Their energy under the softened forces.</summary>
    public double Energy { get; private set; }

    private GroundWalk Walk => _plan.Ground!;

    private int Labels => _plan.Settings.StartFermions.Count > 0 ? 1 : Walk.Labels;

    private bool HasCooled { get; set; }

    /// <summary>False if no set of packets is a determinant.</summary>
    public bool TryStart()
    {
        bool hasStarted = TryStartFrom(label: 0);
        (Lowest, Energy) = hasStarted ? Present() : ([], 0);
        return hasStarted;
    }

    /// <summary>After <see cref="Progress.Stopped"/> the same call continues the work. It stalls only if every cooling has.</summary>
    public Progress Advance(CancellationToken stop)
    {
        while (_label < Labels)
        {
            Progress progress = _integrator.AdvanceTo(Walk.CoolingTime, stop);
            if (progress == Progress.Stopped)
            {
                return progress;
            }

            if (progress == Progress.Arrived && Present() is var (packets, energy) && (!HasCooled || energy < Energy))
            {
                (Lowest, Energy, HasCooled) = (packets, energy, true);
            }

            TryStartFrom(_label + 1);
        }

        return HasCooled ? Progress.Arrived : Progress.Stalled;
    }

    /// <summary>Positions of all fermions from the square of the lowest determinants.</summary>
    public double[][] Draw(int count, ref RandomStream random)
    {
        _equations.Write(Lowest, [], _integrator.State);
        _equations.TryLoad(_integrator.State);
        var drawn = new Configurations(_equations.Species, count);
        for (int index = 0; index < count; index++)
        {
            drawn.Draw(index, ref random);
        }

        return [.. Enumerable.Range(0, count).Select(index => drawn[index].ToArray())];
    }

    public void Write(BinaryWriter writer)
    {
        writer.Write(_label);
        writer.Write(HasCooled);
        writer.Write(Energy);
        writer.Write(Lowest, _plan.Cooling.Trap);
        _integrator.Write(writer);
    }

    public void Read(BinaryReader reader)
    {
        (_label, HasCooled, Energy) = (reader.ReadInt32(), reader.ReadBoolean(), reader.ReadDouble());
        Lowest = reader.ReadPackets(_plan.Cooling.Trap);
        _integrator.Read(reader);
    }

    private (Packet[] Packets, double Energy) Present() =>
        (_equations.Read(_integrator.State).Fermions, _equations.OscillatorEnergy + _equations.PairEnergy);

    /// <summary>Starts the first valid set from this one on. Without one, the integrator goes back to a state that can be stored.</summary>
    private bool TryStartFrom(int label)
    {
        for (_label = label; _label < Labels; _label++)
        {
            _equations.Write(PacketsOf(_label), [], _integrator.State);
            if (_integrator.TryStart(firstStep: 0.25 / Narrow / _plan.Cooling.Trap.Frequencies.Max()))
            {
                return true;
            }
        }

        if (Lowest.Length > 0)
        {
            _equations.Write(Lowest, [], _integrator.State);
        }

        return false;
    }

    /// <summary>The packets' positions and momenta scatter as those of the filled shells do.</summary>
    private Packet[] PacketsOf(int label)
    {
        (int fermions, int dimensions) = (_plan.Settings.System.Fermions, _plan.Settings.System.Dimensions);
        double spread = Math.Sqrt(0.5 * Math.Pow(fermions, 1.0 / dimensions));
        double[] normals = new double[6 * fermions];
        new RandomStream(Walk.GuideSeed, label).Normals(normals);
        Complex Beta(double[] ξ, int axis) => axis < dimensions ? spread * new Complex(Narrow * ξ[2 * axis], ξ[2 * axis + 1]) : default;
        Packet From(double[] ξ) => Packet.Of([Narrow], [Beta(ξ, 0), Beta(ξ, 1), Beta(ξ, 2)]).ScaledTo(_plan.Cooling.Trap);
        return _plan.Settings.StartFermions.Count > 0 ? [.. _plan.Settings.StartFermions] : [.. normals.Chunk(6).Select(From)];
    }
}
