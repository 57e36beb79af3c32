using OrleansThermostat.Grains.Interfaces.Studies;
using OrleansThermostat.Grains.Interfaces.Sweeps;
using OrleansThermostat.Physics.Judging;
using OrleansThermostat.Physics.Observables;
using OrleansThermostat.Physics.Statistics;
using OrleansThermostat.Reports.Results;
using static OrleansThermostat.Reports.Results.Notation;

namespace OrleansThermostat.Reports.Summaries;

internal sealed record Column(string Header, Func<PointOutcome, string> Cell);

/// <summary>Chooses the columns that say something about a few points of one method.</summary>
internal sealed class SummaryColumns(Study study)
{
    private readonly string _energy = EnergyUnit(study);
    private readonly string _area = Unit(study, new PhysicalDimension(Energy: 0, Length: 2));

    /// <summary>What follows the symbol of a value that a correcting method leaves at the mean field.</summary>
    public static string Mark(PointOutcome[] points, string observable) =>
        points.Any(point => point.Find(observable)?.IsMeanField == true) ? "*" : "";

    public static string ReferenceName(PointOutcome[] points, string observable)
    {
        ReferenceKind?[] kinds = [.. points.Select(point => point.Find(observable)?.Reference)];
        return !kinds.Any(kind => kind is ReferenceKind.Diagonalisation or ReferenceKind.TwoBody) ? "ideal"
            : kinds.Contains(ReferenceKind.NearlyIdealGas) ? "reference"
            : "exact";
    }

    public Column[] OfAverages(PointOutcome[] points)
    {
        // A ground state has fewer results than the points above it.
        PointOutcome first = Array.Find(points, point => point.Temperature > 0) ?? points[0];
        bool HasReference(string name) => points.Any(point => point.HasReference(name));
        bool IsNear(PointOutcome point) => point.HasReference(Observable.Energy) && point.Reference.Kind == ReferenceKind.NearlyIdealGas;
        bool isPapers = points.All(point => point.ReadsFermions), hasField = points.Any(point => point.System.Trap.HasField);
        Column[] Measured(string symbol, string unit, string name) => If(
            points.Any(point => point.Scalar(name).Measured is not null) || name == Observable.Energy
                || (name == Observable.HeatCapacity && first.Gives(name)),
            new Column($"{symbol}{Mark(points, name)}\n{unit}", point => Marked(point, name)));
        Column[] Beside(string unit, string name, int digits) => If(
            HasReference(name),
            new Column(
                $"{ReferenceName(points, name)}\n{unit}",
                point => Padded(point.HasReference(name) ? point.Scalar(name).Reference : null, digits)));
        Column[] Off(string name) => If(
            points.Any(point => point.HasReference(name) && !IsNear(point)),
            new Column("off\nσ", point => Bars(point.Scalar(name).Distance, "+")));

        return
        [
            new("runs\ndone", point => $"{point.CountRuns(RunState.Completed)}"),
            .. Measured("E", _energy, Observable.Energy),
            .. If(points.Any(point => point.ShowsBias), new Column($"bias\n{_energy}", point => Format(point.Energy.Bias, "G2"))),
            .. Beside(_energy, Observable.Energy, digits: 6),
            .. Off(Observable.Energy),
            .. If(points.Any(point => point.ShowsInteractionEnergy),
                new Column($"E − ideal\n{_energy}", point => Marked(point, Observable.InteractionEnergy))),
            .. Published(points),
            .. If(first.Gives(Observable.MeanFieldEnergy),
                new Column($"E*\n{_energy}", point => Marked(point, Observable.MeanFieldEnergy))),
            .. If(points.Any(point => point.ShowsOccupations && point.HasReference(Observable.Occupations)),
                new Column(
                    $"max\n|Δp{Mark(points, Observable.Occupations)}|",
                    point => Format(point.HasReference(Observable.Occupations) ? point.OccupationResidual : null, "F4")),
                new Column("off\nσ", point => Bars(point.OccupationDistance, ""))),
            .. Measured("C", "k_B", Observable.HeatCapacity),
            .. If(first.Gives(Observable.HeatCapacity),
                [.. Beside("k_B", Observable.HeatCapacity, digits: 4), .. Off(Observable.HeatCapacity)]),
            .. If(points.Any(point => point.Find(Observable.HeatCapacityFromEnergies) is not null), new Column("ΔE/ΔT\nk_B", Slope)),
            .. If(points.Any(point => point.Temperature > 0 && point.Scalar(Observable.FreeEnergy).Measured is not null),
            [
                .. Measured("F", _energy, Observable.FreeEnergy), .. Beside(_energy, Observable.FreeEnergy, digits: 6),
                .. Measured("S", "k_B", Observable.Entropy),
            ]),
            .. If(hasField,
                [.. Measured("M", "", Observable.Magnetisation), .. Beside("", Observable.Magnetisation, digits: 4)]),
            .. If(!isPapers,
                [.. Measured("⟨r²⟩", _area, Observable.MeanSquaredRadius), .. Beside(_area, Observable.MeanSquaredRadius, digits: 5)]),
            .. If(first.Gives(Observable.FermionTemperature) && points.Any(point => point.ReadsFermions),
                new Column($"T_f\n{_energy}", point => Marked(point, Observable.FermionTemperature))),
            .. If(points.Any(point => point.ReadsThermometer),
                new Column($"T_th\n{_energy}", point => Marked(point, Observable.ThermometerTemperature))),
            .. If(points.Any(point => point is { Reference.HasStrongForce: true, Convergence.Acceptance: not null }),
                new Column("accepted\n%", point => Format(100 * point.Convergence?.Acceptance, "F0"))),
            .. If(first.Gives(Observable.MeanFieldEnergy),
                new Column("spread\nof ln R", point => Format(point.Convergence?.LogWeightSpread, "F2"))),
            .. If(study.Shots > 0, new Column("shots\n", point => $"{point.Shots?.Count ?? 0}")),
        ];
    }

    public Column[] OfReferences(PointOutcome[] points, bool withGround)
    {
        bool exact = points.Any(point => point.Reference.Kind is ReferenceKind.Diagonalisation or ReferenceKind.TwoBody);
        bool isWarm = points.Any(point => point.Temperature > 0);
        string kind = exact ? "exact" : "ideal";
        double? Best(PointOutcome point, string name) =>
            exact && !point.System.IsFree ? point.Scalar(name).Exact : point.Scalar(name).Reference;
        return
        [
            new($"E ideal\n{_energy}", point => Padded(point.Energy.Ideal, 8)),
            .. If(exact,
                new Column($"E exact\n{_energy}", point => Padded(Best(point, Observable.Energy), 8)),
                new Column($"truncation\n{_energy}", point => Format(point.Reference.Truncation?.Energy * point.Trap.Energy, "0e0"))),
            .. If(exact && points.Any(point => point.ShowsInteractionEnergy),
                new Column($"E − ideal\n{_energy}", point => Padded(point.Scalar(Observable.InteractionEnergy).Exact, 6))),
            .. If(exact && withGround, new Column(
                $"ground\n{_energy}", point => Padded(point.Reference.Levels is [var ground, ..] ? ground * point.Trap.Energy : null, 8))),
            .. If(exact && !points.All(point => point.ReadsFermions), new Column(
                $"ground\n{StateLabel.Symbols(points[0])}",
                point => StateLabel.Values(point, GroundStateLabels.Of([point.Reference])) ?? Missing)),
            .. Published(points),
            .. If(isWarm, new Column("C ideal\nk_B", point => Padded(point.HeatCapacity.Ideal, 5))),
            .. If(isWarm && exact, new Column("C exact\nk_B", point => Padded(Best(point, Observable.HeatCapacity), 5))),
            new($"F {kind}\n{_energy}", point => Padded(Best(point, Observable.FreeEnergy), 8)),
            .. If(points.Any(point => point.System.Trap.HasField),
                new Column($"M {kind}\n", point => Padded(Best(point, Observable.Magnetisation), 5))),
            new($"⟨r²⟩ {kind}\n{_area}", point => Padded(Best(point, Observable.MeanSquaredRadius), 5)),
        ];
    }

    private static string Marked(PointOutcome point, string name) => Concise(point.Scalar(name).Measured, point.Doubts(name));

    // Its error is withheld where an energy at either end is in doubt.
    private static string Slope(PointOutcome point) =>
        point.Scalar(Observable.HeatCapacityFromEnergies).Measured is { Error: null, Mean: var mean }
            ? Significant(mean, 2) + Doubt
            : Marked(point, Observable.HeatCapacityFromEnergies);

    private static string Bars(double? distance, string sign) =>
        Format(distance, Math.Abs(distance ?? 0) < 99.95 ? $"{sign}0.0;-0.0;0.0" : $"{sign}0;-0");

    private static Column[] If(bool shown, params Column[] columns) => shown ? columns : [];

    // With the one digit of the error that was published.
    private Column[] Published(PointOutcome[] points) => If(
        points.Any(point => point.Reference.PublishedHere is not null),
        new Column($"published\n{_energy}", point => point.Reference.PublishedHere is { } value
            ? Concise(value.In(point.Trap), errorDigits: 1)
            : Missing));
}
