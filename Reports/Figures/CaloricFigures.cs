using OrleansThermostat.Physics.Ensembles;
using OrleansThermostat.Physics.Statistics;
using OrleansThermostat.Reports.Charts;
using OrleansThermostat.Reports.Results;

namespace OrleansThermostat.Reports.Figures;

/// <summary>The sweep's scalar results against the temperature.</summary>
internal sealed class CaloricFigures(SweepResults results) : Drawing(results)
{
    public IEnumerable<Figure> Energy() => Family(Curves, curves => new Figure(
        "energy",
        "The fermions' mean energy, ground state and pair energy included." + ResidualNote,
        Against(new("Energy", "E", EnergyUnit, point => point.Energy, (gas, t) => gas.Energy(t) * Quantum), curves)));

    public IEnumerable<Figure> HeatCapacity() => Family(
        Curves.Where(curve => curve.Method.IsCanonical || !Results.IsSimulated),
        curves => new Figure(
            "heat-capacity",
            "The heat capacity, from the fluctuations of the energy." + ResidualNote,
            Against(new("Heat capacity", "C", "k_B", point => point.HeatCapacity, (gas, t) => gas.HeatCapacity(t)), curves)));

    public IEnumerable<Figure> Misses() => Family(Measured(point => point.HasReference), curves =>
    {
        var chart = new Chart("Largest residual of any occupation", TemperatureAxis, "max | p_n − reference |");
        foreach ((int index, Curve curve) in curves.Index())
        {
            // The error bar is that of the level which is furthest off.
            chart.Symbols(curve.Label, Along(curve, point => point.HasReference && point.OccupationResidual is { } most
                ? new Estimate(most, point.Occupations.MaxBy(p => Math.Abs(p.Residual ?? 0))?.Measured?.Error)
                : (Estimate?)null), PenOf(curve, index));
        }

        chart.Y.Minimum = 0;
        return new Figure(
            "methods", "How far each method ends from the canonical occupations. Noise alone gives about two error bars.", chart);
    });

    public IEnumerable<Figure> Temperatures() => Family(Measured(ReadsTemperature), curves =>
    {
        var chart = new Chart(
            "Measured over set temperature", TemperatureAxis, "measured temperature / T",
            curves.Any(curve => curve.Points[0].HasThermometer) ? "filled: fermions; open: thermometer" : "of the fermions");
        chart.Line(null, [(curves[0].Points[0].Temperature, 1), (curves[0].Points[^1].Temperature, 1)], Pen.Grey, 1);
        foreach ((int index, Curve curve) in curves.Index())
        {
            Pen pen = PenOf(curve, index);
            chart.Symbols(curve.Label, Along(curve, point => point.FermionTemperature.Times(1 / point.Temperature)), pen)
                .Symbols(null, Along(curve, point => point.ThermometerTemperature.Times(1 / point.Temperature)), pen, open: true);
        }

        return new Figure(
            "measured-temperatures",
            "The fermions' temperature is the one at which the ideal gas has their oscillator energy; a strong force shifts it.",
            chart);
    });

    private string ResidualNote => Results.IsSimulated ? " Below: its difference from the reference, where there is one." : "";

    // Under a strong force the fermions' oscillator energy says little about their temperature.
    private static bool ReadsTemperature(PointOutcome point) =>
        point.Method.HasFeedback || (point.HasThermostat && !point.Reference.HasStrongForce);

    private static IEnumerable<Figure> Family(IEnumerable<Curve> curves, Func<Curve[], Figure> figure) =>
        curves.Chunk(Pen.Count).AtMost(MostOfAKind).Select((few, index) => figure(few).Numbered(index));

    private static IEnumerable<(double, T)> Along<T>(Curve curve, Func<PointOutcome, T> value) =>
        curve.Points.AtMost(MostTemperatures).Select(point => (point.Temperature, value(point)));

    private IEnumerable<Curve> Measured(Func<PointOutcome, bool> applies) =>
        Results.Curves.Where(curve => curve.Points.Any(point => point.Convergence is not null && applies(point)));

    /// <summary>A curve keeps its pen from plot to plot, as long as there are pens for all.</summary>
    private Pen PenOf(Curve curve, int indexInPlot) =>
        Pen.Number(Curves.Count() <= Pen.Count ? Curves.ToList().IndexOf(curve) : indexInPlot);

    private Chart Against(Observable observable, Curve[] curves)
    {
        (string title, string symbol, string unit, Func<PointOutcome, Quantity> quantity, _) = observable;
        double? Exact(PointOutcome point) => point.Reference.Kind == ReferenceKind.Diagonalisation ? quantity(point).Exact : null;
        PointOutcome[] points = [.. curves.SelectMany(curve => curve.Points)];
        var chart = new Chart(
            title, TemperatureAxis, $"{symbol} ({unit})",
            points.Any(point => Exact(point) is not null) ? "open symbols and coloured lines: exact diagonalisation" : null);
        foreach ((int index, PointOutcome point) in points.DistinctBy(point => point.Point.Fermions).Index())
        {
            chart.Line(
                index == 0 ? "ideal gas" : null, OverTemperatures(t => observable.Ideal(point.Reference.Ideal, t)), Pen.Ink, 1.1);
        }

        foreach ((int index, Curve curve) in curves.Index())
        {
            Pen pen = PenOf(curve, index);
            chart.Line(null, Along(curve, Exact), pen, 1.1)
                .Symbols(Results.IsSimulated ? null : curve.SystemLabel, Along(curve, at => Exactly(Exact(at))), pen, open: true)
                .Symbols(curve.Label, Along(curve, point => quantity(point).Measured), pen);
        }

        if (points.Any(point => point.HasReference && point.Convergence is not null))
        {
            chart.Residuals($"residual ({unit})", finest: Math.Max(1e-12, 1e-4 * points.Max(point => quantity(point).Ideal)));
            foreach ((int index, Curve curve) in curves.Index())
            {
                chart.Symbols(null, Along(curve, at => at.HasReference ? Residual(quantity(at)) : null), PenOf(curve, index));
            }
        }

        return chart;
    }

    private sealed record Observable(
        string Title, string Symbol, string Unit, Func<PointOutcome, Quantity> Of, Func<IdealGas, double, double> Ideal);
}
