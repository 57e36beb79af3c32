using System.Runtime.CompilerServices;

namespace OrleansThermostat.Physics.Vectors;

/// <summary>e^(t²) erfc(t), to 1e-9 of itself.</summary>
/// <remarks>For t ≥ 0 it is u times a Chebyshev fit in 2u − 1, with u = 3/(3 + t). Below, it is 2e^(t²) less its value at −t.</remarks>
internal static class ScaledErfc
{
    private static ReadOnlySpan<double> Descending =>
    [
        8.309067962864973e-07, -3.4293870727911655e-06, -9.252846437105772e-06, 3.289799779252218e-05, 9.17045522764166e-05,
        -0.00018085760237930188, -0.001011168014573731, -0.00040478901216388146, 0.008942381286912304, 0.03984269367880322,
        0.10348908916824348, 0.19674277909492316, 0.2944648177042781, 0.3580023024300833,
    ];

    [MethodImpl(Jit.Inline)]
    public static T Of<T>(T t)
        where T : unmanaged, ILanes<T>
    {
        T u = 3 / (3 + T.Abs(t)), z = T.MulAdd(u, 2, -1), sum = default, negative = t < default(T);
        foreach (double coefficient in Descending)
        {
            sum = T.MulAdd(sum, z, coefficient);
        }

        sum *= u;
        return T.Any(negative) ? T.Select(negative, 2 * Elementary.Exp(t * t) - sum, sum) : sum;
    }
}
