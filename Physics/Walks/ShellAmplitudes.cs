using System.Numerics;
using System.Runtime.CompilerServices;
using OrleansThermostat.Physics.Systems;
using OrleansThermostat.Physics.Vectors;

namespace OrleansThermostat.Physics.Walks;

/// <summary>The oscillator's lowest states along each axis, and sums over the states of a shell. Arrays go axis after axis.</summary>
/// <remarks>In a stretched trap a shell is one state, which is a product over the axes.</remarks>
internal sealed unsafe class ShellAmplitudes<T, TSpace>
    where T : unmanaged, ILanes<T>
    where TSpace : struct, ISpace
{
    private readonly int _shells;
    private readonly double[] _omegas;
    private readonly double[] _rises;
    private readonly double[] _falls;

    // For each level of a stretched trap: where its factor along each axis stands in an array of amplitudes.
    private readonly int[][] _factors;

    public ShellAmplitudes(Trap trap, int shells)
    {
        (_shells, _omegas) = (shells, trap.Frequencies);
        int[][] quanta = trap.IsRound ? [] : [.. trap.Levels().Take(shells).Select(level => level.Quanta)];
        PerAxis = trap.IsRound ? shells : 1 + quanta.Max(level => level.Max());
        _factors = Array.ConvertAll(quanta, level => level.Select((n, axis) => axis * PerAxis + n).ToArray());
        _rises = [.. Enumerable.Range(0, PerAxis).Select(n => Math.Sqrt(2.0 / n))];
        _falls = [.. Enumerable.Range(0, PerAxis).Select(n => Math.Sqrt((n - 1.0) / n))];
    }

    /// <summary>The states along each axis.</summary>
    public int PerAxis { get; }

    /// <summary>⟨n|x⟩. An axis's factor ω^¼ is left out, since those of all axes multiply to 1.</summary>
    [MethodImpl(Jit.Loop)]
    public void OfPosition(T* position, T* amplitudes)
    {
        int states = PerAxis;
        for (int axis = 0; axis < TSpace.Dimensions; axis++, amplitudes += states)
        {
            T x = TSpace.Widths == 1 ? position[axis] : Math.Sqrt(_omegas[axis]) * position[axis];
            T before = default, now = amplitudes[0] = Math.Pow(Math.PI, -0.25) * Elementary.Exp(-0.5 * x * x);
            for (int n = 1; n < states; n++)
            {
                (before, now) = (now, amplitudes[n] = T.MulSub(_falls[n], before, _rises[n] * x * now));
            }
        }
    }

    /// <summary>⟨n|φ⟩ of a packet of the guide's table, likewise.</summary>
    public void OfPacket(GuidePacket* packet, Complex* amplitudes)
    {
        double normExponent = packet->NormExponent / TSpace.Dimensions;
        for (int axis = 0; axis < TSpace.Dimensions; axis++, amplitudes += PerAxis)
        {
            int width = axis % TSpace.Widths;
            Complex s = 1 / (1 + packet->Alpha[width] / _omegas[width]), beta = packet->Beta[axis] / Math.Sqrt(_omegas[width]), before = 0;
            amplitudes[0] = Complex.Sqrt(2 * Math.Sqrt(Math.PI) * s) * Complex.Exp(0.5 * beta * beta * s + normExponent);
            for (int n = 1; n < PerAxis; before = amplitudes[n++ - 1])
            {
                amplitudes[n] = _rises[n] * beta * s * amplitudes[n - 1] + _falls[n] * (2 * s - 1) * before;
            }
        }
    }

    /// <summary>K_n(x, y): for each shell, the sum over its states of the product of two positions' amplitudes.</summary>
    [MethodImpl(Jit.Loop)]
    public void Kernel(T* first, T* second, T* sums)
    {
        if (TSpace.Widths > 1)
        {
            foreach (int[] level in _factors)
            {
                T product = first[level[0]] * second[level[0]] * (first[level[1]] * second[level[1]]);
                *sums++ = TSpace.Widths > 2 ? product * first[level[2]] * second[level[2]] : product;
            }

            return;
        }

        int shells = _shells;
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
        if (TSpace.Widths > 1)
        {
            foreach (int[] level in _factors)
            {
                T ofPosition = position[level[0]] * position[level[1]] * (TSpace.Widths > 2 ? position[level[2]] : 1);
                Complex ofPacket = packet[level[0]] * packet[level[1]] * (TSpace.Widths > 2 ? packet[level[2]] : 1);
                *sums++ = new(ofPosition * ofPacket.Real, ofPosition * ofPacket.Imaginary);
            }

            return;
        }

        int shells = _shells;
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
