using OrleansThermostat.Grains.Interfaces.Keys;
using OrleansThermostat.Grains.Interfaces.Studies;
using OrleansThermostat.Physics.Judging;
using OrleansThermostat.Physics.Observables;
using OrleansThermostat.Physics.Statistics;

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
        Point = WithoutSector(anySector.Point);
        Observables = [.. Results().OfType<Comparison>().Select(result => result.In(anySector.Trap))];
    }

    /// <summary>The study's key for the number of fermions. It gives a point for each sector of each of its values.</summary>
    public static SweptKey ParticlesKey { get; } = SweptKeys.Named(StudyKeys.Particles);

    /// <summary>The values of the swept keys that its sectors have in common, the number of particles among them.</summary>
    public SweepPoint Point { get; }

    public int Particles => _sum.Fermions;

    /// <summary>The sectors, from the least polarised on. A probability includes the mirror image, with up and down swapped.</summary>
    public IReadOnlyList<(PointOutcome Outcome, Quantity Probability)> Sectors { get; }

    /// <summary>Its results. Each is one number, as measured and beside its ideal and exact values.</summary>
    /// <remarks>The chemical potential is there only if the sweep has N − 1 particles too, and the addition energy needs N + 1.</remarks>
    public IReadOnlyList<Comparison> Observables { get; }

    public IReadOnlyList<Warning> Warnings => _sum.Warnings;

    /// <summary>Tells the analysis which points to sum: those that differ only in their fermions. Null if the point is no sector.</summary>
    public static SpinFamily? FamilyOf(Study study, SweepPoint point) => ParticlesKey.Has(point)
        ? new(WithoutSector(point).Without(ParticlesKey), PointUnits.Of(study, point).ZeemanEnergy(study.GFactor ?? 0))
        : null;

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
        Result(Observable.Entropy, "Entropy", dimension: default, _sum.Entropy),
        Result(Observable.ChemicalPotential, "Chemical potential", OfEnergy, _sum.ChemicalPotential),
        Result(Observable.AdditionEnergy, "Addition energy", OfEnergy, _sum.AdditionEnergy),
        Result(Observable.Magnetisation, "Magnetisation", dimension: default, _sum.Magnetisation),
    ];
}
