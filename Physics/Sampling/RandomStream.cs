namespace OrleansThermostat.Physics.Sampling;

/// <summary>SplitMix64 (Steele, Lea and Flood, 2014), keyed by a run's seed and a sample's number.</summary>
/// <remarks>
/// Each sample has a stream of its own, so a checkpoint needs no generator state. <see cref="Random"/> would not do:
/// it cannot be keyed without allocating, and its sequence may change between versions of .NET.
/// </remarks>
internal struct RandomStream(ulong seed, long sample)
{
    private const ulong GoldenRatio = 0x9E3779B97F4A7C15;

    private ulong _state = Mix(Mix(seed + GoldenRatio) + (ulong)sample);

    /// <summary>Uniform in (0, 1].</summary>
    public double Uniform()
    {
        _state += GoldenRatio;
        return (long)((Mix(_state) >> 11) + 1) * (1.0 / (1L << 53));
    }

    /// <summary>Uniform within ± a half-width.</summary>
    public double Jitter(double halfWidth) => halfWidth * (2 * Uniform() - 1);

    private static ulong Mix(ulong z)
    {
        z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9;
        z = (z ^ (z >> 27)) * 0x94D049BB133111EB;
        return z ^ (z >> 31);
    }
}
