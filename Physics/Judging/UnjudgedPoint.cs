namespace OrleansThermostat.Physics.Judging;

/// <summary>What is left of a point whose analysis has failed, so that the failure costs no measurement and no other point.</summary>
internal static class UnjudgedPoint
{
    /// <summary>All that was measured, without references, and a warning that casts doubt on it.</summary>
    public static Verdict VerdictOf(AnalysedPoint point, Reference reference, Exception failure)
    {
        string why = $"The analysis of this point has failed ({failure.Message.ReplaceLineEndings(" ").TrimEnd('.')}).";
        return new Verdict
        {
            Reference = new Reference(reference.System, reference.Ideal, reference.Shift, reference.Temperature) { WhyNotExact = why },
            Comparisons = [.. point.Averages!.Measurements.Select(ReferenceComparer.WithoutReference)],
            Rest = default,
            Warnings =
            [
                .. point.RunWarnings,
                new(WarningKind.NotConverged, $"{why} Its numbers stand as they were measured, and nothing has checked them."),
            ],
        };
    }
}
