using OrleansThermostat.Physics.Ensembles;
using OrleansThermostat.Physics.Ensembles.TwoBody;
using OrleansThermostat.Physics.Observables;
using OrleansThermostat.Physics.Runs;
using OrleansThermostat.Physics.Statistics;
using OrleansThermostat.Physics.Systems;

namespace OrleansThermostat.Physics.Judging;

/// <summary>Sets one point's measurements beside their canonical values. One that has none is passed on as it is.</summary>
internal sealed class ReferenceComparer(RunSettings settings, Averages? averages, Reference reference)
{
    // Of a density that nothing was measured for.
    private const int DensityPoints = 121;

    private static readonly PhysicalDimension OfEnergy = new(Energy: 1, Length: 0);
    private static readonly PhysicalDimension OfLength = new(Energy: 0, Length: 1);

    private readonly FermionSystem _system = reference.System;
    private readonly FreeGas _ideal = reference.Ideal;
    private readonly double _temperature = reference.Temperature;
    private readonly Allowances _allowances = Allowances.Of(settings, averages, reference);
    private readonly int _shells = ListedShells.Count(reference, averages);

    private CorrectedShells? Corrected => averages?.Find(Observable.Occupations)?.Corrected;

    private Axis Levels => Axis.Index("level", _shells);

    public Verdict Compare()
    {
        Comparison occupations = Occupations();
        Comparison[] known = [.. Scalars(), occupations, .. SpeciesOccupations(), Density(), .. Temperatures(), .. Thermodynamics()];
        double Rest(Func<Quantity, double?> value, double displaced = 0) =>
            ListedShells.Rest(_system, occupations.Values.Select(p => value(p) ?? 0), displaced);
        return new Verdict
        {
            Reference = reference,
            Comparisons =
            [
                .. known,
                .. (averages?.Measurements ?? []).ExceptBy(known.Select(it => it.Name), it => it.Name).Select(Alone),
            ],
            Rest = new(
                averages is null ? null : new Estimate(Rest(p => p.Measured?.Mean, Corrected?.Displaced ?? 0), null),
                Rest(p => p.Ideal),
                reference.Diagonalised is null ? null : Rest(p => p.Exact), null),
        };
    }

    private static Comparison Alone(Measurement measurement) => new()
    {
        Name = measurement.Name,
        Title = measurement.Title,
        Dimension = measurement.Dimension,
        Axes = measurement.Axes,
        IsMeanField = measurement.IsMeanField,
        Note = measurement.Note,
        Values = [.. measurement.Values.Select(value => new Quantity(value, null, null, null))],
    };

    private static Quantity Beside(Estimate? measured, double? ideal, double? exact, double? allowance) => new(
        measured, ideal, exact,
        allowance is { } open && double.Hypot(measured?.Error ?? 0, open) is > 0 and var bar
            ? (measured?.Mean - (exact ?? ideal)) / bar : null);

    private static Estimate? Entry(IReadOnlyList<Estimate>? values, int index) => index < values?.Count ? values[index] : null;

    private Comparison Of(string name, string title, PhysicalDimension dimension, ReferenceKind kind, IEnumerable<Quantity> values) => new()
    {
        Name = name,
        Title = title,
        Dimension = dimension,
        Values = [.. values],
        Reference = kind,
        IsMeanField = averages?.Find(name)?.IsMeanField ?? false,
        Corrected = averages?.Find(name)?.Corrected,
        Note = averages?.Find(name)?.Note,
    };

    private IEnumerable<Comparison> Scalars()
    {
        (ExactEnsemble? many, PairAverages? two) = (reference.Diagonalised, reference.TwoBody?.Averages);
        yield return Of(Observable.Energy, "Energy", OfEnergy, reference.Kind,
            [Beside(averages?.Energy, _ideal.Energy(_temperature), many?.Energy ?? two?.Energy, _allowances.Energy)]);
        yield return Of(Observable.HeatCapacity, "Heat capacity", default, reference.Kind,
        [
            Beside(
                averages?.HeatCapacity, _ideal.HeatCapacity(_temperature), many?.HeatCapacity ?? two?.HeatCapacity,
                _allowances.HeatCapacity),
        ]);

        // The barrier's effect on the radius has not been measured, so there is no allowance and no distance.
        yield return Of(Observable.MeanSquaredRadius, "Mean squared radius", new(Energy: 0, Length: 2), reference.Kind,
        [
            Beside(
                averages?.Find(Observable.MeanSquaredRadius)?.Values[0], _ideal.MeanSquaredRadius(_temperature),
                many?.MeanSquaredRadius ?? two?.MeanSquaredRadius, allowance: null),
        ]);
    }

    // The free energy has the energy's allowance. A point that does not measure it has it only where nothing is measured at all.
    private IEnumerable<Comparison> Thermodynamics()
    {
        (ExactEnsemble? many, PairAverages? two) = (reference.Diagonalised, reference.TwoBody?.Averages);
        Comparison Scalar(string name, string title, PhysicalDimension dimension, double ideal, double? exact, double? allowance = null) =>
            Of(name, title, dimension, reference.Kind, [Beside(averages?.Find(name)?.Values[0], ideal, exact, allowance)]);

        if (averages is null || averages.Convergence.Overlap is not null)
        {
            (double ideal, double? exact) = (_ideal.FreeEnergy(_temperature), many?.FreeEnergy ?? two?.FreeEnergy);
            yield return Scalar(Observable.FreeEnergy, "Free energy", OfEnergy, ideal, exact, _allowances.Energy);
            yield return Scalar(
                Observable.Entropy, "Entropy", default, Math.Max(0, _ideal.Energy(_temperature) - ideal) / _temperature,
                ((many?.Energy ?? two?.Energy) - exact) / _temperature);
        }

        if (_system.Trap.HasField)
        {
            double Moment(double turns, double squaredRadius) =>
                Magnetisation.Of(_system.Rotation, turns, _system.Fermions * squaredRadius);
            double ideal = _ideal.AngularMomentum(_temperature);
            yield return Scalar(
                Observable.Magnetisation, "Magnetisation", default, Moment(ideal, _ideal.MeanSquaredRadius(_temperature)),
                two is null ? null : Moment(two.AngularMomentum, two.MeanSquaredRadius));
            yield return Scalar(Observable.AngularMomentum, "Angular momentum", default, ideal, two?.AngularMomentum);
        }
    }

    private Comparison Occupations()
    {
        // An uncorrected shell beside corrected ones has no distance, and neither has one whose error is withheld.
        double? Allowance(int shell) => shell >= Corrected?.Count
            || (Entry(averages?.Occupations, shell) is { Error: null, Mean: > 0 } && averages!.Occupations.Any(p => p.Error is not null))
                ? null
                : _allowances.Occupation;
        double[]? exact = reference.Diagonalised?.Occupations(_shells);
        IEnumerable<Quantity> values = _ideal.Occupations(_temperature, _shells)
            .Select((ideal, shell) => Beside(Entry(averages?.Occupations, shell), ideal, exact?[shell], Allowance(shell)));
        return Of(Observable.Occupations, "Occupations", default, reference.ProfileKind, values) with { Axes = [Levels] };
    }

    private IEnumerable<Comparison> SpeciesOccupations()
    {
        Measurement? measured = averages?.Find(Observable.SpeciesOccupations);
        int? recorded = measured?.Axes[^1].Values.Count;
        if (recorded is null && _system.Species.Count == 1)
        {
            yield break;
        }

        IEnumerable<Quantity> values = Enumerable.Range(0, _system.Species.Count).SelectMany(species =>
            _ideal.Occupations(_temperature, _shells, species).Select((ideal, shell) => Beside(
                shell < recorded ? Entry(measured?.Values, species * recorded.Value + shell) : null, ideal, null, null)));
        ReferenceKind kind = reference.ProfileKind == ReferenceKind.Diagonalisation ? ReferenceKind.Unknown : reference.ProfileKind;
        yield return Of(Observable.SpeciesOccupations, "Occupations of each species", default, kind, values) with
        {
            Axes = [Axis.Index("species", _system.Species.Count), Levels],
        };
    }

    private Comparison Density()
    {
        var axis = new Axis(_system.Dimensions == 1 ? "position" : "radius", OfLength, averages?.Positions ?? DefaultPositions());
        double[]? exact = reference.Diagonalised?.Density(axis.Values);
        IEnumerable<Quantity> values = _ideal.Density(_temperature, axis.Values)
            .Select((ideal, point) => Beside(Entry(averages?.Density, point), ideal, exact?[point], null));
        return Of(Observable.Density, "Density", new(Energy: 0, Length: -_system.Dimensions), reference.ProfileKind, values) with
        {
            Axes = [axis],
        };
    }

    /// <summary>Out to the turning point of the highest listed shell, and a little beyond.</summary>
    private double[] DefaultPositions()
    {
        const int Steps = DensityPoints - 1;
        double extent = Math.Sqrt(2 * _shells) + 1.5;
        return [.. Enumerable.Range(0, DensityPoints).Select(i => extent * (_system.Dimensions == 1 ? 2 * i - Steps : i) / Steps)];
    }

    private IEnumerable<Comparison> Temperatures()
    {
        Comparison Temperature(string name, string title, Estimate? measured) =>
            Of(name, title, OfEnergy, ReferenceKind.Unknown, [new(measured, null, null, null)]);

        if (_system.IsPapers)
        {
            Estimate? measured = averages?.FermionTemperature;
            yield return Temperature(
                Observable.FermionTemperature, "The fermions' temperature",
                measured is { } read && IsThermal(read.Mean) ? measured : null);
        }

        if (settings.ReadThermometer is not null)
        {
            yield return Temperature(
                Observable.ThermometerTemperature, "The thermometer's temperature", averages?.ThermometerTemperature);
        }
    }

    /// <summary>Whether the excitation that this temperature was read from exceeds what barrier and force cause without any heat.</summary>
    private bool IsThermal(double reading)
    {
        // A pair energy V ∝ 1/length³ swells the cloud, at a cost of 9V²/8E in oscillator energy. Twice V²/E covers the other modes.
        double excitation = new IdealGas(_system.Fermions).Excitation(reading);
        double pairEnergy = reference.HasStrongForce ? 0 : averages!.Energy.Mean - _ideal.GroundEnergy - excitation;
        bool isCorrected = settings.Gives(Observable.MeanFieldEnergy);
        double swelling = _system.IsFree || isCorrected ? 0 : 2 * pairEnergy * pairEnergy / _ideal.GroundEnergy;
        return excitation > BarrierBias.Of(settings).Energy + swelling;
    }
}
