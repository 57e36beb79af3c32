using System.Runtime.CompilerServices;
using OrleansThermostat.Physics.Vectors;

namespace OrleansThermostat.Physics.Walks;

/// <summary>This view names the numbers of one random walker in each SIMD lane. It owns no memory.</summary>
/// <remarks>
/// A walker is a flat run of vectors, so that resampling can copy it without knowing its parts: the positions, the drift, and then
/// the parts of fixed size. It keeps the values of its guiding wave function Ψ, so that a move evaluates Ψ only at the proposal.
/// </remarks>
/// <param name="numbers">The walker's <see cref="Length"/> vectors begin here.</param>
/// <param name="coordinates">This is the number of fermions times that of dimensions.</param>
[method: MethodImpl(Jit.Inline)]
internal readonly unsafe struct SoftWalker<T>(T* numbers, int coordinates)
    where T : unmanaged, ILanes<T>
{
    /// <summary>The coordinates go fermion after fermion. They come first, where <see cref="WalkerPairs{T}"/> expects them.</summary>
    public T* Positions
    {
        [MethodImpl(Jit.Inline)]
        get => numbers;
    }

    /// <summary>The drift is ∇ ln|Ψ| at the positions.</summary>
    public T* Drift
    {
        [MethodImpl(Jit.Inline)]
        get => numbers + coordinates;
    }

    /// <summary>These are the other values of Ψ at the positions.</summary>
    public GuidePoint<T>* Point
    {
        [MethodImpl(Jit.Inline)]
        get => &Rest->Point;
    }

    /// <summary>The sign is +1 or −1 where the walker's Ψ is even or odd under a swap of two species, and 0 without a swap.</summary>
    public T* Sign
    {
        [MethodImpl(Jit.Inline)]
        get => &Rest->Sign;
    }

    /// <summary>The age counts the steps in a row in which the walker's move was rejected.</summary>
    public T* Age
    {
        [MethodImpl(Jit.Inline)]
        get => &Rest->Age;
    }

    private FixedParts* Rest
    {
        [MethodImpl(Jit.Inline)]
        get => (FixedParts*)(numbers + 2 * coordinates);
    }

    /// <summary>Counts the vectors that a walker takes up.</summary>
    [MethodImpl(Jit.Inline)]
    public static int Length(int coordinates) => 2 * coordinates + sizeof(FixedParts) / sizeof(T);

    public void CopyTo(SoftWalker<T> other)
    {
        int length = Length(coordinates);
        new Span<T>(numbers, length).CopyTo(new Span<T>(other.Positions, length));
    }

    private struct FixedParts
    {
        public GuidePoint<T> Point;
        public T Sign;
        public T Age;
    }
}
