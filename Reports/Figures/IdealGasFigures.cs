using OrleansThermostat.Physics.Ensembles;
using OrleansThermostat.Reports.Charts;
using OrleansThermostat.Reports.Results;

namespace OrleansThermostat.Reports.Figures;

/// <summary>The canonical ensemble of the paper's ideal gas, over the sweep's range of temperatures.</summary>
internal sealed class IdealGasFigures(SweepResults results) : Drawing(results)
{
    // With T = 0 they make the paper's five.
    private const int Temperatures = 4;

    public IEnumerable<Figure> All() => Results.Curves.Where(curve => curve.Points[0].ReadsFermions)
        .DistinctBy(curve => (curve.System.Fermions, curve.Trap)).AtMost(MostOfAKind)
        .SelectMany((curve, index) => new[] { Occupations(curve).Numbered(index), CaloricCurve(curve).Numbered(index) });

    private Figure Occupations(Curve curve)
    {
        Chart chart = Chart.OfOccupations($"Ideal gas, N = {curve.System.Fermions}", ofShells: false);
        int[] levels = VisibleLevels(curve.Points);
        (string, double)[] temperatures =
            [("T = 0", 0), .. curve.Points.AtMost(Temperatures).Select(point => (At(point), point.Temperature))];
        foreach ((int index, (string label, double temperature)) in temperatures.Index())
        {
            double[] occupations = new IdealGas(curve.System.Fermions).Occupations(temperature / curve.Trap.Energy, levels[^1] + 1);
            Pen pen = index == 0 ? Pen.Grey : Pen.Number(index - 1);
            chart.Line(null, levels.Select(level => ((double)level, (double?)occupations[level])), pen)
                .Symbols(label, levels.Select(level => ((double)level, Exactly(occupations[level]))), pen, open: true);
        }

        return new Figure("canonical-occupations", "The canonical occupations of the oscillator's levels.", chart);
    }

    private Figure CaloricCurve(Curve curve)
    {
        var gas = new IdealGas(curve.System.Fermions);
        double Excitation(double temperature) => gas.Excitation(temperature) * curve.Trap.Energy;
        Chart chart = new Chart($"Ideal gas, N = {curve.System.Fermions}", TemperatureAxis, $"excitation energy ({EnergyUnit})")
            .Line("caloric curve", OverTemperatures(curve, Excitation), Pen.Ink)
            .Symbols(
                "the sweep's temperatures",
                curve.Points.AtMost(MostTemperatures)
                    .Select(point => (point.TypedTemperature, Exactly(Excitation(point.Temperature / curve.Trap.Energy)))),
                Pen.Number(0),
                open: true);
        return new Figure("caloric-curve", "The canonical caloric curve, from which the fermions' temperature is read.", chart);
    }
}
