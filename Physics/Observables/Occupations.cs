using OrleansThermostat.Physics.Statistics;

namespace OrleansThermostat.Physics.Observables;

/// <summary>The occupations of the oscillator's levels.</summary>
internal sealed class Occupations(int levels) : IObservable
{
    public int Size => levels;

    public void Measure(Sample sample, Span<double> values) => sample.Orbitals.Occupations(values);

    public IEnumerable<Measurement> Report(Means means) =>
        [new() { Name = "occupations", Title = "Occupation", Values = means.Range(0, levels), Axes = [Counting("level", levels)] }];

    public static Axis Counting(string name, int count) => new(name, default, [.. Enumerable.Range(0, count).Select(n => (double)n)]);
}
