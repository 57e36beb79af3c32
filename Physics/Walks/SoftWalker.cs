using System.Runtime.CompilerServices;
using OrleansThermostat.Physics.Vectors;

namespace OrleansThermostat.Physics.Walks;

/// <summary>This view names the numbers of one random walker in each SIMD lane. It owns no memory.</summary>
/// <remarks>
/// A walker is a flat run of vectors, so that resampling can copy it without knowing its parts: the positions, the drift, and then
/// the parts of fixed size. It keeps the values of its guiding wave function Ψ, so that a move evaluates Ψ only at the proposal.
/// It is called soft after that Ψ, whose determinants were cooled by a softened force. Every member acts on all lanes at once.
/// </remarks>
/// <param name="numbers">The walker's <see cref="Length"/> vectors begin here.</param>
/// <param name="coordinates">This is the number of fermions times that of dimensions.</param>
[method: MethodImpl(Jit.Inline)]
internal readonly unsafe struct SoftWalker<T>(T* numbers, int coordinates)
    where T : unmanaged, ILanes<T>
{
    /// <summary>The coordinates go fermion after fermion. They come first, where <see cref="WeightedWalkers{T}"/> expects them.</summary>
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

    /// <summary>This is not the sign of Ψ, but the walker's own choice between two guides.</summary>
    /// <remarks>
    /// Where two whole species of equal count can change places, Ψ has a part that is even under that and one that is odd. A walker
    /// follows one of them, with +1 or −1. In other systems the sign is 0.
    /// </remarks>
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

    /// <summary>Copies all lanes, as when the walkers of a vector get their partners. Resampling copies single lanes by itself.</summary>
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
