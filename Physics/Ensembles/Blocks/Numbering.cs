using System.Numerics;
using System.Runtime.CompilerServices;
using OrleansThermostat.Physics.Vectors;

namespace OrleansThermostat.Physics.Ensembles.Blocks;

/// <summary>Numbers determinants in the order in which they are first asked for.</summary>
/// <remarks>
/// A basis is set up by tens of millions of such requests, within its first second. A Dictionary would still be unoptimised code then, and
/// takes twice the memory.
/// </remarks>
/// <param name="most">It must never be asked for more determinants than this.</param>
internal sealed class Numbering(int most)
{
    private readonly SlaterDeterminant[] _determinants = new SlaterDeterminant[most];

    // A slot holds a number plus 1, or 0 if it is free. A determinant takes the first free slot from its hash on.
    private readonly int[] _slots = new int[BitOperations.RoundUpToPowerOf2(2 * (uint)most + 1)];

    public int Count { get; private set; }

    [MethodImpl(Jit.Inline)]
    public int Of(SlaterDeterminant determinant)
    {
        for (int slot = determinant.GetHashCode(); ; slot++)
        {
            ref int held = ref _slots[slot & (_slots.Length - 1)];
            if (held == 0)
            {
                _determinants[Count] = determinant;
                held = ++Count;
            }

            if (_determinants[held - 1].Equals(determinant))
            {
                return held - 1;
            }
        }
    }
}
