using System.Runtime.CompilerServices;
using OrleansThermostat.Physics.Forces;
using OrleansThermostat.Physics.Systems;

namespace OrleansThermostat.Physics.Dynamics;

/// <summary>All pairs of a system, within its species and between them, summed into each species' mean field.</summary>
internal sealed class PairField(PacketHamiltonian hamiltonian, MeanField[] fields)
{
    private readonly ElementBatch _batch = new(hamiltonian.Trap.Dimensions, hamiltonian.Trap.Widths);

    private readonly PairSum[] _sums = hamiltonian.IsFree ? [] : (hamiltonian.Trap.Dimensions, hamiltonian.Trap.Widths) switch
    {
        (1, _) => Sums<OneDimension>(hamiltonian, fields),
        (2, 1) => Sums<TwoDimensions>(hamiltonian, fields),
        (_, 1) => Sums<ThreeDimensions>(hamiltonian, fields),
        (2, _) => Sums<StretchedPlane>(hamiltonian, fields),
        _ => Sums<StretchedSpace>(hamiltonian, fields),
    };

    private readonly bool _softens = hamiltonian.Softens;

    /// <summary>V.</summary>
    public double Energy
    {
        get
        {
            double energy = 0;
            foreach (MeanField species in _sums.Length > 0 ? fields : [])
            {
                energy += species.Energy;
            }

            return energy;
        }
    }

    /// <summary>Sets the cooling time, for a force that softens along it.</summary>
    public void MoveTo(double time) => _batch.Onset = _softens ? 1 - Math.Exp(-2 * time) : 0;

    /// <summary>Recomputes the fields for the determinants' present packets. Without a force they stay zero.</summary>
    [MethodImpl(Vectors.Jit.Loop)]
    public void Update()
    {
        if (_sums.Length == 0)
        {
            return;
        }

        foreach (PairSum sum in _sums)
        {
            sum.Add(_batch);
        }

        foreach (MeanField field in fields)
        {
            field.Collect();
        }
    }

    private static PairSum[] Sums<TSpace>(PacketHamiltonian hamiltonian, MeanField[] fields)
        where TSpace : struct, ISpace =>
    [
        .. fields.Select(field => new LikePairs<TSpace>(field, hamiltonian.LikeForces)),
        .. fields.SelectMany((field, index) =>
            fields.Take(index).Select(earlier => new UnlikePairs<TSpace>(field, earlier, hamiltonian.UnlikeForces))),
    ];
}
