namespace OrleansThermostat.Physics.Integration;

/// <summary>Chooses step sizes from the errors of the last two steps, each in units of the tolerance.</summary>
/// <remarks>
/// It takes the shorter of two proposals. The proportional-integral one is steady where stability limits the step.
/// Gustafsson's predictive one extrapolates the error's trend, so it slows down before a collision instead of after a rejection.
/// </remarks>
internal record struct StepController(double Step, double PreviousStep = 0, double PreviousLogError = 0, bool JustRejected = false)
{
    private const double Safety = 0.9;
    private const double ShortestFactor = 0.2;
    private const double LongestFactor = 5;

    public void Accept(double step, double error)
    {
        double logError = Math.Log(Math.Max(error, 1e-10));
        double factor = Math.Exp(-logError / Tsitouras.Order);
        if (PreviousStep > 0)
        {
            double steady = Math.Exp((0.2 * PreviousLogError - 0.85 * logError) / Tsitouras.Order);
            double predictive = step / PreviousStep * factor * Math.Exp((PreviousLogError - logError) / Tsitouras.Order);
            factor = Math.Min(steady, predictive);
        }

        // A tiny error says little about the trend.
        this = new(step * Math.Clamp(Safety * factor, ShortestFactor, JustRejected ? 1 : LongestFactor), step, Math.Max(logError, -9));
    }

    /// <summary>The error is infinite or NaN where the trial state was no valid state.</summary>
    public void Reject(double step, double error)
    {
        double factor = Safety * Math.Pow(error, -1.0 / Tsitouras.Order);
        Step = step * (factor > ShortestFactor ? factor : ShortestFactor);
        JustRejected = true;
    }
}
