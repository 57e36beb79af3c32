namespace OrleansThermostat.Physics.Statistics;

/// <summary>Estimates functions of the means, with errors from leaving out one batch at a time.</summary>
internal sealed class Jackknife
{
    /// <summary>A scatter below this share of the value is rounding, and the series counts as constant.</summary>
    public const double Rounding = 1e-14;

    private readonly Batching _batching;
    private readonly long _count;
    private readonly double[] _sums;

    public Jackknife(Batching batching, int components)
    {
        _batching = batching;
        _count = batching.Batches.Sum(batch => batch.Count);
        _sums = [.. Enumerable.Range(0, components).Select(component => batching.Batches.Sum(batch => batch.Sums[component]))];
    }

    /// <summary>Over all samples.</summary>
    public double Sum(int component) => _sums[component];

    /// <summary>Estimates a function that is handed the mean of each component.</summary>
    /// <remarks>Var f = Σ (1 − n_b/n) (f without batch b − f)². For a plain mean this is unbiased whatever the lengths n_b.</remarks>
    public Estimate Of(Func<Func<int, double>, double> function)
    {
        double value = function(component => _sums[component] / _count);
        double variance = 0, rest = 0;
        double[] leftOut = [];
        Func<int, double> meanOfRest = component => (_sums[component] - leftOut[component]) / rest;
        foreach (Batch batch in _batching.Batches.Where(batch => batch.Count < _count))
        {
            (rest, leftOut) = (_count - batch.Count, batch.Sums);
            double shift = function(meanOfRest) - value;
            variance += rest / _count * shift * shift;
        }

        double error = Math.Sqrt(_batching.VarianceFactor * variance);
        return new Estimate(value, double.IsFinite(error) && error > Rounding * Math.Abs(value) ? error : null);
    }
}
