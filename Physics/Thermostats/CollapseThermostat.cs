using OrleansThermostat.Physics.Dynamics;
using OrleansThermostat.Physics.Integration;
using OrleansThermostat.Physics.Packets;
using OrleansThermostat.Physics.Sampling;

namespace OrleansThermostat.Physics.Thermostats;

/// <summary>A Markov chain that cools coherent states through imaginary time 1/2T, measures, and collapses onto new ones.</summary>
/// <remarks>
/// Determinants Z of coherent states resolve the identity, so the chain has detailed balance with the weight ⟨Z|e^(−H/T)|Z⟩,
/// and the cooled states average to the canonical ensemble.
/// </remarks>
internal sealed class CollapseThermostat(EquationsOfMotion equations, Integrator integrator, double temperature, ulong seed) : IThermostat
{
    private const double FirstStep = 0.25;

    private readonly double _coolingTime = 0.5 / temperature;
    private readonly CoherentDraw _draw = new(equations.Fermions);
    private readonly Packet[] _drawn = new Packet[equations.Fermions.Count];

    public double LengthAt(long sample) => sample;

    public Progress AdvanceTo(long sample, CancellationToken stop)
    {
        if (integrator.Time == _coolingTime)
        {
            var random = new RandomStream(seed, sample);
            _draw.Draw(ref random, _drawn);
            equations.Write(_drawn, [], integrator.State);
            if (!integrator.TryStart(FirstStep))
            {
                return Progress.Stalled;
            }
        }

        return integrator.AdvanceTo(_coolingTime, stop);
    }

    public double TimeAt(double length) => length < 1 ? 0 : _coolingTime;
}
