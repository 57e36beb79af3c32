using System.Numerics;
using System.Runtime.CompilerServices;
using OrleansThermostat.Physics.Integration;
using OrleansThermostat.Physics.Packets;
using OrleansThermostat.Physics.Systems;
using OrleansThermostat.Physics.Vectors;
using static OrleansThermostat.Physics.Vectors.ComplexVector;

namespace OrleansThermostat.Physics.Walks;

/// <summary>The determinant D at one time of a cooling path, and how its packets move beyond the trap's share: u = −dz/dτ − g.</summary>
/// <remarks>
/// What the packets fail to follow at the positions x is the residual η = V(x) − ⟨V⟩ − Re Σ u·(∂_z D/D − ⟨∂_z D/D⟩). That holds for any
/// path, so u is the slope of the interpolated path itself, and a guide costs no pair element.
/// </remarks>
internal sealed unsafe class Guide : Workspace
{
    private readonly ComplexRow _state;
    private readonly ComplexRow _velocity;

    public Guide(FermionSystem system)
    {
        (Species, Trap) = (Packets.Species.Of(system), system.Trap);
        _state = NewRow(Species.Sum(species => species.Family.StateVectors));
        _velocity = NewRow(Species.Sum(species => species.Family.StateVectors));
        Table = New<GuidePacket>(system.Fermions);
    }

    public Species[] Species { get; }

    public Trap Trap { get; }

    /// <summary>The table holds one packet for each fermion, species after species.</summary>
    public GuidePacket* Table { get; }

    /// <summary>⟨V⟩, averaged over the step.</summary>
    public double PairEnergy { get; private set; }

    /// <summary>⟨V⟩ − Re Σ u·⟨∂_z D/D⟩: what makes the residual's mean 0.</summary>
    public double Offset { get; private set; }

    /// <summary>Becomes the guide at the start of a walk, where only the packets count and not their motion.</summary>
    public void Place(Trajectory path, double time)
    {
        Load(path, time);
        foreach (Species species in Species)
        {
            Tabulate(species.Fermions, _velocity + species.FirstVector, Table + species.FirstFermion);
        }
    }

    /// <summary>Becomes a guide that stays as it is, so that the residual less the <see cref="Offset"/> is the local energy.</summary>
    /// <remarks>Packets at rest lag by all that the trap would move them: u = −g, with g = (α² − ω², αβ). Any packets will do.</remarks>
    /// <exception cref="ArgumentException">They are not one for each fermion.</exception>
    public void Fix(Packet[] packets)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(packets.Length, Species.Sum(species => species.Family.Count));
        PacketFamily family = Species[0].Family;
        (Offset, PairEnergy) = (0, 0);
        foreach ((int index, Packet packet) in packets.Index())
        {
            Table[index] = default;
            for (int axis = 0; axis < family.Dimensions; axis++)
            {
                (Complex α, Complex β) = packet.Along(axis);
                int width = axis % family.Widths;
                (Table[index].Alpha[width], Table[index].AlphaVelocity[width]) = (α, family.Omega(width) * family.Omega(width) - α * α);
                (Table[index].Beta[axis], Table[index].BetaVelocity[axis]) = (β, -α * β);
                Table[index].NormExponent -= β.Real * β.Real / (2 * α.Real);
                Offset -= (α - β * β).Real / 2;
            }
        }
    }

    private void Load(Trajectory path, double time)
    {
        // Between two steps the packets can pass through linear dependence. At a step they cannot.
        if (!TryPlace(path, time))
        {
            TryPlace(path, path.StepBefore(time));
        }
    }

    /// <summary>Becomes the guide in the middle of a step.</summary>
    public void Follow(Trajectory path, double from, double to)
    {
        Load(path, 0.5 * (from + to));
        Offset = PairEnergy = (path.IntegralsAt(to) - path.IntegralsAt(from))[1] / (to - from);
        foreach (Species species in Species)
        {
            ComplexRow velocity = _velocity + species.FirstVector;
            species.Family.AddRotation(_state + species.FirstVector, Trap.Rotation, velocity);
            species.Family.ToVelocity(_state + species.FirstVector, velocity);
            Offset += MeanChange(species.Fermions, velocity);
            Tabulate(species.Fermions, velocity, Table + species.FirstFermion);
        }
    }

    // −Re Σ u·⟨∂_z D/D⟩ = Re Σ O_lk ⟨k| −u·∂_z |l⟩, given −u.
    [MethodImpl(Jit.Loop)]
    private static double MeanChange(Determinant fermions, ComplexRow velocity)
    {
        Vector<double> sum = default;
        Product* product = fermions.Products;
        for (int k = 0; k < fermions.Count; k++)
        {
            for (int v = 0; v < fermions.Vectors; v++, product++)
            {
                ComplexVector change = fermions.Twisting == 0 ? default : product->Mean * product->MeanY * fermions.Twist(v);
                for (int width = 0; width < fermions.Widths; width++)
                {
                    change += -0.5 * product->Squares[width] * velocity[width * fermions.Vectors + v];
                }

                for (int axis = 0; axis < fermions.Dimensions; axis++)
                {
                    change = change.Plus((&product->Mean)[axis], velocity[(fermions.Widths + axis) * fermions.Vectors + v]);
                }

                sum += Dot(fermions.InverseOverlap[k, v], change * product->Overlap);
            }
        }

        return Vector.Sum(sum);
    }

    [MethodImpl(Jit.Loop)]
    private static void Tabulate(Determinant fermions, ComplexRow velocity, GuidePacket* packet)
    {
        for (int k = 0; k < fermions.Count; k++, packet++)
        {
            packet->NormExponent = fermions.Norms.Get(k).Imaginary;
            for (int width = 0; width < fermions.Widths; width++)
            {
                packet->Alpha[width] = fermions.Alphas(width).Get(k);
                packet->AlphaVelocity[width] = -(velocity + width * fermions.Vectors).Get(k);
            }

            if (fermions.Twisting != 0)
            {
                ComplexVector twist = fermions.Twist(k / Lanes.Count);
                packet->CrossVelocity = -new Complex(twist.Re[k % Lanes.Count], twist.Im[k % Lanes.Count]);
            }

            for (int axis = 0; axis < fermions.Dimensions; axis++)
            {
                packet->Beta[axis] = fermions.Betas(axis).Get(k);
                packet->BetaVelocity[axis] = -(velocity + (fermions.Widths + axis) * fermions.Vectors).Get(k);
            }
        }
    }

    private bool TryPlace(Trajectory path, double time)
    {
        path.StateAt(time, _state, _velocity);
        bool valid = true;
        foreach (Species species in Species)
        {
            valid &= species.TryLoad(_state);
        }

        return valid;
    }
}
