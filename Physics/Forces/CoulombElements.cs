using System.Runtime.CompilerServices;
using OrleansThermostat.Physics.Vectors;

namespace OrleansThermostat.Physics.Forces;

/// <summary>The Coulomb element f = 2λ F(y)/√(πw) with y = q/w, to 1e-9 anywhere in the complex plane.</summary>
/// <remarks>
/// F is the integral of exp(−yu²) over u from 0 to 1, with the weight 1/√(1 − u²) in two dimensions. With G = −F′, the slopes are
/// −∂f/∂q ∝ G/w and ∂f/∂w ∝ (yG − F/2)/w. Within |y| = 24 a power series gives them, and beyond it an asymptotic one, whose
/// smallest term there is e⁻²⁴. Both leave F and G times S_km S_ln · 2λ/√(πw).
/// </remarks>
internal static unsafe class CoulombElements
{
    public const double SeriesRadius = 24;

    public static void Add<T>(ElementBatch batch, double strength)
        where T : unmanaged, ILanes<T>
    {
        double largest = ComputeArguments<T>(batch);
        CoulombSeries.Evaluate<T>(batch, 2 * strength / Math.Sqrt(Math.PI), Math.Min(largest, SeriesRadius));
        if (!(largest < SeriesRadius - 1e-6))
        {
            CoulombAsymptotics.Evaluate<T>(batch);
        }

        Finish<T>(batch);
    }

    // Leaves 1/w and y, and returns the largest |y|.
    [MethodImpl(Jit.Loop)]
    private static double ComputeArguments<T>(ElementBatch batch)
        where T : unmanaged, ILanes<T>
    {
        T largest = default;
        for (int first = 0; first < batch.Count; first += T.Count)
        {
            Elements elements = batch[first];
            ComplexLanes<T> inverse = elements.Get<T>(Part.Width).Inverse(), y = elements.Get<T>(Part.SquaredDistance) * inverse;
            elements.Set(Part.InverseWidth, inverse);
            elements.Set(Part.Argument, y);
            T norm = y.Norm;
            largest = T.Select(norm > largest, norm, largest);
        }

        T stored = largest;
        double overLanes = 0;
        for (int lane = 0; lane < T.Count; lane++)
        {
            overLanes = double.MaxNative(overLanes, ((double*)&stored)[lane]);
        }

        return Math.Sqrt(overLanes);
    }

    [MethodImpl(Jit.Loop)]
    private static void Finish<T>(ElementBatch batch)
        where T : unmanaged, ILanes<T>
    {
        for (int first = 0; first < batch.Count; first += T.Count)
        {
            Elements elements = batch[first];
            ComplexLanes<T> inverse = elements.Get<T>(Part.InverseWidth);
            ComplexLanes<T> value = elements.Get<T>(Part.Shape), slope = elements.Get<T>(Part.ShapeFall);
            ComplexLanes<T> byWidth = (slope * elements.Get<T>(Part.Argument)).Plus(-0.5, value) * inverse;
            elements.Add(batch.HasSums, value, slope * inverse, byWidth);
        }
    }
}
