using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using OrleansThermostat.Physics.Vectors;

namespace OrleansThermostat.Physics.Ensembles.Blocks;

/// <summary>An oscillator state of one fermion with its spin. The codes order the orbitals by spin, and then by their quanta.</summary>
internal readonly record struct Orbital(ushort Code)
{
    private const int FastBits = 6;
    private const int SpinBit = 1 << 15;

    public Orbital(Quanta quanta, bool isDown)
        : this((ushort)((isDown ? SpinBit : 0) | quanta.Slow << FastBits | quanta.Fast))
    {
    }

    public Quanta Quanta => new((Code & ~SpinBit) >> FastBits, Code & ((1 << FastBits) - 1));

    public bool IsDown => Code >= SpinBit;
}

/// <summary>Up to eight occupied orbitals in ascending order, in one SIMD register, so that adding one takes no branch.</summary>
internal readonly struct SlaterDeterminant : IEquatable<SlaterDeterminant>
{
    // A place without a fermion has the highest code.
    private readonly Vector128<ushort> _codes;

    private SlaterDeterminant(Vector128<ushort> codes) => _codes = codes;

    public static SlaterDeterminant Empty { get; } = new(Vector128<ushort>.AllBitsSet);

    public Orbital this[int place] => new(_codes[place]);

    [MethodImpl(Jit.Inline)]
    public bool Holds(Orbital orbital) => Vector128.EqualsAny(_codes, Vector128.Create(orbital.Code));

    /// <summary>The fermions that one passes on its way from the front to this orbital's place. Each changes the sign.</summary>
    [MethodImpl(Jit.Inline)]
    public int CountBelow(Orbital orbital) =>
        BitOperations.PopCount(Vector128.LessThan(_codes, Vector128.Create(orbital.Code)).ExtractMostSignificantBits());

    [MethodImpl(Jit.Inline)]
    public SlaterDeterminant With(Orbital orbital)
    {
        // An index beyond the last place gives 0.
        Vector128<ushort> movedUp = Vector128.Shuffle(_codes, Vector128.Create((ushort)8, 0, 1, 2, 3, 4, 5, 6));
        return new(Vector128.Min(_codes, Vector128.Max(movedUp, Vector128.Create(orbital.Code))));
    }

    [MethodImpl(Jit.Inline)]
    public SlaterDeterminant Without(Orbital orbital)
    {
        Vector128<ushort> movedDown = ~Vector128.Shuffle(~_codes, Vector128.Create((ushort)1, 2, 3, 4, 5, 6, 7, 8));
        return new(Vector128.ConditionalSelect(Vector128.LessThan(_codes, Vector128.Create(orbital.Code)), _codes, movedDown));
    }

    public bool Equals(SlaterDeterminant other) => _codes == other._codes;

    public override bool Equals(object? obj) => obj is SlaterDeterminant other && Equals(other);

    [MethodImpl(Jit.Inline)]
    public override int GetHashCode()
    {
        const ulong Golden = 0x9E3779B97F4A7C15;
        Vector128<ulong> halves = _codes.AsUInt64();
        ulong mixed = halves[0] * Golden;
        return (int)((mixed ^ mixed >> 29 ^ halves[1]) * Golden >> 32);
    }
}
