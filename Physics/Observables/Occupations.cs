using OrleansThermostat.Physics.Runs;
using OrleansThermostat.Physics.Statistics;

namespace OrleansThermostat.Physics.Observables;

/// <summary>The mean occupation of one state of each shell, over all species.</summary>
internal sealed class Occupations(RunSettings settings, int shells) : IObservable
{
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
        Estimate[] values = means.Range(0, shells);
        yield return new()
        {
            Name = "occupations",
            Title = "Occupation",
            Values = values,
            Axes = [Counting("level", shells)],
            IsMeanField = settings.Method.IsCorrelated,
        };
        if (settings.System.Species.Count == 1)
        {
            yield return SpeciesOccupations.From(settings, values);
        }
    }

    public static Axis Counting(string name, int count) => new(name, default, [.. Enumerable.Range(0, count).Select(n => (double)n)]);
}
