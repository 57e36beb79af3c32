using OrleansThermostat.Physics.Plans;
using OrleansThermostat.Physics.Statistics;
using OrleansThermostat.Physics.Systems;

namespace OrleansThermostat.Physics.Observables;

/// <summary>The fermions per unit area in the x–y plane of a stretched trap, integrated over z, as a camera would see them.</summary>
/// <remarks>
/// Such a trap pins a crystal, so the density itself shows it. It is even in x and in y, in a field too, and so one quadrant holds it.
/// </remarks>
internal sealed class PlaneDensity(FermionSystem system, Grids grids) : PositionObservable(system, grids.CloudRows * grids.CloudRows)
{
    private readonly int _rows = grids.CloudRows;
    private readonly double[] _cell = [.. grids.AxisExtents!.Take(2).Select(extent => grids.PlaneShare * extent / grids.CloudRows)];

    public override string Name => Observable.PlaneDensity;

    public override Measurement Describe(Estimate[] values) => new()
    {
        Name = Name,
        Title = "Density in the plane",
        Dimension = new(Energy: 0, Length: -2),
        Values = values,
        Axes = [new("y", Length, Centres(axis: 1)), new("x", Length, Centres(axis: 0))],
    };

    protected override int Tally(ReadOnlySpan<double> positions, double weight, Span<double> sums)
    {
        double density = weight / (4 * _cell[0] * _cell[1]);
        for (int at = 0; at < Fermions * Dimensions; at += Dimensions)
        {
            (double column, double row) = (Math.Abs(positions[at]) / _cell[0], Math.Abs(positions[at + 1]) / _cell[1]);
            if (column < _rows && row < _rows)
            {
                sums[(int)row * _rows + (int)column] += density;
            }
        }

        return 1;
    }

    private double[] Centres(int axis) => [.. Enumerable.Range(0, _rows).Select(index => (index + 0.5) * _cell[axis])];
}
