using OrleansThermostat.Physics.Packets;
using OrleansThermostat.Physics.Systems;

namespace OrleansThermostat.Physics.Dynamics;

/// <summary>The pair energy of the present packets under any Hamiltonian, without touching the fields that move them.</summary>
internal sealed class PairEnergyProbe(PacketHamiltonian hamiltonian, Species[] species)
{
    private readonly PairField _pairs = new(hamiltonian, [.. species.Select(one => new MeanField(one.Fermions))]);

    public double At(double time)
    {
        _pairs.MoveTo(time);
        _pairs.Update();
        return _pairs.Energy;
    }
}
