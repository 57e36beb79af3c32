using OrleansThermostat.Physics.Plans;
using OrleansThermostat.Physics.Statistics;
using OrleansThermostat.Physics.Systems;

namespace OrleansThermostat.Physics.Observables;

/// <summary>The distribution of the distance between two fermions of one species, or of two, as a histogram.</summary>
internal sealed class PairDistances(FermionSystem system, Grids grids, bool like) : PositionObservable(system, grids.DistanceBins)
{
    private readonly double _binWidth = Math.Sqrt(2) * grids.DensityExtent / grids.DistanceBins;
    private readonly int[] _species = [.. system.Species.SelectMany((count, index) => Enumerable.Repeat(index, count))];

    public override string Name => Observable.PairDistances(like);

    public override Measurement Describe(Estimate[] values) => new()
    {
        Name = Name,
        Title = like ? "Distances of like fermions" : "Distances of unlike fermions",
        Dimension = new(Energy: 0, Length: -1),
        Values = values,
        Axes = [new("distance", Length, [.. values.Select((_, bin) => (bin + 0.5) * _binWidth)])],
    };

    protected override int Tally(ReadOnlySpan<double> positions, double weight, Span<double> sums)
    {
        Span<double> squares = stackalloc double[Fermions];
        int pairs = 0;
        for (int i = 0; i < Fermions; i++)
        {
            squares[i] = Dot(positions, i, i);
            for (int j = 0; j < i; j++)
            {
                if (_species[i] == _species[j] == like)
                {
                    double bin = Math.Sqrt(Math.Max(0, squares[i] - 2 * Dot(positions, i, j) + squares[j])) / _binWidth;
                    sums[(int)Math.Min(bin, sums.Length - 1)] += bin < sums.Length ? weight / _binWidth : 0;
                    pairs++;
                }
            }
        }

        return pairs;
    }
}
