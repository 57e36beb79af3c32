using System.Runtime.CompilerServices;
using OrleansThermostat.Physics.Vectors;

namespace OrleansThermostat.Physics.Walks;

/// <summary>This view names the numbers of one pair of random walkers in each SIMD lane. It owns no memory.</summary>
/// <remarks>
/// The two partners, 0 and 1, start at one position, walk independently, and are weighed and resampled as one. There are two
/// because the walk needs the square of a mean weight, which the product of two independent weights estimates without bias.
/// They are called soft after their guiding wave function, whose determinants were cooled by a softened force.
/// In a walk that measures occupations each also has a twin, which starts with one fermion elsewhere and takes the same random numbers.
/// The numbers are a flat run of vectors: the two walkers, then their twins, then the twins' excess log weights.
/// A pair without twins ends after its walkers.
/// </remarks>
/// <param name="numbers">The pair's <see cref="Length"/> vectors begin here.</param>
/// <param name="coordinates">Each walker has this many.</param>
[method: MethodImpl(Jit.Inline)]
internal readonly unsafe struct SoftWalkerPair<T>(T* numbers, int coordinates)
    where T : unmanaged, ILanes<T>
{
    public const int Partners = 2;

    private const int WalkersAndTwins = 2 * Partners;

    /// <summary>Counts the vectors that a pair takes up.</summary>
    public static int Length(int coordinates, bool hasTwins)
    {
        int ofWalker = SoftWalker<T>.Length(coordinates);
        return hasTwins ? WalkersAndTwins * ofWalker + Partners : Partners * ofWalker;
    }

    [MethodImpl(Jit.Inline)]
    public SoftWalker<T> Walker(int partner) => new(After(walkers: partner), coordinates);

    /// <summary>Only a pair whose <see cref="Length"/> was counted with twins has this, and their excess below.</summary>
    [MethodImpl(Jit.Inline)]
    public SoftWalker<T> Twin(int partner) => new(After(walkers: Partners + partner), coordinates);

    /// <summary>The excess is ln of the twin's weight, less ln of its walker's over the same steps.</summary>
    [MethodImpl(Jit.Inline)]
    public T* TwinExcess(int partner) => After(walkers: WalkersAndTwins) + partner;

    [MethodImpl(Jit.Inline)]
    private T* After(int walkers) => numbers + walkers * SoftWalker<T>.Length(coordinates);
}
