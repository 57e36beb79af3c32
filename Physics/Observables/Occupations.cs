using OrleansThermostat.Physics.Statistics;

namespace OrleansThermostat.Physics.Observables;

/// <summary>The mean occupation of one state of each shell, over all species.</summary>
internal sealed class Occupations(int speciesCount, int shells) : IPacketObservable
{
    public string Name => Observable.Occupations;

    public int Size => shells;

    public void Measure(Sample sample, Span<double> values)
    {
        double share = 1.0 / sample.Occupations.Length;
        foreach (double[] species in sample.Occupations)
        {
            for (int shell = 0; shell < values.Length; shell++)
            {
                values[shell] += share * species[shell];
            }
        }
    }

    public IEnumerable<Measurement> Report(Means means)
    {
        Estimate[] values = means.Profile(shells);
        yield return new()
        {
            Name = Name,
            Title = "Occupation",
            Values = values,
            Axes = [Axis.Index("level", shells)],
        };
        if (speciesCount == 1)
        {
            yield return SpeciesOccupations.From(speciesCount, values);
        }
    }
}
