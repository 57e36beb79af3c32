using System.Text.Json.Nodes;
using OrleansThermostat.Grains.Interfaces.Keys;
using OrleansThermostat.Grains.Interfaces.Studies;
using OrleansThermostat.Physics.Judging;
using OrleansThermostat.Physics.Observables;
using OrleansThermostat.Physics.Statistics;
using OrleansThermostat.Physics.Units;

namespace OrleansThermostat.Reports.Results;

/// <summary>One number of spin-½ fermions, summed over its spin sectors, as the outputs show it.</summary>
/// <remarks>
/// A sector has fixed numbers of up and down spins, and is one point of the sweep. The analysis has already summed the sectors, in
/// oscillator units. This class converts that sum to the study's units, and ties it to the sweep's points.
/// </remarks>
internal sealed class Total
{
    private static readonly PhysicalDimension OfEnergy = new(Energy: 1, Length: 0);

    private readonly SpinTotal _sum;

    /// <param name="sum">The analysis's result.</param>
    /// <param name="outcomeOf">Finds the point of the sweep that a sector's verdict belongs to.</param>
    public Total(SpinTotal sum, Func<Verdict, PointOutcome> outcomeOf)
    {
        _sum = sum;
        Sectors = [.. sum.Sectors.Select(sector => (outcomeOf(sector.Verdict), sector.Probability))];

        // All sectors have the same trap, and so the same units.
        PointOutcome anySector = Sectors[0].Outcome;
        Trap = anySector.Trap;
        Point = ((SweepPoint)sum.Family.Key).With(ParticlesKey, ParticlesKey.ValueAt(anySector.Point));
        Observables = [.. Results().OfType<Comparison>().Select(result => result.In(Trap))];
    }

    /// <summary>The study's key for the number of fermions. It gives a point for each sector of each of its values.</summary>
    public static SweptKey ParticlesKey { get; } = SweptKeys.Named(StudyKeys.Particles);

    /// <summary>The g-factor gives no points, since no run feels it. Only a total has it as a key, if it has several values.</summary>
    public static SweptKey GFactorKey { get; } = new("g", "g-factor", rank: 0) { Row = StudyKeys.Find(StudyKeys.GFactor)! };

    /// <summary>All that may tell totals apart, with the temperature last.</summary>
    public static IReadOnlyList<SweptKey> Keys { get; } = [.. SweptKeys.All.SkipLast(1), GFactorKey, SweptKeys.Temperature];

    /// <summary>The values of its <see cref="Keys"/>, the number of particles among them.</summary>
    public SweepPoint Point { get; }

    public TrapUnits Trap { get; }

    public int Particles => _sum.Fermions;

    /// <summary>The sectors, from the least polarised on. A probability includes the mirror image, with up and down swapped.</summary>
    public IReadOnlyList<(PointOutcome Outcome, Quantity Probability)> Sectors { get; }

    /// <summary>Its results. Each is one number, as measured and beside its ideal and exact values.</summary>
    /// <remarks>The chemical potential is there only if the sweep has N − 1 particles too, and the addition energy needs N + 1.</remarks>
    public IReadOnlyList<Comparison> Observables { get; }

    public IReadOnlyList<Warning> Warnings => _sum.Warnings;

    /// <inheritdoc cref="SpinTotal.Spin"/>
    public double? Spin => _sum.Spin;

    /// <inheritdoc cref="SpinTotal.GroundState"/>
    public GroundStateLabels? GroundState => _sum.GroundState;

    /// <summary>Such as "3, 3/2" for L and S; null unless they are decided.</summary>
    public string? GroundStateName => StateLabel.Values(Sectors[0].Outcome, GroundState);

    /// <inheritdoc cref="SpinTotal.WhyNotExact"/>
    public string? WhyNotExact => _sum.WhyNotExact;

    /// <summary>Tells the analysis which points to sum: those that differ only in their fermions. None if the point is no sector.</summary>
    public static SpinFamily[] FamiliesOf(Study study, SweepPoint point)
    {
        SpinFamily With(double gFactor) => new(
            WithoutSector(point).Without(ParticlesKey).With(GFactorKey, GFactorKey.IsSweptIn(study) ? gFactor : null),
            PointUnits.Of(study, point).ZeemanEnergy(gFactor));

        return ParticlesKey.Has(point) ? [.. study.GFactors.DefaultIfEmpty(0).Select(With)] : [];
    }

    /// <summary>The parameters of a point, or of a total with its own g-factor.</summary>
    public static JsonObject ParametersOf(Study study, SweepPoint point)
    {
        JsonObject parameters = study.ParametersOf(point);
        if (GFactorKey.JsonAt(point) is { } gFactor)
        {
            parameters[GFactorKey.Name] = gFactor;
        }

        return parameters;
    }

    /// <summary>What tells it from the study's other totals, by some of the keys; empty if none of those is swept.</summary>
    public string Label(Study study, Func<SweptKey, bool> only) => string.Join(
        ", ", Keys.Where(key => key.IsSweptIn(study) && only(key)).Select(key => key.LabelAt(study, Point)).OfType<string>());

    /// <summary>The result of this name; an empty quantity if the total lacks it.</summary>
    public Quantity Scalar(string name) => Observables.FirstOrDefault(observable => observable.Name == name)?.Values[0] ?? default;

    /// <summary>Whether a warning, of this total or of a neighbour that a result rests on, casts doubt on that result.</summary>
    public bool Doubts(string name) => _sum.Doubts(name);

    /// <summary>Drops the two keys that unfolding added to a sector's point: its species, and system.fermions, their sum.</summary>
    /// <remarks>That sum only repeats system.particles, which the user gave and which stays.</remarks>
    private static SweepPoint WithoutSector(SweepPoint point) =>
        point.Without(SweptKeys.Named(StudyKeys.Species)).Without(PointIdentity.Fermions);

    private static Comparison? Result(string name, string title, PhysicalDimension dimension, Quantity? value) =>
        value is { } known ? new() { Name = name, Title = title, Dimension = dimension, Values = [known] } : null;

    private Comparison?[] Results() =>
    [
        Result(Observable.Energy, "Energy", OfEnergy, _sum.Energy),
        Result(Observable.FreeEnergy, "Free energy", OfEnergy, _sum.FreeEnergy),
        Result(Observable.Entropy, "Entropy", dimension: default, _sum.Temperature > 0 ? _sum.Entropy : null),
        Result(Observable.ChemicalPotential, "Chemical potential", OfEnergy, _sum.ChemicalPotential),
        Result(Observable.AdditionEnergy, "Addition energy", OfEnergy, _sum.AdditionEnergy),
        Result(Observable.Magnetisation, "Magnetisation", dimension: default, _sum.Magnetisation),
        Result(Observable.InteractionEnergy, "Interaction energy", OfEnergy, _sum.InteractionEnergy),
        Result(Observable.SeparationEnergy, "Separation energy", OfEnergy, _sum.SeparationEnergy),
    ];
}
