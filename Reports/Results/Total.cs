using OrleansThermostat.Grains.Interfaces.Keys;
using OrleansThermostat.Grains.Interfaces.Studies;
using OrleansThermostat.Physics.Judging;
using OrleansThermostat.Physics.Observables;

namespace OrleansThermostat.Reports.Results;

/// <summary>One number of spin-½ fermions, summed over its spin sectors, in the study's units.</summary>
internal sealed class Total
{
    public const string ChemicalPotential = "chemical_potential";
    public const string AdditionEnergy = "addition_energy";

    private Total(PointOutcome[] sectors, SpinTotal sum)
    {
        Point = sectors[0].Point.Without(SweptKeys.Named(StudyKeys.Species)).Without(FirstFormats.Fermions);
        Sectors = [.. sectors.Zip(sum.Probabilities)];
        Warnings = [.. sectors.SelectMany(sector => sector.Warnings.Where(IsAboutRuns)).Concat(sum.Warnings)];
        (string Name, string Title, int Power, Quantity? Value)[] results =
        [
            (Observable.Energy, "Energy", 1, sum.Energy), (Observable.FreeEnergy, "Free energy", 1, sum.FreeEnergy),
            (Observable.Entropy, "Entropy", 0, sum.Entropy), (ChemicalPotential, "Chemical potential", 1, sum.ChemicalPotential),
            (AdditionEnergy, "Addition energy", 1, sum.AdditionEnergy),
        ];
        Observables =
        [
            .. from result in results
               where result.Value is not null
               select new Comparison { Name = result.Name, Title = result.Title, Dimension = new(
                   result.Power, 0), Values = [result.Value!.Value] }
                   .In(sectors[0].Trap),
        ];
    }

    public static SweptKey ParticlesKey { get; } = SweptKeys.Named(StudyKeys.Particles);

    public static SweptKey FieldKey { get; } = SweptKeys.Named(StudyKeys.Field);

    /// <summary>What its sectors' points have in common.</summary>
    public SweepPoint Point { get; }

    public int Particles => Sectors[0].Outcome.System.Fermions;

    /// <summary>From the least polarised on. Each stands for its mirror image too.</summary>
    public IReadOnlyList<(PointOutcome Outcome, Quantity Probability)> Sectors { get; }

    /// <summary>The scalars that the sweep has the neighbours for.</summary>
    public IReadOnlyList<Comparison> Observables { get; }

    public IReadOnlyList<Warning> Warnings { get; }

    private Total? Fewer { get; set; }

    private Total? More { get; set; }

    /// <summary>Empty unless the study gives system.particles.</summary>
    public static Total[] Of(Study study, IEnumerable<(PointOutcome Outcome, Verdict Verdict)> points)
    {
        SweptKey[] counting = [ParticlesKey, SweptKeys.Named(StudyKeys.Species), FirstFormats.Fermions];
        IEnumerable<Total[]> families =
            from point in points
            where ParticlesKey.Has(point.Outcome.Point)
            group point by counting.Aggregate(point.Outcome.Point, (rest, key) => rest.Without(key)) into family
            let zeeman = PointUnits.Of(study, family.Key).ZeemanEnergy(study.GFactor ?? 0)
            let sum = new SpinSum([.. family.Select(point => point.Verdict)], zeeman)
            select Linked(
            [
                .. family.GroupBy(point => point.Outcome.System.Fermions, point => point.Outcome).OrderBy(sectors => sectors.Key)
                    .Select(sectors => new Total([.. sectors], sum.Of(sectors.Key))),
            ]);
        return [.. families.SelectMany(family => family).OrderBy(total => total.Particles)];
    }

    /// <summary>Empty if it lacks the result.</summary>
    public Quantity Scalar(string name) => Observables.FirstOrDefault(observable => observable.Name == name)?.Values[0] ?? default;

    /// <summary>Whether a warning bears on a result. A difference also rests on the neighbours.</summary>
    public bool Doubts(string name) =>
        (name switch { ChemicalPotential => [Fewer, this], AdditionEnergy => [Fewer, this, More], _ => new Total?[] { this } })
        .Any(total => total?.Warnings.Any(warning => warning.Doubts(Observable.FreeEnergy)) == true);

    // A sector whose runs are missing has no probability to go by.
    private static bool IsAboutRuns(Warning warning) =>
        warning.Kind is WarningKind.FailedRuns or WarningKind.MissingRuns or WarningKind.NoSamples;

    private static Total[] Linked(Total[] family)
    {
        foreach ((Total fewer, Total more) in family.Zip(family.Skip(1)))
        {
            (fewer.More, more.Fewer) = (more, fewer);
        }

        return family;
    }
}
