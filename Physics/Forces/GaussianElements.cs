using System.Runtime.CompilerServices;
using OrleansThermostat.Physics.Vectors;

namespace OrleansThermostat.Physics.Forces;

/// <summary>The element f = c Π D^(−n/2) exp(−y), with D = r₀² + w and y = q/D for each width, which has n axes.</summary>
/// <remarks>A width's slopes are −∂f/∂q = f/D and ∂f/∂w = (y − n/2) f/D.</remarks>
internal static class GaussianElements
{
    [MethodImpl(Jit.Inline)]
    public static void Add<T>(ElementBatch batch, double amplitude, double squaredRange)
        where T : unmanaged, ILanes<T>
    {
        Widen<T>(batch, width: 0, amplitude, Part.Prefactor, squaredRange);
        for (int width = 1; width < batch.Widths; width++)
        {
            Widen<T>(batch, width, factor: 1, Part.Amplitude, squaredRange);
        }

        Finish<T>(batch);
    }

    /// <summary>Leaves a width's 1/D and y, and as the amplitude a factor times some part times its D^(−n/2).</summary>
    [MethodImpl(Jit.Loop)]
    private static void Widen<T>(ElementBatch batch, int width, double factor, Part soFar, double squaredRange)
        where T : unmanaged, ILanes<T>
    {
        int power = batch.Widths == 1 ? batch.Dimensions : 1;
        for (int first = 0; first < batch.Count; first += T.Count)
        {
            Elements elements = batch[first], own = elements.OfWidth(width);
            ComplexLanes<T> summed = own.Get<T>(Part.Width);
            ComplexLanes<T> root = new ComplexLanes<T>(summed.Re + squaredRange, summed.Im).InverseRoot(), inverse = root.Square();
            ComplexLanes<T> decay = power == 1 ? root : power == 2 ? inverse : root * inverse;
            own.Set(Part.InverseWidth, inverse);
            own.Set(Part.Argument, own.Get<T>(Part.SquaredDistance) * inverse);
            elements.Set(Part.Amplitude, (T)factor * elements.Get<T>(soFar) * decay);
        }
    }

    [MethodImpl(Jit.Loop)]
    private static void Finish<T>(ElementBatch batch)
        where T : unmanaged, ILanes<T>
    {
        int widths = batch.Widths;
        T halfAxes = widths == 1 ? 0.5 * batch.Dimensions : 0.5;
        for (int first = 0; first < batch.Count; first += T.Count)
        {
            Elements elements = batch[first];
            ComplexLanes<T> exponent = elements.Get<T>(Part.Exponent) - elements.Get<T>(Part.Argument);
            for (int width = 1; width < widths; width++)
            {
                exponent -= elements.OfWidth(width).Get<T>(Part.Argument);
            }

            ComplexLanes<T> value = elements.Get<T>(Part.Amplitude) * exponent.Exp();
            AddSlopes(elements, value, halfAxes, batch.HasSums);
            for (int width = 1; width < widths; width++)
            {
                AddSlopes(elements.OfWidth(width), value, halfAxes, batch.HasSums);
            }
        }
    }

    [MethodImpl(Jit.Inline)]
    private static void AddSlopes<T>(Elements own, ComplexLanes<T> value, T halfAxes, bool hasSums)
        where T : unmanaged, ILanes<T>
    {
        ComplexLanes<T> y = own.Get<T>(Part.Argument), fall = value * own.Get<T>(Part.InverseWidth);
        own.Add(hasSums, value, fall, fall * new ComplexLanes<T>(y.Re - halfAxes, y.Im));
    }
}
