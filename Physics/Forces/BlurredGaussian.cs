namespace OrleansThermostat.Physics.Forces;

/// <summary>One of the few Gaussians that stand for a <see cref="BlurredCoulomb"/> between packets with several widths.</summary>
/// <param name="Sharp">The Gaussian without the blur.</param>
/// <param name="Blur">a, as there.</param>
/// <param name="FirstSquaredBlur">b₀², as there.</param>
internal sealed record BlurredGaussian(GaussianForce Sharp, double Blur, double FirstSquaredBlur) : IPacketForce
{
    bool IPacketForce.Softens => true;

    void IPacketForce.AddElements<T>(ElementBatch batch) => GaussianElements.Add<T>(
        batch, Sharp.Amplitude(batch.Dimensions), Sharp.Range * Sharp.Range + FirstSquaredBlur + Blur * Blur * batch.Onset);
}
