using System.Numerics;
using System.Runtime.CompilerServices;
using OrleansThermostat.Physics.Systems;
using OrleansThermostat.Physics.Vectors;

namespace OrleansThermostat.Physics.Walks;

/// <summary>The oscillator's lowest states along each axis, and sums over the states of a shell. Arrays go axis after axis.</summary>
internal sealed unsafe class ShellAmplitudes<T, TSpace>(int shells)
    where T : unmanaged, ILanes<T>
    where TSpace : struct, ISpace
{
    private readonly double[] _rises = [.. Enumerable.Range(0, shells).Select(n => Math.Sqrt(2.0 / n))];
    private readonly double[] _falls = [.. Enumerable.Range(0, shells).Select(n => Math.Sqrt((n - 1.0) / n))];

    /// <summary>⟨n|x⟩.</summary>
    [MethodImpl(Jit.Loop)]
    public void OfPosition(T* x, T* amplitudes)
    {
        for (int axis = 0; axis < TSpace.Dimensions; axis++, amplitudes += shells)
        {
            T before = default, now = amplitudes[0] = Math.Pow(Math.PI, -0.25) * Elementary.Exp(-0.5 * x[axis] * x[axis]);
            for (int n = 1; n < shells; n++)
            {
                (before, now) = (now, amplitudes[n] = T.MulSub(_falls[n], before, _rises[n] * x[axis] * now));
            }
        }
    }

    /// <summary>⟨n|φ⟩ of a packet of the guide's table.</summary>
    public void OfPacket(GuidePacket* packet, Complex* amplitudes)
    {
        Complex s = 1 / (1 + packet->Alpha);
        double normExponent = packet->NormExponent / TSpace.Dimensions;
        for (int axis = 0; axis < TSpace.Dimensions; axis++, amplitudes += shells)
        {
            Complex beta = packet->Beta[axis], before = 0;
            amplitudes[0] = Complex.Sqrt(2 * Math.Sqrt(Math.PI) * s) * Complex.Exp(0.5 * beta * beta * s + normExponent);
            for (int n = 1; n < shells; before = amplitudes[n++ - 1])
            {
                amplitudes[n] = _rises[n] * beta * s * amplitudes[n - 1] + _falls[n] * (2 * s - 1) * before;
            }
        }
    }

    /// <summary>K_n(x, y): for each shell, the sum over its states of the product of two positions' amplitudes.</summary>
    [MethodImpl(Jit.Loop)]
    public void Kernel(T* first, T* second, T* sums)
    {
        for (int n = 0; n < shells; n++)
        {
            sums[n] = first[n] * second[n];
        }

        for (int axis = 1; axis < TSpace.Dimensions; axis++)
        {
            first += shells;
            second += shells;
            for (int n = shells - 1; n >= 0; n--)
            {
                T sum = default;
                for (int k = 0; k <= n; k++)
                {
                    sum = T.MulAdd(sums[n - k], first[k] * second[k], sum);
                }

                sums[n] = sum;
            }
        }
    }

    /// <summary>The same between a position and a packet: the packet's part in each shell, at the position.</summary>
    [MethodImpl(Jit.Loop)]
    public void Projection(T* position, Complex* packet, ComplexLanes<T>* sums)
    {
        for (int n = 0; n < shells; n++)
        {
            sums[n] = new(position[n] * packet[n].Real, position[n] * packet[n].Imaginary);
        }

        for (int axis = 1; axis < TSpace.Dimensions; axis++)
        {
            position += shells;
            packet += shells;
            for (int n = shells - 1; n >= 0; n--)
            {
                ComplexLanes<T> sum = default;
                for (int k = 0; k <= n; k++)
                {
                    sum = sum.Plus(sums[n - k], new ComplexLanes<T>(position[k] * packet[k].Real, position[k] * packet[k].Imaginary));
                }

                sums[n] = sum;
            }
        }
    }
}
