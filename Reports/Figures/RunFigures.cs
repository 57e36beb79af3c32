using OrleansThermostat.Physics.Observables;
using OrleansThermostat.Physics.Packets;
using OrleansThermostat.Physics.Runs;
using OrleansThermostat.Physics.Statistics;
using OrleansThermostat.Reports.Charts;
using OrleansThermostat.Reports.Results;

namespace OrleansThermostat.Reports.Figures;

/// <summary>The course of single runs.</summary>
internal sealed class RunFigures(SweepResults results) : Drawing(results)
{
    // In ħω: the paper follows its run at 10 MeV in a trap of 8 MeV.
    private const double PapersTemperature = 1.25;
    private const int FurtherTemperatures = 4;

    /// <summary>Follows the run that is most like the paper's. Null before any run has started.</summary>
    public Section? Section()
    {
        (Curve? curve, PointOutcome? point) = (
            from its in Results.Curves
            from candidate in its.Points
            where HasCourse(candidate)
            orderby candidate.IsSteered descending,
                Math.Abs(Math.Log(candidate.Reference.Temperature / PapersTemperature))
            select (its, candidate)).FirstOrDefault();
        if (point?.Trace is not { } trace)
        {
            return null;
        }

        IEnumerable<PointOutcome> followed =
            curve.Points.Where(HasCourse).AtMost(FurtherTemperatures).Prepend(point).Distinct();
        return new Section(
            "One run",
            $"The run is replica {point.TraceReplica} of {curve.Label} at {At(point)}. "
            + "The series are thinned; the averages use every sample.",
            point is { System.IsPapers: true, Settings.IsGroundState: false }
                ?
                [
                    Packets(point, trace.Initial), Start(point, trace.Initial), Course(point), Average(point),
                    .. followed.Where(other => other.Temperature > 0).Select((other, index) => Temperatures(other).Numbered(index)),
                ]
                : [.. followed.Select((other, index) => Energies(other).Numbered(index))]);
    }

    /// <summary>A ground state without a force is a closed form.</summary>
    private static bool HasCourse(PointOutcome point) =>
        point.Series.Count > 1 && point is not { Settings.IsGroundState: true, System.IsFree: true };

    private static string TimeAxis(PointOutcome point) => point.Method.Length.AxisTitle;

    private static IEnumerable<(double, double?)> Over(PointOutcome point, Func<SeriesRow, double?> value) =>
        point.Series.Select(row => (row.Length, value(row)));

    private static IEnumerable<(double, double?)> Constant(PointOutcome point, double value) =>
        [(point.Series[0].Length, value), (point.Series[^1].Length, value)];

    private static double Spread(Packet packet) => 3.2 * Math.Sqrt(packet.Variance);

    /// <summary>Each packet's |φ|² stands on its own energy in its trap, as in a textbook's level scheme.</summary>
    private Figure Packets(PointOutcome point, Snapshot start)
    {
        Family[] families =
        [
            new("fermions", "their trap", start.Fermions, Mass: 1, Omega: 1),
            new("thermometer", "its trap", start.Thermometer, Results.Study.MassRatio, Results.Study.OmegaRatio),
        ];
        double highest = families.SelectMany(family => family.Packets.Select(family.EnergyOf)).Max();
        double height = 0.22 * highest, top = highest + 1.6 * height;
        double outermost = start.Fermions.Concat(start.Thermometer).Max(packet => Math.Abs(packet.Position) + Spread(packet));
        double reach = Math.Max(Math.Sqrt(2 * top), outermost);
        IEnumerable<(double, double?)> Graph(double centre, double halfWidth, Func<double, double> ofOffset) =>
            Grid(-halfWidth, halfWidth).Select(x => ((centre + x) * point.Trap.Length, (double?)ofOffset(x) * point.Trap.Energy));

        var chart = new Chart(
            "Packets and traps at the start", AxisTitle("position x", new PhysicalDimension(Energy: 0, Length: 1)),
            $"energy ({EnergyUnit})");
        (chart.Y.Minimum, chart.Y.Maximum) = (0, top * point.Trap.Energy);
        foreach ((int index, Family family) in families.Where(family => family.Packets.Count > 0).Index())
        {
            (Pen pen, bool dashed) = (Pen.Number(index), index > 0);
            foreach ((int number, Packet packet) in family.Packets.Index())
            {
                double Bell(double x) => family.EnergyOf(packet) + height * Math.Exp(-0.5 * x * x / packet.Variance);
                chart.Line(number == 0 ? family.Name : null, Graph(packet.Position, Spread(packet), Bell), pen, 2.2, dashed);
            }

            chart.Line(family.Trap, Graph(0, reach, family.Potential), pen, 1.1, dashed);
        }

        return new Figure("packets", "Each packet's |φ|², scaled to one height and raised to its own energy in its trap.", chart);
    }

    private static Figure Start(PointOutcome point, Snapshot start)
    {
        IEnumerable<int> levels = VisibleLevels([point]).Where(level => level < start.Occupations.Count);
        Chart chart = Chart.OfOccupations("Occupations at the start", ofShells: false).Symbols(
            $"replica {point.TraceReplica}", levels.Select(n => ((double)n, Exactly(start.Occupations[n]))), Pen.Number(0));
        return new Figure("start", "The occupations from which the run starts.", chart);
    }

    private static Figure Course(PointOutcome point)
    {
        var chart = new Chart("Occupations over the run", TimeAxis(point), "occupation p_n");
        (chart.Y.Minimum, chart.Y.Maximum) = (-0.04, 1.04);
        chart.Line("n = 0", Over(point, row => row.P0), Pen.Number(0), 1)
            .Line("n = 3", Over(point, row => row.P3), Pen.Number(1), 1)
            .Line("n = 6", Over(point, row => row.P6), Pen.Number(2), 1);
        return new Figure("course", "The momentary occupations of levels 0, 3 and 6.", chart);
    }

    private static Figure Average(PointOutcome point)
    {
        int[] levels = VisibleLevels([point]);
        return new Figure(
            "time-average",
            "The occupations averaged over the run and its replicas, beside the canonical ones.",
            Chart.OfOccupations("Averaged occupations" + MeanFieldMark([point], Observable.Occupations), ofShells: false)
                .Line(ReferenceName(point), ByLevel(point, levels, p => p.Reference), Pen.Ink, 1.1)
                .Symbols("average" + DoubtMark(point, Observable.Occupations), ByLevel(point, levels, p => p.Measured), Pen.Number(0)));
    }

    /// <summary>A ground state starts from packets that no walk ever sees, and whose energy would flatten the rest.</summary>
    private Figure Energies(PointOutcome point)
    {
        Estimate? mean = point.Scalar(Observable.MeanFieldEnergy).Measured ?? point.Energy.Measured;
        string label = point.Gives(Observable.MeanFieldEnergy) ? "each sample (mean field)" : "momentary";
        Chart chart = new Chart($"Energy over the run at {At(point)}", TimeAxis(point), $"E ({EnergyUnit})")
            .Line(label, Over(point, row => row.Energy).Skip(point.Settings.IsGroundState ? 1 : 0), Pen.Number(0), 0.9)
            .Line("mean of all replicas", mean is { } known ? Constant(point, known.Mean) : [], Pen.Ink, 1, dashed: true);
        return new Figure("energies", "The momentary energy, burn-in included. It should scatter about the mean without a drift.", chart);
    }

    private Figure Temperatures(PointOutcome point)
    {
        (Pen fermions, Pen thermometer) = (Pen.Number(0), Pen.Number(1));
        string title = $"Temperatures over the run at {At(point)}";
        Chart chart = new Chart(title, TimeAxis(point), $"temperature ({EnergyUnit})", "thin: momentary; thick: running mean")
            .Line(null, Over(point, row => row.ThermometerTemperature), thermometer.Faint, 0.8)
            .Line(null, Over(point, row => row.FermionTemperature), fermions.Faint, 0.8)
            .Line("fermions", Over(point, row => row.RunningFermionTemperature), fermions, 2.2)
            .Line("thermometer", Over(point, row => row.RunningThermometerTemperature), thermometer, 2.2)
            .Line("set temperature", Constant(point, point.Temperature), Pen.Ink, 1, dashed: true);
        chart.Y.Minimum = 0;
        return new Figure("temperatures", "Temperatures read from the momentary energies and their running means.", chart);
    }

    private sealed record Family(string Name, string Trap, IReadOnlyList<Packet> Packets, double Mass, double Omega)
    {
        public double EnergyOf(Packet packet) => packet.OscillatorEnergy(Mass, Omega);

        public double Potential(double x) => 0.5 * Mass * Omega * Omega * x * x;
    }
}
