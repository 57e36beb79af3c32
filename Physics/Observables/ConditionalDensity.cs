using OrleansThermostat.Physics.Plans;
using OrleansThermostat.Physics.Statistics;
using OrleansThermostat.Physics.Systems;

namespace OrleansThermostat.Physics.Observables;

/// <summary>
/// The density of the other fermions when one is held at a fixed radius, which shows the shells and the crystal of a dot.
/// </summary>
/// <remarks>
/// Each fermion near that radius in turn defines the x axis, and y is the distance from it. The trap's symmetry about that axis makes
/// the picture a half plane, in three dimensions one through the centre.
/// </remarks>
internal sealed class ConditionalDensity(FermionSystem system, Grids grids)
    : PositionObservable(system, 2 * grids.CloudRows * grids.CloudRows)
{
    private const double RingHalfWidth = 0.15;

    private readonly double _radius = grids.CloudRadius;

    public override string Name => Observable.ConditionalDensity;

    private int Rows { get; } = grids.CloudRows;

    private int Columns => 2 * Rows;

    private double Cell { get; } = 2 * grids.CloudRadius / grids.CloudRows;

    public override IEnumerable<Measurement> Report(Means means) =>
        base.Report(means).SelectMany<Measurement, Measurement>(picture =>
        [
            picture,
            new()
            {
                Name = Observable.FixedRadius, Title = "Radius of the fixed fermion", Dimension = Length, Values = [new(_radius, null)],
            },
        ]);

    public override Measurement Describe(Estimate[] values) => new()
    {
        Name = Name,
        Title = "Density around a fixed fermion",
        Dimension = new(Energy: 0, Length: -Dimensions),
        Values = values,
        Axes =
        [
            new("y", Length, [.. Enumerable.Range(0, Rows).Select(row => (row + 0.5) * Cell)]),
            new("x", Length, [.. Enumerable.Range(-Rows, Columns).Select(column => (column + 0.5) * Cell)]),
        ],
    };

    protected override int Tally(ReadOnlySpan<double> positions, double weight, Span<double> sums)
    {
        int held = 0;
        for (int i = 0; i < Fermions; i++)
        {
            double radius = Math.Sqrt(Dot(positions, i, i));
            if (Math.Abs(radius / _radius - 1) > RingHalfWidth)
            {
                continue;
            }

            held++;
            for (int j = 0; j < Fermions; j++)
            {
                double x = Dot(positions, i, j) / radius, y = Math.Sqrt(Math.Max(0, Dot(positions, j, j) - x * x));
                double column = x / Cell + Rows, row = Math.Floor(y / Cell);
                if (j != i && column >= 0 && column < Columns && row < Rows)
                {
                    sums[(int)row * Columns + (int)column] +=
                        weight / (Cell * Cell * (Dimensions == 2 ? 2 : Math.Tau * (row + 0.5) * Cell));
                }
            }
        }

        return held;
    }
}
