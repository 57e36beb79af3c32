using System.Runtime.CompilerServices;
using OrleansThermostat.Physics.Vectors;

namespace OrleansThermostat.Physics.Forces;

/// <summary>The element f = c D^(−d/2) exp(−y), with D = r₀² + w and y = q/D.</summary>
/// <remarks>Its slopes are −∂f/∂q = f/D and ∂f/∂w = (y − d/2) f/D.</remarks>
internal static class GaussianElements
{
    [MethodImpl(Jit.Inline)]
    public static void Add<T>(ElementBatch batch, double amplitude, double range)
        where T : unmanaged, ILanes<T>
    {
        Widen<T>(batch, amplitude, range * range);
        Finish<T>(batch);
    }

    /// <summary>Leaves 1/D, y and the amplitude c · Prefactor · D^(−d/2).</summary>
    [MethodImpl(Jit.Loop)]
    private static void Widen<T>(ElementBatch batch, double amplitude, double squaredRange)
        where T : unmanaged, ILanes<T>
    {
        int power = batch.Dimensions;
        for (int first = 0; first < batch.Count; first += T.Count)
        {
            Elements elements = batch[first];
            ComplexLanes<T> width = elements.Get<T>(Part.Width);
            ComplexLanes<T> root = new ComplexLanes<T>(width.Re + squaredRange, width.Im).InverseRoot(), inverse = root.Square();
            ComplexLanes<T> decay = power == 1 ? root : power == 2 ? inverse : root * inverse;
            elements.Set(Part.InverseWidth, inverse);
            elements.Set(Part.Argument, elements.Get<T>(Part.SquaredDistance) * inverse);
            elements.Set(Part.Amplitude, (T)amplitude * elements.Get<T>(Part.Prefactor) * decay);
        }
    }

    [MethodImpl(Jit.Loop)]
    private static void Finish<T>(ElementBatch batch)
        where T : unmanaged, ILanes<T>
    {
        T halfDimensions = 0.5 * batch.Dimensions;
        for (int first = 0; first < batch.Count; first += T.Count)
        {
            Elements elements = batch[first];
            ComplexLanes<T> y = elements.Get<T>(Part.Argument);
            ComplexLanes<T> value = elements.Get<T>(Part.Amplitude) * (elements.Get<T>(Part.Exponent) - y).Exp();
            ComplexLanes<T> fall = value * elements.Get<T>(Part.InverseWidth);
            elements.Add(batch.HasSums, value, fall, fall * new ComplexLanes<T>(y.Re - halfDimensions, y.Im));
        }
    }
}
