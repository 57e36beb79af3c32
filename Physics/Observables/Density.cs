using MathNet.Numerics.LinearAlgebra;
using OrleansThermostat.Physics.Packets;
using OrleansThermostat.Physics.Plans;
using OrleansThermostat.Physics.Statistics;
using OrleansThermostat.Physics.Systems;

namespace OrleansThermostat.Physics.Observables;

/// <summary>The fermions per unit length, area or volume: at evenly spaced positions on a line, and else at evenly spaced radii.</summary>
internal sealed class Density(FermionSystem system, Grids grids, PositionSource source)
    : PositionObservable(system, grids.DensityPoints, source)
{
    private readonly int _sharedPoints = source == PositionSource.ClosedForm ? 0 : grids.SmoothedRadii;
    private Matrix<double>? _fit;
    private double[]? _volumes;

    public override string Name => Observable.Density;

    public double[] Positions =>
        [.. Enumerable.Range(0, grids.DensityPoints).Select(point => Dimensions == 1 ? OnLine(point) : point * Spacing)];

    protected override int SharedPoints => _sharedPoints;

    private double First => Dimensions == 1 ? -grids.DensityExtent : 0;

    private double Spacing => (grids.DensityExtent - First) / (grids.DensityPoints - 1);

    /// <summary>Every run has a density, if only one of zeros: its walks have then all lost their weight, and say so.</summary>
    public override IEnumerable<Measurement> Report(Means means) =>
        base.Report(means).DefaultIfEmpty(Describe(new Estimate[grids.DensityPoints]));

    public override Measurement Describe(Estimate[] values) => new()
    {
        Name = Name,
        Title = "Density",
        Dimension = new(Energy: 0, Length: -Dimensions),
        Values = values,
        Axes = [new(Dimensions == 1 ? "position" : "radius", Length, Positions)],
    };

    // Near the centre the density is a smooth function of r². A parabola in r², weighted by the rings' volumes, keeps its integral.
    protected override double Smoothed(Func<int, double> tally, int point)
    {
        int radii = SharedPoints;
        if (point >= radii)
        {
            return tally(point);
        }

        if (_fit is null)
        {
            Matrix<double> powers = Matrix<double>.Build.Dense(radii, 3, (radius, power) => Math.Pow((double)radius / radii, 2 * power));
            Matrix<double> weighted = powers.Transpose() * Matrix<double>.Build.DenseDiagonal(radii, radii, VolumeOf);
            _fit = powers * (weighted * powers).Solve(weighted);
        }

        return Enumerable.Range(0, radii).Sum(radius => _fit[point, radius] * tally(radius));
    }

    // Along a ray in a random direction, whose mean is the average over the angles.
    protected override void ClosedForm(Sample sample, Span<double> values)
    {
        Span<double> direction = stackalloc double[Dimensions], position = stackalloc double[Dimensions];
        direction[0] = 1;
        if (Dimensions > 1)
        {
            sample.Random.OnSphere(radius: 1, direction);
        }

        double first = First, spacing = Spacing;
        for (int point = 0; point < values.Length; point++)
        {
            for (int axis = 0; axis < position.Length; axis++)
            {
                position[axis] = (first + point * spacing) * direction[axis];
            }

            foreach (Orbitals species in sample.Orbitals)
            {
                values[point] += species.Density(position);
            }
        }
    }

    // A fermion is shared between the two nearest points, in proportion.
    protected override int Tally(ReadOnlySpan<double> positions, double weight, Span<double> sums)
    {
        double first = First, spacing = Spacing;
        double[] volumes = _volumes ??= [.. Enumerable.Range(0, sums.Length).Select(VolumeOf)];
        for (int i = 0; i < Fermions; i++)
        {
            double place = ((Dimensions == 1 ? positions[i] : Math.Sqrt(Dot(positions, i, i))) - first) / spacing;
            if (place >= 0 && place < sums.Length - 1)
            {
                int below = (int)place;
                sums[below] += weight * (below + 1 - place) / volumes[below];
                sums[below + 1] += weight * (place - below) / volumes[below + 1];
            }
        }

        return 1;
    }

    private double OnLine(int point) => grids.DensityExtent * (2 * point - (grids.DensityPoints - 1)) / (grids.DensityPoints - 1);

    // The integral of a point's share over all space.
    private double VolumeOf(int point) => Dimensions switch
    {
        1 => Spacing,
        2 => Math.Tau * Spacing * Spacing * (point > 0 ? point : 1.0 / 6),
        _ => 2 * Math.Tau * Spacing * Spacing * Spacing * (point > 0 ? point * point + 1.0 / 6 : 1.0 / 12),
    };
}
