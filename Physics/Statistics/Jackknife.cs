namespace OrleansThermostat.Physics.Statistics;

/// <summary>Estimates functions of the means, with errors from leaving out one batch at a time.</summary>
internal sealed class Jackknife
{
    /// <summary>A scatter below this share of the value is rounding, and the series counts as constant.</summary>
    public const double Rounding = 1e-14;

    private readonly Batching _batching;
    private readonly long _count;
    private readonly double[] _sums;

    public Jackknife(Batching batching)
    {
        _batching = batching;
        _count = batching.Batches.Sum(batch => batch.Count);
        _sums = [.. batching.Batches[0].Sums.Select((_, component) => batching.Batches.Sum(batch => batch.Sums[component]))];
    }

    public Estimate Of(int component, Func<double, double> function) => Of(component, component, (mean, _) => function(mean));

    // Var f = Σ (1 − n_b/n) (f without batch b − f)². For a plain mean this is unbiased whatever the batches' lengths n_b.
    public Estimate Of(int first, int second, Func<double, double, double> function)
    {
        double value = function(_sums[first] / _count, _sums[second] / _count);
        double variance = 0;
        foreach (Batch batch in _batching.Batches.Where(batch => batch.Count < _count))
        {
            double rest = _count - batch.Count;
            double shift = function((_sums[first] - batch.Sums[first]) / rest, (_sums[second] - batch.Sums[second]) / rest) - value;
            variance += rest / _count * shift * shift;
        }

        double error = Math.Sqrt(_batching.VarianceFactor * variance);
        return new Estimate(value, double.IsFinite(error) && error > Rounding * Math.Abs(value) ? error : null);
    }
}
