using OrleansThermostat.Grains.Interfaces.Studies;
using OrleansThermostat.Physics.Ensembles;
using OrleansThermostat.Physics.Judging;
using OrleansThermostat.Physics.Observables;
using OrleansThermostat.Physics.Statistics;
using OrleansThermostat.Physics.Units;
using OrleansThermostat.Reports.Charts;
using OrleansThermostat.Reports.Results;

namespace OrleansThermostat.Reports.Figures;

/// <summary>The sweep's scalar results against the temperature.</summary>
internal sealed class CaloricFigures(SweepResults results) : Drawing(results)
{
    private static readonly string[] HaveTheirOwnPlace =
    [
        Observable.Energy, Observable.MeanFieldEnergy, Observable.HeatCapacity, Observable.HeatCapacityFromEnergies,
        Observable.FermionTemperature, Observable.ThermometerTemperature, Observable.FixedRadius,
    ];

    public IEnumerable<Figure> Energy() => Family(Curves, curves =>
    {
        IGrouping<Citation, (double, Estimate?)>[] published = [.. Published(curves)];
        Chart chart = Against(Observable.Energy, "E", curves, (gas, t, trap) => gas.Energy(t) * trap.Energy, chart =>
        {
            foreach ((int index, Curve curve) in curves.Index().Where(entry => ShowsCorrection(entry.Item)))
            {
                IEnumerable<(double, Estimate?)> uncorrected = Along(curve, point => point.Scalar(Observable.MeanFieldEnergy).Measured);
                chart.Symbols(
                    curves.Length == 1 ? "mean field" : $"{curve.Legend} (mean field)", uncorrected,
                    PenOf(curve, index).Crossed, open: true);
            }

            foreach ((int index, IGrouping<Citation, (double, Estimate?)> values) in published.Index())
            {
                chart.Symbols(values.Key.Label, values, Pen.Published(index), open: true);
            }

            return [];
        });
        return new Figure(
            "energy",
            "The fermions' mean energy, ground state and pair energy included." + ResidualNote(chart)
            + string.Concat(published.Select(values => $" {values.Key.Credit}")),
            chart);
    });

    public IEnumerable<Figure> HeatCapacity() => Family(Giving(Observable.HeatCapacity), curves =>
    {
        Chart chart = Against(Observable.HeatCapacity, "C", curves, (gas, t, _) => gas.HeatCapacity(t), chart =>
        {
            foreach ((int index, Curve curve) in curves.Index())
            {
                bool besideMeanField = MeanFieldMark(curve.Points, Observable.HeatCapacity) != "";
                chart.Symbols(
                    curves.Length == 1 ? "ΔE/ΔT" : $"{curve.Legend}, ΔE/ΔT", Slopes(curve),
                    besideMeanField ? PenOf(curve, index) : PenOf(curve, index).Crossed,
                    open: !besideMeanField);
            }

            return [.. curves.SelectMany(Slopes).Where(at => at.Value?.Error is null)];
        });
        return new Figure(
            "heat-capacity",
            "The heat capacity, from the fluctuations of the energy."
            + (curves.Any(curve => curve.Points[0].Gives(Observable.HeatCapacityFromEnergies))
                ? " ΔE/ΔT is from the corrected energies, and stands in the middle of its interval."
                : "")
            + (curves.Any(curve => curve.Points.Any(IsTooNoisy)) ? " Values smaller than their errors are left out." : "")
            + ResidualNote(chart),
            chart);
    });

    /// <summary>The mean squared radius, and any scalar that the report does not know.</summary>
    public IEnumerable<Figure> Others() =>
        from scalar in Results.Points.SelectMany(point => point.Observables).DistinctBy(observable => observable.Name)
        where scalar.Axes.Count == 0 && !HaveTheirOwnPlace.Contains(scalar.Name) && IsWorthDrawing(scalar.Name)
        from figure in Family(
            Curves.Where(curve => curve.Points.Any(point => !Results.IsSimulated || point.Scalar(scalar.Name).Measured is not null)),
            curves =>
            {
                Chart chart = scalar.Name == Observable.MeanSquaredRadius
                    ? Against(scalar.Name, "⟨r²⟩", curves, (gas, t, trap) => gas.MeanSquaredRadius(t) * (trap.Length * trap.Length))
                    : Against(scalar.Name, scalar.Title.ToLowerInvariant(), curves, ideal: null);
                return new Figure(FileName(scalar.Name), $"{scalar.Title} against the temperature.{ResidualNote(chart)}", chart);
            })
        select figure;

    public IEnumerable<Figure> Misses() => Family(Measured(point => point.HasReference(Observable.Occupations)), curves =>
    {
        var chart = new Chart("Largest residual of any occupation", TemperatureAxis, "max | p_n − reference |");
        foreach ((int index, Curve curve) in curves.Index())
        {
            // The error bar is that of the level which is furthest off.
            chart.Symbols(curve.Legend + MeanFieldMark(curve.Points, Observable.Occupations), Along(curve, point =>
                point.HasReference(Observable.Occupations) && point.OccupationResidual is { } most
                ? new Estimate(most, point.Occupations.MaxBy(p => Math.Abs(p.Residual ?? 0)).Measured?.Error)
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
            curves.Any(curve => curve.Points[0].ReadsThermometer) ? "filled: fermions; open: thermometer" : "of the fermions");
        chart.Line(null, [(curves[0].Points[0].TypedTemperature, 1), (curves[0].Points[^1].TypedTemperature, 1)], Pen.Grey, 1);
        foreach ((int index, Curve curve) in curves.Index())
        {
            Pen pen = PenOf(curve, index);
            chart.Symbols(curve.Legend, Along(curve, point => point.FermionTemperature.Times(1 / point.Temperature)), pen)
                .Symbols(null, Along(curve, point => point.ThermometerTemperature.Times(1 / point.Temperature)), pen, open: true);
        }

        chart.Doubts(Doubted(curves, Observable.FermionTemperature, point => point.FermionTemperature.Times(1 / point.Temperature)));
        return new Figure(
            "measured-temperatures",
            "The fermions' temperature is the one at which the ideal gas has their oscillator energy; a strong force shifts it.",
            chart);
    });

    private static IEnumerable<(double Middle, Estimate? Value)> Slopes(Curve curve) =>
        Along(curve, point => point.Find(Observable.HeatCapacityFromEnergies)).Select(at => at.Item2).OfType<Comparison>()
            .Select(slope => ((slope.Interval!.Value.From + slope.Interval.Value.To) / 2 / curve.Points[0].TemperatureUnit,
                slope.Values[0].Measured));

    // Its error bar would squeeze all others.
    private static bool IsTooNoisy(PointOutcome point) => point.Find(Observable.HeatCapacity)?.Note is not null;

    private static IEnumerable<(double, Estimate?)> Doubted(Curve[] curves, string name, Func<PointOutcome, Estimate?> value) =>
        curves.SelectMany(curve => Along(curve, point => point.Doubts(name) ? value(point) : null));

    private static string ResidualNote(Chart chart) => chart.HasResiduals ? " Below: its difference from the reference." : "";

    /// <summary>Whether the mean-field energies would stand apart from the corrected ones, by a hundredth of the axis.</summary>
    /// <remarks>Those of a softened force are no estimate of anything, and are left out.</remarks>
    private static bool ShowsCorrection(Curve curve)
    {
        double? range = curve.Points.Max(point => point.Energy.Measured?.Mean) - curve.Points.Min(point => point.Energy.Measured?.Mean);
        return curve.Points.Any(point => point.Scalar(Observable.MeanFieldEnergy).Measured?.Mean - point.Energy.Measured?.Mean is { } gap
            && !point.IsSoftened && Math.Abs(gap) > 0.01 * range);
    }

    // Under a strong force the fermions' oscillator energy says little about their temperature.
    private static bool ReadsTemperature(PointOutcome point) =>
        point.FermionTemperature is not null
        && (point.IsSteered || (point.Method.WhyNoReference is null && !point.Reference.HasStrongForce));

    private static IEnumerable<Figure> Family(IEnumerable<Curve> curves, Func<Curve[], Figure> figure) =>
        curves.Chunk(Pen.Count).AtMost(MostOfAKind).Select((few, index) => figure(few).Numbered(index));

    private static IEnumerable<(double, T)> Along<T>(Curve curve, Func<PointOutcome, T> value) =>
        curve.Points.AtMost(MostTemperatures).Select(point => (point.TypedTemperature, value(point)));

    private IEnumerable<Curve> Giving(string name) => Curves.Where(curve => curve.Points[0].Gives(name) || !Results.IsSimulated);

    private IEnumerable<Curve> Measured(Func<PointOutcome, bool> applies) =>
        Results.Curves.Where(curve => curve.Points.Any(point => point.Convergence is not null && applies(point)));

    /// <summary>A curve keeps its pen from plot to plot, as long as there are pens for all.</summary>
    private Pen PenOf(Curve curve, int indexInPlot) =>
        Pen.Number(Curves.Count() <= Pen.Count ? Curves.ToList().IndexOf(curve) : indexInPlot);

    /// <summary>Those within the sweep's temperatures, and ground states.</summary>
    private static IEnumerable<IGrouping<Citation, (double, Estimate?)>> Published(Curve[] curves) =>
        from curve in curves.DistinctBy(curve => (curve.System, curve.Trap))
        from value in curve.Points[0].Reference.Published
        let range = (Cold: curve.Points[0].Reference.Temperature, Hot: curve.Points[^1].Reference.Temperature)
        where value.Temperature == 0 || (value.Temperature >= 0.96 * range.Cold && value.Temperature <= 1.04 * range.Hot)
        group (value.Temperature * curve.Trap.Energy / curve.Points[0].TemperatureUnit, (Estimate?)value.In(curve.Trap)) by value.Source;

    /// <summary>A scalar against the temperature: the references as lines, the measured values, more series, and the residuals.</summary>
    /// <remarks>What draws more series returns those of their values that are in doubt.</remarks>
    private Chart Against(
        string name, string symbol, Curve[] curves, Func<FreeGas, double, TrapUnits, double>? ideal,
        Func<Chart, (double, Estimate?)[]>? more = null)
    {
        double? Exact(PointOutcome point) => point.System.IsFree ? null : point.Scalar(name).Exact;
        Quantity Shown(PointOutcome point) => name == Observable.HeatCapacity && IsTooNoisy(point) ? default : point.Scalar(name);
        PointOutcome[] points = [.. curves.SelectMany(curve => curve.Points)];
        Comparison observable = points.Select(point => point.Find(name)).OfType<Comparison>().First();
        string[] solvers = [.. points.Where(point => Exact(point) is not null).Select(point => ReferenceName(point, name)).Distinct()];
        Chart chart = Against(
            SweptKeys.Temperature, observable.Title, AxisTitle(symbol, observable), points,
            solvers.Length > 0 ? $"open symbols and coloured lines: {string.Join(" or ", solvers)}" : null);

        // Far from a strongly interacting gas, the ideal one would only squeeze the data.
        IEnumerable<Curve> nearIdeal = curves.Where(curve => ideal is not null && (!Results.IsSimulated || curve.Points[0].ReadsFermions
            || !curve.Points[0].Reference.HasStrongForce || name == Observable.HeatCapacity));
        foreach ((int index, Curve curve) in nearIdeal.DistinctBy(curve => (curve.FermionsLabel, curve.Trap)).Index())
        {
            FreeGas gas = curve.Points[0].Reference.Ideal;
            chart.Line(index == 0 ? "ideal gas" : null, OverTemperatures(curve, t => ideal!(gas, t, curve.Trap)), Pen.Ink, 1.1);
        }

        foreach ((int index, Curve curve) in curves.Index())
        {
            Pen pen = PenOf(curve, index);
            string mark = MeanFieldMark(curve.Points, name);
            chart.Line(null, Along(curve, Exact), pen, 1.1)
                .Line(null, Along(curve, point => point.HasReference(name) ? null : Shown(point).Measured?.Mean), pen.Faint, 1.1)
                .Symbols(Results.IsSimulated ? null : curve.SystemLabel, Along(curve, at => Exactly(Exact(at))), pen, open: true)
                .Symbols(curve.Legend + mark, Along(curve, point => Shown(point).Measured),
                    mark == "" ? pen : pen.Crossed, open: mark != "");
        }

        chart.Doubts([.. more?.Invoke(chart) ?? [], .. Doubted(curves, name, point => Shown(point).Measured)]);
        if (points.Any(point => point.HasReference(name) && point.Scalar(name).Residual is not null))
        {
            chart.Residuals(
                AxisTitle("residual", observable), finest: Math.Max(1e-12, 1e-4 * (points.Max(point => point.Scalar(name).Ideal) ?? 0)));
            foreach ((int index, Curve curve) in curves.Index())
            {
                bool isMeanField = MeanFieldMark(curve.Points, name) != "";
                chart.Symbols(
                    null, Along(curve, at => at.HasReference(name) ? Residual(Shown(at)) : null),
                    isMeanField ? PenOf(curve, index).Crossed : PenOf(curve, index), open: isMeanField);
            }
        }

        return chart;
    }
}
