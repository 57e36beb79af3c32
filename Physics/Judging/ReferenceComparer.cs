using OrleansThermostat.Physics.Methods;
using OrleansThermostat.Physics.Observables;
using OrleansThermostat.Physics.Runs;
using OrleansThermostat.Physics.Statistics;

namespace OrleansThermostat.Physics.Judging;

/// <summary>Sets what the runs of one point measured beside the canonical values of its system at its temperature.</summary>
/// <remarks>
/// A result gets the ideal gas's value, and the exact one where that is known. Where it has an allowance, it also gets its distance from
/// the exact value in error bars, or from the ideal one if that is all there is. The allowance is how far a flawless run may be off beyond
/// its noise: a run keeps its Gaussian packets apart by a weak barrier, which biases it a little, and an exact solver has a finite basis.
/// <see cref="Allowances"/> gives none where a force makes the ideal gas a wrong yardstick and no exact value takes its place.
/// </remarks>
/// <param name="settings">Those of any of the point's runs.</param>
/// <param name="averages">What they measured; null gives the canonical values alone.</param>
/// <param name="reference">What is known without simulating.</param>
internal sealed class ReferenceComparer(RunSettings settings, Averages? averages, Reference reference)
{
    private readonly Allowances _allowances = Allowances.Of(settings, averages, reference);
    private readonly ScalarReferences _scalars = new(reference);

    /// <summary>The point's verdict, still without warnings. Its comparisons stand in the order in which the outputs list them.</summary>
    public Verdict Compare()
    {
        var profiles = new ProfileComparer(averages, reference, _allowances.Occupation);

        // Every output has occupations. A ground state, and a stretched trap in a field, measure none and have only their references.
        bool listsOccupations = settings.Gives(Observable.Occupations) || reference.IsGroundState || !settings.System.Trap.IsRound;
        Comparison? occupations = listsOccupations ? profiles.Occupations() : null;
        (Comparison Whole, int? Axis)[] densities =
        [
            .. from axis in Density.AxesOf(settings.System)
               where settings.Gives(axis is { } own ? Observable.AxisDensity(own) : Observable.Density)
               select (axis is { } own ? profiles.AxisDensity(own) : profiles.Density(), axis),
        ];
        Comparison?[] withReference =
        [
            Scalar(_scalars.Energy, _allowances.Energy),
            reference.IsGroundState ? null : Scalar(_scalars.HeatCapacity, _allowances.HeatCapacity),

            // The barrier's effect on the radius has not been measured, so it has no allowance.
            Scalar(_scalars.MeanSquaredRadius),
            occupations,
            occupations is null ? null : profiles.SpeciesOccupations(),
            .. densities.Select(density => density.Whole),
            .. TemperatureReadings.Of(settings, averages, reference),
            .. FreeEnergyAndEntropy(),
            .. ResultsInAField(),
            .. densities.Select(density => profiles.SpeciesDensity(density.Whole, density.Axis)),
        ];

        Comparison[] compared = [.. withReference.OfType<Comparison>()];
        IEnumerable<Measurement> others = (averages?.Measurements ?? []).ExceptBy(compared.Select(it => it.Name), it => it.Name);
        BiasSizes? biases = settings.Method.BiasSizesAt(settings, reference.Shift);
        IEnumerable<Comparison> all = compared.Select(result => WithMarks(result, averages?.Find(result.Name)))
            .Concat(others.Select(WithoutReference));
        Comparison[] results = [.. all.Select(result => KnownBias.AddTo(result, biases, reference.Temperature))];
        return new Verdict
        {
            Reference = reference,
            Comparisons = settings.Method.WhyNoReference is null ? [.. results, InteractionEnergy(energy: results[0])] : results,
            Rest = occupations is null ? default : profiles.RestAbove(occupations),
        };
    }

    public static Comparison WithoutReference(Measurement measurement)
    {
        var bare = new Comparison
        {
            Name = measurement.Name,
            Title = measurement.Title,
            Dimension = measurement.Dimension,
            Axes = measurement.Axes,
            Values = [.. measurement.Values.Select(value => new Quantity(value, Ideal: null, Exact: null, Distance: null))],
        };
        return WithMarks(bare, measurement);
    }

    private Comparison InteractionEnergy(Comparison energy)
    {
        Quantity value = settings.System.IsFree ? energy.Values[0] with { Exact = energy.Values[0].Ideal } : energy.Values[0];
        return energy with
        {
            Name = Observable.InteractionEnergy,
            Title = "Interaction energy",
            Reference = value.Exact is null ? ReferenceKind.Unknown : energy.Reference,
            Values = [value.BeyondIdeal()],
        };
    }

    /// <summary>Runs that did not measure the free energy get neither result. A point without any runs gets both references.</summary>
    private IEnumerable<Comparison?> FreeEnergyAndEntropy()
    {
        // The free energy is measured against an ideal gas. The overlap of the two ensembles is there even where it came out infinite.
        bool wasMeasured = averages?.Convergence.Overlap is not null;

        // The barrier and the basis shift F as they shift E, by moving the levels. No allowance has been measured for the entropy.
        return wasMeasured || averages is null || reference.IsGroundState
            ? [Scalar(_scalars.FreeEnergy, _allowances.Energy), reference.IsGroundState ? null : Scalar(_scalars.Entropy)]
            : [];
    }

    private IEnumerable<Comparison> ResultsInAField() =>
        reference.System.Trap.HasField ? [Scalar(_scalars.Magnetisation), Scalar(_scalars.AngularMomentum)] : [];

    private Comparison Scalar(ScalarReference scalar, double? allowance = null) => new()
    {
        Name = scalar.Name,
        Title = scalar.Title,
        Dimension = scalar.Dimension,
        Reference = IsLeftOut(scalar) ? ReferenceKind.Unknown : reference.Kind,
        Values = [Quantity.Judged(MeasuredScalar(scalar.Name), scalar.Ideal, scalar.Exact, IsLeftOut(scalar) ? null : allowance)],
    };

    /// <summary>The ideal gas must not stand in for an exact value that was too uncertain.</summary>
    private bool IsLeftOut(ScalarReference scalar) => scalar.Exact is null && reference.Kind == ReferenceKind.Diagonalisation;

    // A program may have built the averages itself, with their named properties and no list of measurements.
    private Estimate? MeasuredScalar(string name) => name switch
    {
        Observable.Energy => averages?.Energy,
        Observable.HeatCapacity => averages?.HeatCapacity,
        _ => averages?.Find(name)?.Values[0],
    };

    /// <summary>Passes on what the measurement says of itself, such as that it is not corrected for correlations.</summary>
    private static Comparison WithMarks(Comparison comparison, Measurement? measurement) => measurement is not null
        ? comparison with { IsMeanField = measurement.IsMeanField, Corrected = measurement.Corrected, Note = measurement.Note }
        : comparison;
}
