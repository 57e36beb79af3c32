using OrleansThermostat.Grains.Interfaces.Studies;
using OrleansThermostat.Physics.Judging;
using OrleansThermostat.Physics.Observables;
using OrleansThermostat.Physics.Statistics;
using OrleansThermostat.Reports.Charts;
using OrleansThermostat.Reports.Results;

namespace OrleansThermostat.Reports.Figures;

/// <summary>Scalar results against swept keys other than the temperature, such as a force's strength or the walk's step.</summary>
internal sealed class ScanFigures(SweepResults results) : Drawing(results)
{
    private static readonly (string Name, string Symbol)[] Scalars =
    [
        (Observable.Energy, "E"), (Observable.FreeEnergy, "F"), (Observable.Entropy, "S"), (Observable.Magnetisation, "M"),
        (Observable.MeanSquaredRadius, "⟨r²⟩"), (Observable.InteractionEnergy, "E − ideal"),
    ];

    /// <summary>Those along the sweep's main key, the energy first.</summary>
    public IEnumerable<Figure> OfAxis() =>
        Scalars.Where(scalar => IsWorthDrawing(scalar.Name)).SelectMany(scalar => Family(Results.Axis, scalar.Name, scalar.Symbol));

    /// <summary>The energy along each of the other keys.</summary>
    public IEnumerable<Figure> OfOtherKeys() =>
        SweptKeys.All.Except([Results.Axis, SweptKeys.Method]).SelectMany(key => Family(key, Observable.Energy, "E"));

    private static double? Exact(PointOutcome point, string name) =>
        point.System.IsFree ? point.Scalar(name).Ideal ?? point.Scalar(name).Exact : point.Scalar(name).Exact;

    private static Estimate? MeanField(PointOutcome point) =>
        point.IsSoftened || point.System.IsFree ? null : point.Scalar(Observable.MeanFieldEnergy).Measured;

    // Totals, not their sectors, run along the number of particles.
    private IEnumerable<Figure> Family(SweptKey key, string name, string symbol) =>
        key == SweptKeys.Temperature || key == Total.ParticlesKey || ((Array)key.Row.ValueIn(Results.Study)!).Length < 2 ? [] : Results
            .Distinct(Curve.Of(Results.Study, Results.Points.Where(point => key.Has(point.Point)), key))
            .Where(curve => curve.Points.Count(point => (point.Scalar(name).Measured?.Mean ?? Shown(point, name)) is not null) > 1)
            .Chunk(Pen.Count).AtMost(MostOfAKind).Select((curves, index) => Draw(key, name, symbol, curves).Numbered(index));

    // Beside a simulation, a result that it does not measure gets no figure.
    private double? Shown(PointOutcome point, string name) => Results.IsSimulated ? null : Exact(point, name);

    private Figure Draw(SweptKey key, string name, string symbol, Curve[] curves)
    {
        PointOutcome[] points = [.. curves.SelectMany(curve => curve.Points)];
        Comparison observable = points.Select(point => point.Find(name)).OfType<Comparison>().First();
        bool isSolved = curves.Any(curve => curve.Points.All(point => Exact(point, name) is not null));
        Chart chart = Against(
            key, observable.Title, AxisTitle(symbol, observable), points,
            points.Any(point => Exact(point, name) is not null) ? $"open symbols{(isSolved ? " and full lines" : "")}: exact" : null);

        // Species are no numbers, and stand side by side.
        string[] names = [.. curves.SelectMany(curve => curve.Points).Where(point => key.NumberAt(point.Point) is null)
            .Select(point => key.TextAt(point.Point)!).Distinct()];
        if (names.Length > 0)
        {
            chart.Name(names);
        }

        IEnumerable<(double, T)> Along<T>(Curve curve, Func<PointOutcome, T> value) => curve.Points.AtMost(MostTemperatures)
            .Select(point => (key.ShownAt(Results.Study, point.Point) ?? Array.IndexOf(names, key.TextAt(point.Point)), value(point)));

        foreach ((int index, Curve curve) in curves.Index())
        {
            (Pen pen, string label) = (Pen.Number(index), curve.Legend + MeanFieldMark(curve.Points, name));
            chart.Line(null, Along(curve, point => point.Scalar(name).Measured?.Mean), pen.Faint, 1.1)
                .Line(null, Along(curve, point => isSolved ? Exact(point, name) : null), pen, 1.1)
                .Symbols(
                    Results.IsSimulated || curves.Length == 1 ? null : label, Along(curve, point => Exactly(Exact(point, name))),
                    pen with { Scale = 1.5 }, open: true)
                .Symbols(label, Along(curve, point => point.Scalar(name).Measured), pen)
                .Symbols(
                    index == 0 ? "mean field" : null, Along(curve, point => name == Observable.Energy ? MeanField(point) : null),
                    pen.Crossed, open: true);
        }

        chart.Doubts(curves.SelectMany(curve => Along(curve, point => point.Doubts(name) ? point.Scalar(name).Measured : null)));
        return new Figure($"{FileName(name)}-by-{FileName(key.Name)}", $"{observable.Title} against the {key.Title}.", chart);
    }
}
