using System.Runtime.CompilerServices;
using OrleansThermostat.Physics.Vectors;

namespace OrleansThermostat.Physics.Sampling;

/// <summary>A standard normal distribution in n coordinates, cut off at a fraction of its peak.</summary>
/// <remarks>
/// With t half the squared radius and m = n/2 − 1, its density is tᵐ min(e^(−L), e^(−t)). Beyond the flat top,
/// (t/L)ᵐ e^(L − t) lies below an exponential in t − L, from which proposals are thinned.
/// </remarks>
internal readonly struct FlatTopGaussian
{
    private readonly double _power;
    private readonly double _flatUpTo;
    private readonly double _tailRate;
    private readonly double _flatShare;

    /// <param name="coordinates">n, from 1 to 6.</param>
    /// <param name="mass">Its integral before the cut.</param>
    /// <param name="excess">Its peak over the level of the cut, e^L. It is left whole where that would save little.</param>
    public FlatTopGaussian(int coordinates, double mass, double excess)
    {
        double m = _power = 0.5 * coordinates - 1, flatUpTo = excess > 1 ? Math.Log(excess) : 0;
        Mass = mass;
        if (flatUpTo > Math.Max(1.5 * m, -m))
        {
            (_flatUpTo, _tailRate) = (flatUpTo, 1 - Math.Max(m, 0) / flatUpTo);
            double flat = flatUpTo / (m + 1), both = flat + 1 / _tailRate;
            _flatShare = flat / both;
            Mass *= both * Math.Pow(flatUpTo, m) / (excess * HalfIntegerGammas[coordinates - 1]);
        }
    }

    /// <summary>The integral of what <see cref="TryPropose"/> draws from before it thins.</summary>
    public double Mass { get; }

    public bool IsCutOff => _flatUpTo > 0;

    // Γ(n/2).
    private static ReadOnlySpan<double> HalfIntegerGammas => [1.772453850905516, 1, 0.886226925452758, 1, 1.329340388179137, 2];

    /// <summary>False for a proposal that was thinned out. The caller then chooses among its components afresh.</summary>
    [MethodImpl(Jit.Inline)]
    public bool TryPropose(ref RandomStream random, Span<double> point)
    {
        if (!IsCutOff)
        {
            random.Normals(point);
            return true;
        }

        double share = random.Uniform(), t;
        if (share <= _flatShare)
        {
            share /= _flatShare;
            t = _flatUpTo * (_power == 0 ? share : _power == -0.5 ? share * share : Math.Pow(share, 1 / (_power + 1)));
        }
        else
        {
            double beyond = -Math.Log((share - _flatShare) / (1 - _flatShare)) / _tailRate;
            t = _flatUpTo + beyond;
            if (_power != 0 && random.Uniform() > Math.Pow(t / _flatUpTo, _power) * Math.Exp((_tailRate - 1) * beyond))
            {
                return false;
            }
        }

        random.OnSphere(Math.Sqrt(2 * t), point);
        return true;
    }
}
