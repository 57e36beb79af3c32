using OrleansThermostat.Physics.Ensembles;
using OrleansThermostat.Physics.Plans;
using OrleansThermostat.Physics.Statistics;
using OrleansThermostat.Physics.Systems;

namespace OrleansThermostat.Physics.Observables;

/// <summary>The <see cref="Density"/> of each of several species, as an image of one spin state shows it.</summary>
internal sealed class SpeciesDensity(FermionSystem system, Grids grids, PositionSource source, int? axis)
    : IPacketObservable, IGroundObservable
{
    private readonly Density[] _densities = [.. system.Species.Select((_, species) => new Density(system, grids, source, axis, species))];

    public string Name => Observable.SpeciesDensity(axis);

    public int Size => _densities.Length * SizeOfOne;

    private int SizeOfOne => _densities[0].Size;

    /// <summary>One for each density of the system, and none for a single species.</summary>
    public static SpeciesDensity[] All(FermionSystem system, Grids grids, PositionSource source) =>
        system.Species.Count > 1 ? [.. Density.AxesOf(system).Select(axis => new SpeciesDensity(system, grids, source, axis))] : [];

    public void Measure(Sample sample, Span<double> values)
    {
        for (int species = 0; species < _densities.Length; species++)
        {
            _densities[species].Measure(sample, values.Slice(species * SizeOfOne, SizeOfOne));
        }
    }

    public void Measure(GroundSample sample, Span<double> values)
    {
        for (int species = 0; species < _densities.Length; species++)
        {
            _densities[species].Measure(sample, values.Slice(species * SizeOfOne, SizeOfOne));
        }
    }

    public IEnumerable<Measurement> Report(Means means) =>
        [Describe([.. _densities.SelectMany((density, species) => density.Report(means.From(species * SizeOfOne)).Single().Values)])];

    /// <summary>The same profiles of the system without its forces, species after species.</summary>
    public double[] Of(FreeGas gas, double temperature) => [.. _densities.SelectMany(density => density.Of(gas, temperature))];

    public Measurement Describe(Estimate[] values)
    {
        Measurement one = _densities[0].Describe(values);
        return one with { Name = Name, Title = $"{one.Title} by species", Axes = [Axis.Index("species", _densities.Length), .. one.Axes] };
    }
}
