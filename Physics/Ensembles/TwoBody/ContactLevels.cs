using MathNet.Numerics;
using MathNet.Numerics.RootFinding;

namespace OrleansThermostat.Physics.Ensembles.TwoBody;

/// <summary>
/// The relative motion of two unlike fermions on a line with the force g δ(x). Its odd levels are the oscillator's, and its even ones
/// solve g/√2 = −2 Γ(3/4 − E/2)/Γ(1/4 − E/2) (Busch, Englert, Rzążewski and Wilkens 1998).
/// </summary>
internal static class ContactLevels
{
    private const double Accuracy = 1e-14;

    /// <summary>The even level that is 2n + ½ without the force, in ħω. The centre of mass adds its own ½.</summary>
    public static double Even(double strength, int n)
    {
        // With E = 2x + ½, the reflection formula turns the condition into γ = tan(πx) Γ(x + 1)/Γ(x + ½).
        double γ = strength / (2 * Math.Sqrt(2));
        if (n == 0 && γ < 0)
        {
            // The bound state has x < 0, without limit.
            return 0.5 - 2 * Brent.FindRoot(y => HalfStep(y) / γ + 1, 0, γ * γ + 1, Accuracy, 400);
        }

        double Shift(double share) => Math.Atan2(γ, HalfStep(n + share + 0.5)) / Math.PI;
        return 0.5 + 2 * (n + Brent.FindRoot(share => share - Shift(share), n == 0 ? 0 : -0.5, 0.5, Accuracy, 400));
    }

    /// <summary>Γ(y + ½)/Γ(y). Far out the logarithms would cancel, and Stirling's series is good to 1e-16.</summary>
    private static double HalfStep(double y) => y switch
    {
        0 => 0,
        < 30 => Math.Exp(SpecialFunctions.GammaLn(y + 0.5) - SpecialFunctions.GammaLn(y)),
        _ => Math.Sqrt(y) * Math.Exp(Polynomial.Evaluate(1 / (y * y), -1.0 / 8, 1.0 / 192, -1.0 / 640, 17.0 / 14336) / y),
    };
}
