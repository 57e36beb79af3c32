using System.Runtime.CompilerServices;
using OrleansThermostat.Physics.Packets;
using OrleansThermostat.Physics.Systems;
using OrleansThermostat.Physics.Vectors;

namespace OrleansThermostat.Physics.Walks;

/// <summary>Evaluates a guide at the positions of one walker in each lane.</summary>
/// <remarks>
/// With M_ik = φ_k(x_i), packet k has the share M_ik (M⁻¹)_ki in fermion i. The drift ∇_i ln|D| is the real part of the shares' sum
/// over β_k − α_k x_i, and Σ u·∂_z D/D is their sum over u_β·x_i − u_α x_i²/2.
/// </remarks>
internal sealed unsafe class GuideValues<T, TSpace> : Workspace
    where T : unmanaged, ILanes<T>
    where TSpace : struct, ISpace
{
    private readonly Guide _guide;
    private readonly LaneMatrix<T> _inverse;
    private readonly ComplexLanes<T>* _amplitudes;

    public GuideValues(Guide guide)
    {
        int largest = guide.Species.Max(species => species.Family.Count);
        _guide = guide;
        _inverse = new LaneMatrix<T>(largest);
        _amplitudes = New<ComplexLanes<T>>(largest * largest);
    }

    /// <summary>Writes the drift, and gives ln |D|² up to a constant, and the residual without the potential and the offset.</summary>
    [MethodImpl(Jit.Loop)]
    public void At(T* positions, T* drift, out T logDensity, out T residual)
    {
        logDensity = residual = default;
        foreach (Species species in _guide.Species)
        {
            int n = species.Family.Count, first = species.FirstFermion * TSpace.Dimensions;
            double* table = _guide.Table + Guide.Stride * species.FirstFermion;
            Exponents(table, n, positions + first);
            Exponentiate(n * n);
            logDensity += _inverse.Invert(n);
            residual -= Shares(table, n, positions + first, drift + first);
        }
    }

    [MethodImpl(Jit.Inline)]
    private static T HalfSquare(T* x)
    {
        T sum = x[0] * x[0];
        sum = TSpace.Dimensions > 1 ? T.MulAdd(x[1], x[1], sum) : sum;
        return 0.5 * (TSpace.Dimensions > 2 ? T.MulAdd(x[2], x[2], sum) : sum);
    }

    // Re(share · z), added to a sum.
    [MethodImpl(Jit.Inline)]
    private static T AddReal(T sum, ComplexLanes<T> share, double* z) => T.MulSub(share.Im, z[1], T.MulAdd(share.Re, z[0], sum));

    [MethodImpl(Jit.Loop)]
    private void Exponents(double* table, int n, T* x)
    {
        ComplexLanes<T>* entry = _amplitudes;
        for (int i = 0; i < n; i++, x += TSpace.Dimensions)
        {
            T halfSquare = HalfSquare(x);
            for (double* packet = table, end = table + n * Guide.Stride; packet < end; packet += Guide.Stride)
            {
                double* z = packet + Guide.Parameters;
                T re = T.MulSub(halfSquare, z[0], packet[0]), im = -halfSquare * z[1];
                for (int axis = 0; axis < TSpace.Dimensions; axis++)
                {
                    re = T.MulAdd(x[axis], z[2 + 2 * axis], re);
                    im = T.MulAdd(x[axis], z[3 + 2 * axis], im);
                }

                *entry++ = new(re, im);
            }
        }
    }

    [MethodImpl(Jit.Loop)]
    private void Exponentiate(int entries)
    {
        ComplexLanes<T>* amplitudes = _amplitudes, copy = _inverse.Entries;
        for (int entry = 0; entry < entries; entry++)
        {
            copy[entry] = amplitudes[entry] = amplitudes[entry].Exp();
        }
    }

    [MethodImpl(Jit.Loop)]
    private T Shares(double* table, int n, T* x, T* drift)
    {
        T change = default;
        ComplexLanes<T>* amplitude = _amplitudes;
        for (int i = 0; i < n; i++, x += TSpace.Dimensions, drift += TSpace.Dimensions)
        {
            T alpha = default, betaX = default, betaY = default, betaZ = default;
            T uAlpha = default, uX = default, uY = default, uZ = default;
            ComplexLanes<T>* inverse = _inverse.Entries + i;
            for (double* packet = table, end = table + n * Guide.Stride; packet < end; packet += Guide.Stride, inverse += n)
            {
                ComplexLanes<T> share = *amplitude++ * *inverse;
                double* z = packet + Guide.Parameters, u = packet + Guide.Velocities;
                alpha = AddReal(alpha, share, z);
                uAlpha = AddReal(uAlpha, share, u);
                betaX = AddReal(betaX, share, z + 2);
                uX = AddReal(uX, share, u + 2);
                if (TSpace.Dimensions > 1)
                {
                    betaY = AddReal(betaY, share, z + 4);
                    uY = AddReal(uY, share, u + 4);
                }

                if (TSpace.Dimensions > 2)
                {
                    betaZ = AddReal(betaZ, share, z + 6);
                    uZ = AddReal(uZ, share, u + 6);
                }
            }

            change = T.MulAdd(uX, x[0], T.MulSub(uAlpha, HalfSquare(x), change));
            drift[0] = T.MulSub(alpha, x[0], betaX);
            if (TSpace.Dimensions > 1)
            {
                change = T.MulAdd(uY, x[1], change);
                drift[1] = T.MulSub(alpha, x[1], betaY);
            }

            if (TSpace.Dimensions > 2)
            {
                change = T.MulAdd(uZ, x[2], change);
                drift[2] = T.MulSub(alpha, x[2], betaZ);
            }
        }

        return change;
    }
}
