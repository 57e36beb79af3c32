using System.Numerics;
using System.Runtime.CompilerServices;
using OrleansThermostat.Physics.Packets;
using OrleansThermostat.Physics.Systems;
using OrleansThermostat.Physics.Vectors;

namespace OrleansThermostat.Physics.Walks;

/// <summary>The matrix M_ik = φ_k(x_i) of one species' packets at the positions of some fermions, for one walker in each lane.</summary>
/// <remarks>
/// Packet k has the share M_ik (M⁻¹)_ki in fermion i. The drift ∇_i ln|D| is the real part of the shares' sum over β_k − α_k x_i,
/// and Σ u·∂_z D/D is their sum over u_β·x_i − u_α x_i²/2, and in a stretched plane u_xy x_i y_i.
/// </remarks>
internal sealed unsafe class SlaterMatrix<T, TSpace> : Workspace
    where T : unmanaged, ILanes<T>
    where TSpace : struct, ISpace
{
    private readonly ComplexLanes<T>* _amplitudes;

    /// <param name="guide">Holds the packets.</param>
    /// <param name="packets">Whose packets they are.</param>
    /// <param name="firstFermion">Where the fermions begin in a walker; those of the other species in a swapped determinant.</param>
    public SlaterMatrix(Guide guide, Species packets, int firstFermion)
    {
        (Count, FirstPacket, FirstFermion) = (packets.Family.Count, packets.FirstFermion, firstFermion);
        Inverse = new LaneMatrix<T>(Count);
        Table = guide.Table + FirstPacket;
        _amplitudes = New<ComplexLanes<T>>(Count * Count);
    }

    public int Count { get; }

    public int FirstPacket { get; }

    public int FirstFermion { get; }

    /// <summary>Holds M after <see cref="Load"/>, and M⁻¹ once it has been inverted.</summary>
    public LaneMatrix<T> Inverse { get; }

    private GuidePacket* Table { get; }

    /// <param name="walker">The coordinates of all fermions.</param>
    [MethodImpl(Jit.Inline)]
    public void Load(T* walker)
    {
        Exponents(walker + FirstFermion * TSpace.Dimensions);
        Exponentiate(Count * Count);
    }

    /// <summary>Multiplies the shares by this determinant's share in a sum of two.</summary>
    [MethodImpl(Jit.Loop)]
    public void Weigh(ComplexLanes<T>* share)
    {
        for (ComplexLanes<T>* amplitude = _amplitudes, end = amplitude + Count * Count; amplitude < end; amplitude++)
        {
            *amplitude *= *share;
        }
    }

    /// <summary>Writes its fermions' drift, and returns Re Σ u·∂_z D/D. The matrix must have been inverted.</summary>
    [MethodImpl(Jit.Inline)]
    public T Shares(T* walker, T* drift) => SumShares(walker + FirstFermion * TSpace.Dimensions, drift + FirstFermion * TSpace.Dimensions);

    /// <summary>x²/2 summed over the axes of the first width, which in a round trap are all.</summary>
    [MethodImpl(Jit.Inline)]
    public static T HalfSquare(T* x)
    {
        T sum = x[0] * x[0];
        sum = TSpace.Dimensions / TSpace.Widths > 1 ? T.MulAdd(x[1], x[1], sum) : sum;
        return 0.5 * (TSpace.Dimensions / TSpace.Widths > 2 ? T.MulAdd(x[2], x[2], sum) : sum);
    }

    /// <summary>ln φ(x) of a packet of the guide's table.</summary>
    [MethodImpl(Jit.Inline)]
    public static ComplexLanes<T> Exponent(GuidePacket* packet, T* x, T halfSquare)
    {
        T re = T.MulSub(halfSquare, packet->Alpha[0].Real, packet->NormExponent), im = -halfSquare * packet->Alpha[0].Imaginary;
        for (int width = 1; width < TSpace.Widths; width++)
        {
            T own = 0.5 * x[width] * x[width];
            re = T.MulSub(own, packet->Alpha[width].Real, re);
            im = T.MulSub(own, packet->Alpha[width].Imaginary, im);
        }

        for (int axis = 0; axis < TSpace.Dimensions; axis++)
        {
            ref readonly Complex beta = ref packet->Beta[axis];
            re = T.MulAdd(x[axis], beta.Real, re);
            im = T.MulAdd(x[axis], beta.Imaginary, im);
        }

        return new(re, im);
    }

    // Re(share · z), added to a sum.
    [MethodImpl(Jit.Inline)]
    private static T AddReal(T sum, ComplexLanes<T> share, in Complex z) =>
        T.MulSub(share.Im, z.Imaginary, T.MulAdd(share.Re, z.Real, sum));

    [MethodImpl(Jit.Loop)]
    private void Exponents(T* x)
    {
        GuidePacket* table = Table;
        int n = Count;
        ComplexLanes<T>* entry = _amplitudes;
        for (int i = 0; i < n; i++, x += TSpace.Dimensions)
        {
            T halfSquare = HalfSquare(x);
            for (GuidePacket* packet = table, end = table + n; packet < end; packet++)
            {
                *entry++ = Exponent(packet, x, halfSquare);
            }
        }
    }

    [MethodImpl(Jit.Loop)]
    private void Exponentiate(int entries)
    {
        ComplexLanes<T>* amplitudes = _amplitudes, copy = Inverse.Entries;
        for (int entry = 0; entry < entries; entry++)
        {
            copy[entry] = amplitudes[entry] = amplitudes[entry].Exp();
        }
    }

    [MethodImpl(Jit.Loop)]
    private T SumShares(T* x, T* drift)
    {
        GuidePacket* table = Table;
        int n = Count;
        T change = default;
        ComplexLanes<T>* amplitude = _amplitudes;
        for (int i = 0; i < n; i++, x += TSpace.Dimensions, drift += TSpace.Dimensions)
        {
            T alpha = default, betaX = default, betaY = default, betaZ = default;
            T uAlpha = default, uX = default, uY = default, uZ = default;
            T alphaY = default, alphaZ = default, uAlphaY = default, uAlphaZ = default, uCross = default;
            ComplexLanes<T>* inverse = Inverse.Entries + i;
            for (GuidePacket* packet = table, end = table + n; packet < end; packet++, inverse += n)
            {
                ComplexLanes<T> share = *amplitude++ * *inverse;
                alpha = AddReal(alpha, share, packet->Alpha[0]);
                uAlpha = AddReal(uAlpha, share, packet->AlphaVelocity[0]);
                betaX = AddReal(betaX, share, packet->Beta[0]);
                uX = AddReal(uX, share, packet->BetaVelocity[0]);
                if (TSpace.Dimensions > 1)
                {
                    betaY = AddReal(betaY, share, packet->Beta[1]);
                    uY = AddReal(uY, share, packet->BetaVelocity[1]);
                }

                if (TSpace.Dimensions > 2)
                {
                    betaZ = AddReal(betaZ, share, packet->Beta[2]);
                    uZ = AddReal(uZ, share, packet->BetaVelocity[2]);
                }

                if (TSpace.Widths > 1)
                {
                    alphaY = AddReal(alphaY, share, packet->Alpha[1]);
                    uAlphaY = AddReal(uAlphaY, share, packet->AlphaVelocity[1]);
                    uCross = TSpace.Widths == 2 ? AddReal(uCross, share, packet->CrossVelocity) : uCross;
                }

                if (TSpace.Widths > 2)
                {
                    alphaZ = AddReal(alphaZ, share, packet->Alpha[2]);
                    uAlphaZ = AddReal(uAlphaZ, share, packet->AlphaVelocity[2]);
                }
            }

            change = T.MulAdd(uX, x[0], T.MulSub(uAlpha, HalfSquare(x), change));
            drift[0] = T.MulSub(alpha, x[0], betaX);
            if (TSpace.Dimensions > 1)
            {
                uY = TSpace.Widths > 1 ? T.MulAdd(uCross, x[0], T.MulSub(0.5 * uAlphaY, x[1], uY)) : uY;
                change = T.MulAdd(uY, x[1], change);
                drift[1] = T.MulSub(TSpace.Widths > 1 ? alphaY : alpha, x[1], betaY);
            }

            if (TSpace.Dimensions > 2)
            {
                uZ = TSpace.Widths > 1 ? T.MulSub(0.5 * uAlphaZ, x[2], uZ) : uZ;
                change = T.MulAdd(uZ, x[2], change);
                drift[2] = T.MulSub(TSpace.Widths > 1 ? alphaZ : alpha, x[2], betaZ);
            }
        }

        return change;
    }
}
