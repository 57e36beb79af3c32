using System.Runtime.InteropServices;
using OrleansThermostat.Physics.Packets;

namespace OrleansThermostat.Physics.Sampling;

/// <summary>Positions of all fermions, drawn several times from the square of one state, each with a weight.</summary>
/// <param name="species">The packets to draw from; none where the owner fills the positions in.</param>
/// <param name="count">How many times.</param>
/// <param name="coordinates">The numbers of one of them.</param>
internal sealed class Configurations(Species[] species, int count, int coordinates)
{
    private readonly PositionDraw[] _draws = [.. species.Select(one => new PositionDraw(one.Fermions))];
    private readonly double[] _positions = new double[count * coordinates];

    public Configurations(Species[] species, int count)
        : this(species, count, species.Sum(one => one.Fermions.Count * one.Fermions.Dimensions))
    {
    }

    public int Count => count;

    /// <summary>1 as drawn. A walk puts in what correlations make of each.</summary>
    public double[] Weights { get; } = new double[count];

    /// <summary>All coordinates, for a checkpoint.</summary>
    public Span<byte> Bytes => MemoryMarshal.AsBytes(_positions.AsSpan());

    /// <summary>The coordinates, fermion after fermion.</summary>
    public Span<double> this[int index] => _positions.AsSpan(index * coordinates, coordinates);

    /// <summary>Draws one of them. The first follows the species' present packets, and the others must come after it.</summary>
    public void Draw(int index, ref RandomStream random)
    {
        for (int one = 0; one < _draws.Length; one++)
        {
            if (index == 0)
            {
                _draws[one].Update();
            }

            _draws[one].Draw(ref random, this[index][(species[one].FirstFermion * species[one].Fermions.Dimensions)..]);
        }

        Weights[index] = 1;
    }
}
