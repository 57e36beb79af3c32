using OrleansThermostat.Grains.Interfaces.Keys;
using OrleansThermostat.Grains.Interfaces.Studies;
using OrleansThermostat.Physics.Judging;
using OrleansThermostat.Physics.Observables;
using OrleansThermostat.Reports.Charts;
using OrleansThermostat.Reports.Results;
using Series = (string Label, (OrleansThermostat.Reports.Results.Total Total, OrleansThermostat.Physics.Judging.Quantity Value)[] Points);

namespace OrleansThermostat.Reports.Figures;

/// <summary>The sums over spin sectors, against the number of particles, the field and the temperature.</summary>
internal sealed class TotalFigures(SweepResults results) : Drawing(results)
{
    private const string ChemicalPotential = "The chemical potential F(N) − F(N − 1), at which the trap takes up its Nth fermion.";

    private const string Stretches = "The exact L, S of the N fermions stand on each stretch between two marks, where there is room.";

    // Exact values at more places than this are a line without symbols.
    private const int MostExactSymbols = 30;

    // The share of the horizontal axis that the name of a state takes.
    private const double WidthOfAName = 0.06;

    private static SweptKey FieldKey { get; } = SweptKeys.Named(StudyKeys.Field);

    private bool NamesStates => Results.Totals.Any(total => total.GroundStateName is not null);

    /// <summary>Those that the sweep has the points for: first along its main key, and the most telling before the others.</summary>
    public IEnumerable<Figure> All() => new[] { Results.Axis, Total.ParticlesKey, FieldKey, SweptKeys.Temperature, Total.GFactorKey }
        .Distinct().SelectMany(Along);

    private IEnumerable<Figure> Along(SweptKey key) =>
        key == Total.ParticlesKey ?
        [
            .. Scalar("addition-spectrum", Observable.AdditionEnergy, "μ(N + 1) − μ(N)", key,
                "The addition energy F(N + 1) − 2F(N) + F(N − 1). It stands out, or drops afterwards, where a shell closes."
                + (Results.Totals.Any(total => total.Spin is not null) ? " Beside each point stands the ground state's spin." : "")),
            .. Scalar("chemical-potential-steps", Observable.ChemicalPotential, "μ", key, ChemicalPotential),
            .. Scalar("separation-energy", Observable.SeparationEnergy, "μ − ideal", key,
                "The separation energy: the chemical potential less that of the ideal gas. Pairing makes it alternate."),
            .. Scalar("total-interaction-energy", Observable.InteractionEnergy, "E − ideal", key,
                "The energy of all spin sectors together, less that of the ideal gas."),
        ]
        : key == FieldKey ?
        [
            .. Scalar("chemical-potentials", Observable.ChemicalPotential, "μ", key,
                $"{ChemicalPotential} A kink is a change of the ground state." + (NamesStates ? $" {Stretches}" : "")),
            .. Probabilities("sectors-by-field", key),
            .. Scalar("total-magnetisation", Observable.Magnetisation, "M", key,
                "The magnetisation −∂F/∂ħω_c of all spin sectors together, with the share of the spins."),
        ]
        : key == SweptKeys.Temperature ?
        [
            .. Scalar("total-entropy", Observable.Entropy, "S", key, "The entropy of all spin sectors together."),
            .. Probabilities("sectors", key),
        ]
        :
        [
            .. Scalar($"addition-energy-by-{FileName(key.Name)}", Observable.AdditionEnergy, "μ(N + 1) − μ(N)", key,
                "The addition energy."),
            .. Scalar($"total-energy-by-{FileName(key.Name)}", Observable.Energy, "E", key, "The energy of all spin sectors together."),
            .. Probabilities($"sectors-by-{FileName(key.Name)}", key),
        ];

    private IEnumerable<Figure> Scalar(string file, string name, string symbol, SweptKey along, string caption) =>
        Results.Totals.SelectMany(total => total.Observables).FirstOrDefault(observable => observable.Name == name) is { } scalar
        && IsWorthDrawing(name)
            ? Family(
                file, scalar.Title, AxisTitle(symbol, scalar), name, along, caption,
                Lines(along).Select(line => (line.Key, line.Select(total => (total, total.Scalar(name))).ToArray())))
            : [];

    private IEnumerable<Figure> Probabilities(string file, SweptKey along) => Family(
        file, "Spin sectors", "probability", Observable.Probability, along,
        "The probability of each spin sector, with its mirror image. A triplet gives ⅓ to the even sector, and ⅔ to the next.",
        from line in Lines(along, labelsParticles: false)
        where line.First().Sectors.Count > 1
        from sector in line.First().Sectors.Index()
        select (string.Join('+', sector.Item.Outcome.System.Species) + (line.Key == "" ? "" : $", {line.Key}"),
            line.Select(total => (total, total.Sectors[sector.Index].Probability)).ToArray()));

    /// <summary>The totals that differ only in one key, under the label that tells them from the others.</summary>
    private IEnumerable<IGrouping<string, Total>> Lines(SweptKey along, bool labelsParticles = true) =>
        from total in Results.Totals
        where along.Has(total.Point)
        orderby along.NumberAt(total.Point)
        group total by total.Label(Results.Study, key => key != along) into line
        from labelled in line.GroupBy(total =>
            total.Label(Results.Study, key => key != along && (labelsParticles || key != Total.ParticlesKey)))
        select labelled;

    private IEnumerable<Figure> Family(
        string file, string title, string axis, string name, SweptKey along, string caption, IEnumerable<Series> series) =>
        series.Where(line => line.Points.Count(at => (at.Value.Measured?.Mean ?? at.Value.Exact) is not null) > 1)
            .Chunk(Pen.Count).AtMost(MostOfAKind)
            .Select((lines, index) => new Figure(file, caption, Draw(title, axis, name, along, lines)).Numbered(index));

    private Chart Draw(string title, string axis, string name, SweptKey along, Series[] lines)
    {
        IEnumerable<(double, T)> Along<T>(Series line, Func<Total, Quantity, T> value) =>
            line.Points.Select(at => (along.ShownAt(Results.Study, at.Total.Point)!.Value, value(at.Total, at.Value)));

        bool isDense = lines.Any(line => line.Points.Length > MostExactSymbols);
        string exact = isDense ? "full lines: exact" : "open symbols and full lines: exact";
        Chart chart = Against(
            along, title, axis,
            [.. lines.SelectMany(line => line.Points).SelectMany(at => at.Total.Sectors).Select(sector => sector.Outcome)],
            lines.Any(line => line.Points.Any(at => at.Value.Exact is not null)) ? exact : null);
        foreach ((int index, Series line) in lines.Index())
        {
            (Pen pen, string label) = (Pen.Number(index), line.Label == "" ? line.Points[0].Total.Point.Method : line.Label);
            string? ofExact = Results.IsSimulated ? null : label;
            chart.Line(null, Along(line, (_, value) => value.Measured?.Mean), pen.Faint, 1.1)
                .Line(isDense ? ofExact : null, Along(line, (_, value) => value.Exact), pen, 1.1)
                .Symbols(ofExact, isDense ? [] : Along(line, (_, value) => Exactly(value.Exact)), pen with { Scale = 1.5 }, open: true)
                .Symbols(label, Along(line, (_, value) => value.Measured), pen);
            if (along == FieldKey && name == Observable.ChemicalPotential)
            {
                NameStretches(chart, pen, [.. Along(line, (total, value) => (value.Exact, total.GroundStateName))]);
            }

            if (along == Total.ParticlesKey && name == Observable.AdditionEnergy)
            {
                NameSpins(chart, pen, [.. Along(line, (total, value) => (value.Measured?.Mean ?? value.Exact, total.Spin))]);
            }
        }

        return chart.Doubts(lines.SelectMany(line => Along(line, (total, value) => total.Doubts(name) ? value.Measured : null)));
    }

    /// <summary>Writes each spin above a peak or below a valley, where the line leaves room.</summary>
    private static void NameSpins(Chart chart, Pen pen, (double Particles, (double? Height, double? Spin) At)[] line)
    {
        foreach ((int index, (double particles, (double? Height, double? Spin) at)) in line.Index())
        {
            double? neighbours = line.Where((_, other) => Math.Abs(other - index) == 1).Average(point => point.At.Height);
            if (at is ({ } height, { } spin))
            {
                chart.Note(StateLabel.Spell(spin), particles, height, pen, below: height < neighbours);
            }
        }
    }

    /// <summary>Marks each change of the ground state, and writes each state's name above its stretch, or below it in a crowd.</summary>
    private static void NameStretches(Chart chart, Pen pen, (double Field, (double? Potential, string? State) At)[] line)
    {
        (double Field, double Potential, string State)[] named =
        [
            .. from point in line
               where point.At is { Potential: not null, State: not null }
               select (point.Field, point.At.Potential!.Value, point.At.State!),
        ];
        int[] starts = [.. Enumerable.Range(0, named.Length).Where(at => at == 0 || named[at].State != named[at - 1].State)];
        (double Field, double Potential) Between(int first, int second) =>
            ((named[first].Field + named[second].Field) / 2, (named[first].Potential + named[second].Potential) / 2);

        IEnumerable<(double Field, double Potential)> changes = starts.Skip(1).Select(start => Between(start - 1, start));
        chart.Symbols(null, changes.Select(change => (change.Field, Exactly(change.Potential))), pen with { Scale = 0.7 });

        double width = WidthOfAName * (line[^1].Field - line[0].Field);
        double[] takenUpTo = [double.NegativeInfinity, double.NegativeInfinity];
        foreach ((int start, int end) in starts.Zip([.. starts.Skip(1), named.Length]))
        {
            (double field, double potential) = Between((start + end - 1) / 2, (start + end) / 2);
            if (Array.FindIndex(takenUpTo, taken => taken <= field) is >= 0 and int side)
            {
                chart.Note(named[start].State, field, potential, pen, below: side == 1);
                takenUpTo[side] = field + width;
            }
        }
    }
}
