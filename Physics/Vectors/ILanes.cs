namespace OrleansThermostat.Physics.Vectors;

/// <summary>A SIMD vector of doubles, for loops whose lanes never mix. Such a loop gives the same bits at every width.</summary>
/// <remarks>
/// <see cref="System.Numerics.Vector{T}"/> has one width for the whole process, and short rows want it narrow.
/// The long loops, over pair elements and over walkers, are generic in this type instead and take the widest that there is.
/// A comparison gives a mask: all bits set in the lanes where it holds.
/// </remarks>
internal interface ILanes<T>
    where T : unmanaged, ILanes<T>
{
    static abstract int Count { get; }

    static abstract implicit operator T(double value);

    static abstract T operator +(T a, T b);

    static abstract T operator -(T a, T b);

    static abstract T operator *(T a, T b);

    static abstract T operator /(T a, T b);

    static abstract T operator &(T a, T b);

    static abstract T operator |(T a, T b);

    static abstract T operator ^(T a, T b);

    static abstract T operator <(T a, T b);

    static abstract T operator >(T a, T b);

    static abstract T operator -(T a);

    /// <summary>Shifts the bits of each lane.</summary>
    static abstract T operator <<(T a, int bits);

    /// <inheritdoc cref="op_LeftShift"/>
    static abstract T operator >>>(T a, int bits);

    /// <summary>Adds the lanes' bits as integers.</summary>
    static abstract T AddBits(T a, T b);

    /// <summary>a·b + c.</summary>
    static abstract T MulAdd(T a, T b, T c);

    /// <summary>c − a·b.</summary>
    static abstract T MulSub(T a, T b, T c);

    static abstract T Sqrt(T a);

    static abstract T Abs(T a);

    static abstract T Select(T mask, T whereSet, T elsewhere);

    static abstract bool Any(T mask);
}
