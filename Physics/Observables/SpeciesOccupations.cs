using OrleansThermostat.Physics.Runs;
using OrleansThermostat.Physics.Statistics;

namespace OrleansThermostat.Physics.Observables;

/// <summary>The mean occupation of one state of each shell, for each of several species.</summary>
internal sealed class SpeciesOccupations(RunSettings settings, int shells) : IObservable
{
    public int Size { get; } = settings.System.Species.Count * shells;

    public static Measurement From(RunSettings settings, Estimate[] values) => new()
    {
        Name = "species_occupations",
        Title = "Occupation by species",
        Values = values,
        Axes =
        [
            Occupations.Counting("species", settings.System.Species.Count),
            Occupations.Counting("level", values.Length / settings.System.Species.Count),
        ],
        IsMeanField = settings.Method.IsCorrelated,
    };

    public void Measure(Sample sample, Span<double> values)
    {
        for (int species = 0; species < sample.Occupations.Length; species++)
        {
            sample.Occupations[species].CopyTo(values[(species * shells)..]);
        }
    }

    public IEnumerable<Measurement> Report(Means means) => [From(settings, means.Range(0, Size))];
}
