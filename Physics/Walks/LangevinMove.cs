using System.Runtime.CompilerServices;
using OrleansThermostat.Physics.Systems;
using OrleansThermostat.Physics.Vectors;

namespace OrleansThermostat.Physics.Walks;

/// <summary>The proposal of a step with drift and unit diffusion, and the two densities that its Metropolis test needs.</summary>
internal static unsafe class LangevinMove<T, TSpace>
    where T : unmanaged, ILanes<T>
    where TSpace : struct, ISpace
{
    /// <summary>Turns normal numbers into the proposal y, which may take their place, and returns −ln of its density.</summary>
    [MethodImpl(Jit.Loop)]
    public static T Propose(T* x, T* drift, T* normals, T* y, int coordinates, double time)
    {
        T squares = default, step = time, spread = Math.Sqrt(time);
        for (T* end = x + coordinates; x < end;)
        {
            T limited = LimitedStep(drift, step);
            for (int axis = 0; axis < TSpace.Dimensions; axis++, x++, y++, drift++, normals++)
            {
                squares = T.MulAdd(*normals, *normals, squares);
                *y = T.MulAdd(spread, *normals, T.MulAdd(limited, *drift, *x));
            }
        }

        return 0.5 * squares;
    }

    /// <summary>−ln of the density with which y, with its own drift, would propose x.</summary>
    [MethodImpl(Jit.Loop)]
    public static T Back(T* x, T* drift, T* y, int coordinates, double time)
    {
        T squares = default, step = time;
        for (T* end = x + coordinates; x < end;)
        {
            T limited = LimitedStep(drift, step);
            for (int axis = 0; axis < TSpace.Dimensions; axis++, x++, y++, drift++)
            {
                T miss = T.MulSub(limited, *drift, *x - *y);
                squares = T.MulAdd(miss, miss, squares);
            }
        }

        return 0.5 / time * squares;
    }

    // The drift diverges at nodes. This is h times a factor that keeps a fermion's move near √h (Umrigar, Nightingale and Runge, 1993).
    [MethodImpl(Jit.Inline)]
    private static T LimitedStep(T* drift, T step)
    {
        T squared = default;
        for (int axis = 0; axis < TSpace.Dimensions; axis++)
        {
            squared = T.MulAdd(drift[axis], drift[axis], squared);
        }

        return (step + step) / (1 + T.Sqrt(T.MulAdd(squared, step, 1)));
    }
}
