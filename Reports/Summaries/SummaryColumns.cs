using OrleansThermostat.Grains.Interfaces.Studies;
using OrleansThermostat.Grains.Interfaces.Sweeps;
using OrleansThermostat.Physics.Judging;
using OrleansThermostat.Physics.Observables;
using OrleansThermostat.Physics.Statistics;
using OrleansThermostat.Reports.Results;
using static OrleansThermostat.Reports.Results.Notation;

namespace OrleansThermostat.Reports.Summaries;

internal sealed record Column(string Header, Func<PointOutcome, string> Cell);

/// <summary>Chooses the columns that say something about a few points of one curve, which share their kind of reference.</summary>
internal sealed class SummaryColumns(Study study)
{
    private readonly string _energy = EnergyUnit(study);
    private readonly string _area = Unit(study, new(Energy: 0, Length: 2));

    private Column Temperature => new($"T\n{_energy}", point => Short(point.Temperature));

    /// <summary>What follows the symbol of a value that a correcting method leaves at the mean field.</summary>
    public static string Mark(PointOutcome[] points, string observable) =>
        points.Any(point => point.Find(observable)?.IsMeanField == true) ? "*" : "";

    public static string ReferenceName(PointOutcome point, string observable) =>
        point.Find(observable)?.Reference is ReferenceKind.Diagonalisation or ReferenceKind.TwoBody ? "exact" : "ideal";

    public Column[] OfAverages(PointOutcome[] points)
    {
        PointOutcome first = points[0];
        bool isNear = first.HasReference(Observable.Energy) && first.Reference.Kind == ReferenceKind.NearlyIdealGas;
        Column[] Measured(string symbol, string unit, string name) => If(
            points.Any(point => point.Scalar(name).Measured is not null) || name == Observable.Energy
                || (name == Observable.HeatCapacity && first.Gives(name)),
            new Column($"{symbol}{Mark(points, name)}\n{unit}", point => Concise(point.Scalar(name).Measured, point.Doubts(name))));
        Column[] Beside(string unit, string name, int digits) => If(
            first.HasReference(name),
            new Column($"{ReferenceName(first, name)}\n{unit}", point => Padded(point.Scalar(name).Reference, digits)));
        Column[] Off(string name) =>
            If(first.HasReference(name) && !isNear, new Column("off\nσ", point => Bars(point.Scalar(name).Distance, "+")));

        return
        [
            Temperature,
            new("runs\ndone", point => $"{point.CountRuns(RunState.Completed)}"),
            .. Measured("E", _energy, Observable.Energy),
            .. Beside(_energy, Observable.Energy, digits: 6),
            .. Off(Observable.Energy),
            .. If(isNear, new Column($"E − ideal\n{_energy}", point => Marked(point, Difference(point.Energy)))),
            .. Published(points),
            .. If(first.Gives(Observable.MeanFieldEnergy),
                new Column($"E*\n{_energy}", point => Marked(point, point.Scalar(Observable.MeanFieldEnergy).Measured))),
            .. If(first.HasReference(Observable.Occupations),
                new Column($"max\n|Δp{Mark(points, Observable.Occupations)}|", point => Format(point.OccupationResidual, "F4")),
                new Column("off\nσ", point => Bars(point.OccupationDistance, ""))),
            .. Measured("C", "k_B", Observable.HeatCapacity),
            .. If(first.Gives(Observable.HeatCapacity),
                [.. Beside("k_B", Observable.HeatCapacity, digits: 4), .. Off(Observable.HeatCapacity)]),
            .. If(points.Any(point => point.Find(Observable.HeatCapacityFromEnergies) is not null), new Column("ΔE/ΔT\nk_B", Slope)),
            .. If(points.Any(point => point.Scalar(Observable.FreeEnergy).Measured is not null),
            [
                .. Measured("F", _energy, Observable.FreeEnergy), .. Beside(_energy, Observable.FreeEnergy, digits: 6),
                .. Measured("S", "k_B", Observable.Entropy),
            ]),
            .. If(first.System.Rotation != 0,
                [.. Measured("M", "", Observable.Magnetisation), .. Beside("", Observable.Magnetisation, digits: 4)]),
            .. If(!first.ReadsFermions,
                [.. Measured("⟨r²⟩", _area, Observable.MeanSquaredRadius), .. Beside(_area, Observable.MeanSquaredRadius, digits: 5)]),
            .. If(first.Gives(Observable.FermionTemperature) && first.ReadsFermions,
                new Column($"T_f\n{_energy}", point => Marked(point, point.FermionTemperature))),
            .. If(first.ReadsThermometer, new Column($"T_th\n{_energy}", point => Marked(point, point.ThermometerTemperature))),
            .. If(first.Reference.HasStrongForce && points.Any(point => point.Convergence?.Acceptance is not null),
                new Column("accepted\n%", point => Format(100 * point.Convergence?.Acceptance, "F0"))),
            .. If(first.Gives(Observable.MeanFieldEnergy),
                new Column("spread\nof ln R", point => Format(point.Convergence?.LogWeightSpread, "F2"))),
        ];
    }

    public Column[] OfReferences(PointOutcome[] points)
    {
        bool exact = points[0].Reference.Kind is ReferenceKind.Diagonalisation or ReferenceKind.TwoBody;
        return
        [
            Temperature,
            new($"E ideal\n{_energy}", point => Padded(point.Energy.Ideal, 8)),
            .. If(exact,
                new Column($"E exact\n{_energy}", point => Padded(point.Energy.Exact, 8)),
                new Column($"truncation\n{_energy}", point => Format(point.Reference.Truncation?.Energy * point.Trap.Energy, "0e0"))),
            .. Published(points),
            new("C ideal\nk_B", point => Padded(point.HeatCapacity.Ideal, 5)),
            .. If(exact, new Column("C exact\nk_B", point => Padded(point.HeatCapacity.Exact, 5))),
            new($"F {(exact ? "exact" : "ideal")}\n{_energy}", point => Padded(point.Scalar(Observable.FreeEnergy).Reference, 8)),
            .. If(points[0].System.Rotation != 0,
                new Column($"M {(exact ? "exact" : "ideal")}\n", point => Padded(point.Scalar(Observable.Magnetisation).Reference, 5))),
            new($"⟨r²⟩ {(exact ? "exact" : "ideal")}\n{_area}", point => Padded(point.Scalar(Observable.MeanSquaredRadius).Reference, 5)),
        ];
    }

    private static string Marked(PointOutcome point, Estimate? estimate) => Concise(estimate, point.IsDoubted);

    // Its error is withheld where an energy at either end is in doubt.
    private static string Slope(PointOutcome point) =>
        point.Scalar(Observable.HeatCapacityFromEnergies).Measured is var slope && slope is { Error: null, Mean: var mean }
            ? Significant(mean, 2) + Doubt
            : Marked(point, slope);

    private static Estimate? Difference(Quantity quantity) =>
        quantity.Residual is { } residual ? new Estimate(residual, quantity.Measured?.Error) : null;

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
