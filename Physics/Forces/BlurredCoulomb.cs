using System.Runtime.CompilerServices;
using OrleansThermostat.Physics.Vectors;

namespace OrleansThermostat.Physics.Forces;

/// <summary>The Coulomb force as it cools the packets of the soft guide: blurred more as pairs learn to avoid each other.</summary>
/// <remarks>
/// At the cooling time t its element has w + b₀² + a²(1 − e^(−2t)) for w. It widens the batch in place, so it must come last.
/// </remarks>
/// <param name="Strength">λ.</param>
/// <param name="Blur">a, in oscillator lengths.</param>
/// <param name="FirstSquaredBlur">b₀², which stands for a layer's thickness.</param>
internal sealed record BlurredCoulomb(double Strength, double Blur, double FirstSquaredBlur = 0) : IPacketForce
{
    bool IPacketForce.Softens => true;

    void IPacketForce.AddElements<T>(ElementBatch batch)
    {
        Widen<T>(batch, FirstSquaredBlur + Blur * Blur * batch.Onset);
        CoulombElements.Add<T>(batch, Strength);
    }

    [MethodImpl(Jit.Loop)]
    private static void Widen<T>(ElementBatch batch, double added)
        where T : unmanaged, ILanes<T>
    {
        for (int first = 0; first < batch.Count; first += T.Count)
        {
            ComplexLanes<T> width = batch[first].Get<T>(Part.Width);
            batch[first].Set(Part.Width, new ComplexLanes<T>(width.Re + added, width.Im));
        }
    }
}
