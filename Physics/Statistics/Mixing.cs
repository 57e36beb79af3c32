using static System.FormattableString;

namespace OrleansThermostat.Physics.Statistics;

/// <summary>How well a point's runs have explored their ensemble, and the tests that methods share. A test that passes is null.</summary>
/// <param name="Replicas">Those that have samples.</param>
/// <param name="LongestRun">In cycles or samples.</param>
/// <param name="AutocorrelationTime">The energy's, in samples.</param>
/// <param name="EffectiveSamples">The independent samples that would give the energy the same error.</param>
/// <param name="RHat">The agreement between the halves of all replicas; null if they are too short to compare.</param>
/// <param name="Drifts">Whether the first halves differ from the second by more than chance.</param>
/// <param name="LengthKey">What a remedy calls the length of the runs.</param>
internal sealed record Mixing(
    int Replicas, double LongestRun, double AutocorrelationTime, double EffectiveSamples, double? RHat, bool Drifts, string LengthKey)
{
    private const int FewestEffectiveSamples = 100;
    private const double LargestRHat = 1.05;

    // Short runs overrate their own worth, since they cannot see a memory longer than themselves.
    private const double Margin = 2;

    public string? Drift =>
        Drifts ? $"Not converged: the energy still drifts between the halves of the runs. Raise run.burn_in and {LengthKey}." : null;

    public string? TooFewSamples => EffectiveSamples < FewestEffectiveSamples
        ? Invariant($"Not converged: the runs are worth {Math.Floor(EffectiveSamples)} independent samples, and error bars need ")
            + Invariant($"{FewestEffectiveSamples}. Raise {LengthKey} or replicas. About {LengthThatWouldDo} for {LengthKey} would do.")
        : null;

    public string? TooShortToCompare => RHat is null
        ? $"Convergence cannot be judged: each run has too few samples after its burn-in to compare its halves. Raise {LengthKey}."
        : null;

    public string? Disagreement => RHat > LargestRHat
        ? Invariant($"Not converged: the halves of the runs disagree (R-hat {RHat:F3}, above {LargestRHat}). Raise {LengthKey}.")
        : null;

    /// <summary>It is rounded up to two digits.</summary>
    private double LengthThatWouldDo
    {
        get
        {
            double needed = Margin * LongestRun * FewestEffectiveSamples / EffectiveSamples;
            double step = Math.Max(1, Math.Pow(10, Math.Floor(Math.Log10(needed)) - 1));
            return step * Math.Ceiling(needed / step);
        }
    }
}
