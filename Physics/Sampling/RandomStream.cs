using System.Runtime.CompilerServices;
using OrleansThermostat.Physics.Vectors;

namespace OrleansThermostat.Physics.Sampling;

/// <summary>What a sample's random numbers are for. Each purpose has a stream of its own.</summary>
internal enum Purpose
{
    Packets,
    MetropolisTest,
    Measurement,
    ColderWalk,
    PositionWalk,
    HotterWalk,
    ReferenceGas,
    GroundWalk,
    Resampling,
    Shots,
}

/// <summary>SplitMix64 (Steele, Lea and Flood, 2014), keyed by a run's seed, a sample's number and a purpose.</summary>
/// <remarks>
/// Each sample has a stream of its own, so a checkpoint needs no generator state. <see cref="Random"/> would not do:
/// it cannot be keyed without allocating, and its sequence may change between versions of .NET.
/// </remarks>
internal struct RandomStream(ulong seed, long sample, Purpose purpose = Purpose.Packets)
{
    private const ulong GoldenRatio = 0x9E3779B97F4A7C15;

    private ulong _state = Mix(Mix(seed + (1 + (ulong)purpose) * GoldenRatio) + (ulong)sample);

    public ulong Bits() => Mix(_state += GoldenRatio);

    /// <summary>Uniform in (0, 1].</summary>
    public double Uniform() => (long)((Bits() >> 11) + 1) * (1.0 / (1L << 53));

    /// <summary>Uniform within ± a half-width.</summary>
    public double Jitter(double halfWidth) => halfWidth * (2 * Uniform() - 1);

    /// <summary>Standard normal numbers, by Marsaglia's polar method.</summary>
    [MethodImpl(Jit.Loop)]
    public void Normals(Span<double> values)
    {
        for (int at = 0; at < values.Length; at += 2)
        {
            double squared = InDisc(out double x, out double y), scale = Math.Sqrt(-2 * Math.Log(squared) / squared);
            values[Math.Min(at + 1, values.Length - 1)] = scale * y;
            values[at] = scale * x;
        }
    }

    /// <summary>A point at this distance from the origin, in a random direction.</summary>
    [MethodImpl(Jit.Loop)]
    public void OnSphere(double radius, Span<double> point)
    {
        if (point.Length == 1)
        {
            point[0] = Math.CopySign(radius, (long)Bits());
            return;
        }

        if (point.Length == 2)
        {
            InDisc(out point[0], out point[1]);
        }
        else
        {
            Normals(point);
        }

        double squared = 0;
        foreach (double coordinate in point)
        {
            squared += coordinate * coordinate;
        }

        foreach (ref double coordinate in point)
        {
            coordinate *= radius / Math.Sqrt(squared);
        }
    }

    // Returns the squared radius.
    [MethodImpl(Jit.Inline)]
    private double InDisc(out double x, out double y)
    {
        double squared;
        do
        {
            (x, y) = (Jitter(1), Jitter(1));
            squared = x * x + y * y;
        }
        while (squared is >= 1 or 0);
        return squared;
    }

    private static ulong Mix(ulong z)
    {
        z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9;
        z = (z ^ (z >> 27)) * 0x94D049BB133111EB;
        return z ^ (z >> 31);
    }
}
