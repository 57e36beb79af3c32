namespace OrleansThermostat.Physics.Observables;

/// <summary>One sample's terms of Bennett's ratio to an ideal gas: Z ⟨A⟩ = Z₀ e^Δ ⟨B⟩, for any gas and any Δ.</summary>
/// <param name="OfChain">A = 1/(eˣ + r), where x = ln W/W₀ − Δ of the chain's labels.</param>
/// <param name="OfGas">B = 1/(1 + r e⁻ˣ) of the gas's labels; null for a sample without those.</param>
/// <param name="LogScale">ln Z₀ + Δ, which is a constant of the run.</param>
internal readonly record struct BennettTerms(double OfChain, double? OfGas, double LogScale)
{
    /// <param name="ofChain">x of the chain's labels.</param>
    /// <param name="ofGas">x of the gas's.</param>
    /// <param name="share">r: the gas's samples for each of the chain's.</param>
    /// <param name="logScale">ln Z₀ + Δ.</param>
    public static BennettTerms Of(double ofChain, double? ofGas, double share, double logScale) =>
        new(1 / (Math.Exp(ofChain) + share), ofGas is { } x ? 1 / (1 + share * Math.Exp(-x)) : null, logScale);
}
