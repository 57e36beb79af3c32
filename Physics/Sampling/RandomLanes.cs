using System.Runtime.CompilerServices;
using OrleansThermostat.Physics.Vectors;

namespace OrleansThermostat.Physics.Sampling;

/// <summary>An independent xoshiro256+ generator (Blackman and Vigna, 2021) in each lane.</summary>
internal unsafe struct RandomLanes<T>
    where T : unmanaged, ILanes<T>
{
    private T _a, _b, _c, _d;

    /// <summary>Seeds lane after lane, so that a walker's numbers do not depend on the vectors' width.</summary>
    public static RandomLanes<T> From(ref RandomStream random)
    {
        RandomLanes<T> seeded = default;
        for (int word = 0; word < 4 * T.Count; word++)
        {
            ((ulong*)&seeded)[PlaceOf(word)] = random.Bits();
        }

        return seeded;
    }

    public static RandomLanes<T> Read(BinaryReader reader)
    {
        RandomLanes<T> stored = default;
        for (int word = 0; word < 4 * T.Count; word++)
        {
            ((ulong*)&stored)[PlaceOf(word)] = reader.ReadUInt64();
        }

        return stored;
    }

    /// <summary>Stores lane after lane, like the seeding.</summary>
    public readonly void Write(BinaryWriter writer)
    {
        RandomLanes<T> state = this;
        for (int word = 0; word < 4 * T.Count; word++)
        {
            writer.Write(((ulong*)&state)[PlaceOf(word)]);
        }
    }

    /// <summary>Uniform in (0, 1].</summary>
    [MethodImpl(Jit.Inline)]
    public T Uniform()
    {
        T bits = T.AddBits(_a, _d), shifted = _b << 17;
        _c ^= _a;
        _d ^= _b;
        _b ^= _c;
        _a ^= _d;
        _c ^= shifted;
        _d = (_d << 45) | (_d >>> 19);
        return 2 - ((bits >>> 12) | 1);
    }

    /// <summary>Writes standard normal numbers in pairs (Box and Muller), so one more than an odd count.</summary>
    [MethodImpl(Jit.Loop)]
    public void Normals(T* values, int count)
    {
        // A copy of the state can stay in registers, and the processor overlaps the iterations of short loops.
        RandomLanes<T> state = this;
        for (int at = 0; at < count; at += 2)
        {
            values[at] = state.Uniform();
            values[at + 1] = Math.Tau * state.Uniform();
        }

        this = state;
        for (int at = 0; at < count; at += 2)
        {
            values[at] = T.Sqrt(T.Abs(2 * Elementary.Log(values[at])));
        }

        for (int at = 0; at < count; at += 2)
        {
            *(ComplexLanes<T>*)(values + at) = Elementary.SinCos(values[at + 1], values[at]);
        }
    }

    private static int PlaceOf(int word) => word % 4 * T.Count + word / 4;
}
