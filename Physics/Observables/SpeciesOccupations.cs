using OrleansThermostat.Physics.Statistics;

namespace OrleansThermostat.Physics.Observables;

/// <summary>The mean occupation of one state of each shell, for each of several species.</summary>
internal sealed class SpeciesOccupations(int speciesCount, int shells) : IPacketObservable
{
    public string Name => Observable.SpeciesOccupations;

    public int Size => speciesCount * shells;

    public static Measurement From(int speciesCount, Estimate[] values) => new()
    {
        Name = Observable.SpeciesOccupations,
        Title = "Occupation by species",
        Values = values,
        Axes =
        [
            Axis.Index("species", speciesCount),
            Axis.Index("level", values.Length / speciesCount),
        ],
    };

    public void Measure(Sample sample, Span<double> values)
    {
        for (int species = 0; species < sample.Occupations.Length; species++)
        {
            sample.Occupations[species].CopyTo(values[(species * shells)..]);
        }
    }

    public IEnumerable<Measurement> Report(Means means) => [From(speciesCount, means.Profile(Size))];
}
