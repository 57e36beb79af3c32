using System.Runtime.InteropServices;
using OrleansThermostat.Physics.Sampling;
using OrleansThermostat.Physics.Statistics;

namespace OrleansThermostat.Physics.Runs;

/// <summary>Keeps a fixed number of shots of equal weight, out of any number of weighted positions.</summary>
/// <remarks>
/// Positions of weight w get the tickets (u + j)/w for j = 0, 1, 2, …, with one uniform u, and the lowest tickets of all are kept. Below
/// any threshold t they have wt tickets on average, and more than one only if that exceeds 1. So the shots are distributed as the weights
/// say, with as few repeats as can be. The lowest tickets of several runs are among each run's own, so reservoirs pool exactly.
/// </remarks>
/// <param name="settings">The run's, which ask for at least one shot.</param>
internal sealed class ShotReservoir(RunSettings settings)
{
    private readonly int _coordinates = settings.System.Coordinates;
    private readonly float[] _kept = new float[settings.Shots * settings.System.Coordinates];

    // Each slot of the kept shots stands with its ticket, and the highest comes first.
    private readonly PriorityQueue<int, double> _slots = new(settings.Shots, Comparer<double>.Create((a, b) => b.CompareTo(a)));

    // A ground state's guide is one member of a degenerate level, whose direction no shot may show.
    private readonly bool _isTurned = settings.IsGroundState && !settings.System.IsFree;
    private double _weights;
    private double _squaredWeights;

    /// <summary>Takes the positions of the sample that has this many before it in the averages.</summary>
    public void Offer(Configurations positions, long sample)
    {
        var random = new RandomStream(settings.Seed, sample, Purpose.Shots);
        for (int index = 0; index < positions.Count; index++)
        {
            (double weight, double offset) = (positions.Weights[index], random.Uniform());
            _weights += weight;
            _squaredWeights += weight * weight;
            for (int copy = 0; weight > 0 && TryTakeSlot((offset + copy) / weight, out Span<float> shot); copy++)
            {
                RoundInto(positions[index], shot);
                if (_isTurned)
                {
                    TrapSymmetry.ApplyAtRandom(settings.System.Trap, shot, ref random);
                }
            }
        }
    }

    /// <summary>Takes in the shots of another run of the same point.</summary>
    public void Pool(ShotReservoir other)
    {
        _weights += other._weights;
        _squaredWeights += other._squaredWeights;
        foreach ((int slot, double ticket) in other.InOrder())
        {
            if (TryTakeSlot(ticket, out Span<float> shot))
            {
                other.ShotAt(slot).CopyTo(shot);
            }
        }
    }

    public ShotReservoir Copy()
    {
        var copy = new ShotReservoir(settings);
        copy.Pool(this);
        return copy;
    }

    /// <summary>No more shots than the positions are worth at equal weights, (Σw)²/Σw², since any further ones would be repeats.</summary>
    public Shots ToShots()
    {
        const double Rounding = 1e-6;
        int count = _slots.Count == 0 ? 0 : (int)Math.Min(_slots.Count, _weights * _weights / _squaredWeights + Rounding);
        return new(count, InOrder().Take(count).SelectMany(kept => ShotAt(kept.Slot).ToArray()).ToArray());
    }

    /// <summary>The shots go by their tickets, so the bytes do not depend on when the run was restored.</summary>
    public void Write(BinaryWriter writer)
    {
        writer.Write(_weights);
        writer.Write(_squaredWeights);
        writer.Write(_slots.Count);
        foreach ((int slot, double ticket) in InOrder())
        {
            writer.Write(ticket);
            writer.Write(MemoryMarshal.AsBytes(ShotAt(slot)));
        }
    }

    /// <exception cref="FormatException">There are more shots than the settings ask for.</exception>
    public void Read(BinaryReader reader)
    {
        (_weights, _squaredWeights) = (reader.ReadDouble(), reader.ReadDouble());
        int count = reader.ReadInt32() is >= 0 and int stored && stored <= settings.Shots ? stored : throw new FormatException();
        for (int slot = 0; slot < count; slot++)
        {
            _slots.Enqueue(slot, reader.ReadDouble());
            reader.ReadExactly(MemoryMarshal.AsBytes(ShotAt(slot)));
        }
    }

    private static void RoundInto(ReadOnlySpan<double> positions, Span<float> shot)
    {
        for (int at = 0; at < shot.Length; at++)
        {
            shot[at] = (float)positions[at];
        }
    }

    /// <summary>Gives a free slot, or else that of the highest ticket if this one is lower.</summary>
    private bool TryTakeSlot(double ticket, out Span<float> shot)
    {
        int slot = _slots.Count;
        if (slot < settings.Shots)
        {
            _slots.Enqueue(slot, ticket);
        }
        else if (_slots.TryPeek(out slot, out double highest) && ticket < highest)
        {
            _slots.DequeueEnqueue(slot, ticket);
        }
        else
        {
            shot = default;
            return false;
        }

        shot = ShotAt(slot);
        return true;
    }

    private Span<float> ShotAt(int slot) => _kept.AsSpan(slot * _coordinates, _coordinates);

    private IEnumerable<(int Slot, double Ticket)> InOrder() => _slots.UnorderedItems.OrderBy(kept => kept.Priority);
}
