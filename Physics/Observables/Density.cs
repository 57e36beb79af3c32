using MathNet.Numerics.LinearAlgebra;
using OrleansThermostat.Physics.Ensembles;
using OrleansThermostat.Physics.Packets;
using OrleansThermostat.Physics.Plans;
using OrleansThermostat.Physics.Sampling;
using OrleansThermostat.Physics.Statistics;
using OrleansThermostat.Physics.Systems;

namespace OrleansThermostat.Physics.Observables;

/// <summary>The fermions per unit length, area or volume: at evenly spaced positions on a line, and else at evenly spaced radii.</summary>
/// <remarks>A stretched trap has one for each axis, which is integrated over the others, and so is that of a line.</remarks>
internal sealed class Density(FermionSystem system, Grids grids, PositionSource source, int? axis = null, int? species = null)
    : PositionObservable(system, grids.DensityPoints, source)
{
    // It counts all species, unless one is given.
    private readonly Range _species = species is { } only ? only..(only + 1) : ..;
    private readonly int _firstFermion = system.Species.Take(species ?? 0).Sum();
    private readonly int _fermions = species is { } only ? system.Species[only] : system.Fermions;
    private readonly int _sharedPoints = source == PositionSource.ClosedForm ? 0 : grids.SmoothedRadii;
    private Matrix<double>? _fit;
    private double[]? _volumes;

    public override string Name => axis is { } own ? Observable.AxisDensity(own) : Observable.Density;

    public double[] Positions =>
        [.. Enumerable.Range(0, grids.DensityPoints).Select(point => IsOnALine ? OnLine(point) : point * Spacing)];

    protected override int SharedPoints => _sharedPoints;

    private bool IsOnALine => Dimensions == 1 || axis is not null;

    private double Extent => axis is { } own ? grids.AxisExtents![own] : grids.DensityExtent;

    private double First => IsOnALine ? -Extent : 0;

    private double Spacing => (Extent - First) / (grids.DensityPoints - 1);

    /// <summary>The one density of a round trap, or those along the axes of a stretched one.</summary>
    public static Density[] All(FermionSystem system, Grids grids, PositionSource source) =>
        [.. AxesOf(system).Select(axis => new Density(system, grids, source, axis))];

    /// <summary>The axes along which the system has a density. Null stands for the line, or the radius, of a round trap.</summary>
    public static IEnumerable<int?> AxesOf(FermionSystem system) =>
        system.Trap.IsRound ? [null] : Enumerable.Range(0, system.Dimensions).Select(axis => (int?)axis);

    /// <summary>The same profile of the system without its forces.</summary>
    public double[] Of(FreeGas gas, double temperature) => gas.Profile(temperature, axis, Positions, species);

    /// <summary>Every run has a density, if only one of zeros: its walks have then all lost their weight, and say so.</summary>
    public override IEnumerable<Measurement> Report(Means means) =>
        base.Report(means).DefaultIfEmpty(Describe(new Estimate[grids.DensityPoints]));

    public override Measurement Describe(Estimate[] values) => new()
    {
        Name = Name,
        Title = axis is { } own ? $"Density along {Observable.AxisNames[own]}" : "Density",
        Dimension = new(Energy: 0, Length: IsOnALine ? -1 : -Dimensions),
        Values = values,
        Axes = [new(IsOnALine ? "position" : "radius", Length, Positions)],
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

    // A radial density is taken along a ray in a random direction, whose mean is the average over the angles.
    protected override void ClosedForm(Sample sample, Span<double> values)
    {
        if (axis is { } own)
        {
            foreach (Orbitals orbitals in sample.Orbitals.AsSpan(_species))
            {
                orbitals.AddAxisDensity(own, First, Spacing, values);
            }

            return;
        }

        Span<double> direction = stackalloc double[Dimensions], position = stackalloc double[Dimensions];
        direction[0] = 1;
        if (Dimensions > 1)
        {
            // A copy of the stream gives every density of a sample the same ray, so those of the species add up to the whole.
            RandomStream random = sample.Random;
            random.OnSphere(radius: 1, direction);
        }

        double first = First, spacing = Spacing;
        for (int point = 0; point < values.Length; point++)
        {
            for (int along = 0; along < position.Length; along++)
            {
                position[along] = (first + point * spacing) * direction[along];
            }

            foreach (Orbitals orbitals in sample.Orbitals.AsSpan(_species))
            {
                values[point] += orbitals.Density(position);
            }
        }
    }

    // A fermion is shared between the two nearest points, in proportion.
    protected override int Tally(ReadOnlySpan<double> positions, double weight, Span<double> sums)
    {
        double first = First, spacing = Spacing;
        double[] volumes = _volumes ??= [.. Enumerable.Range(0, sums.Length).Select(VolumeOf)];
        for (int i = _firstFermion; i < _firstFermion + _fermions; i++)
        {
            double place = ((IsOnALine ? positions[i * Dimensions + (axis ?? 0)] : Math.Sqrt(Dot(positions, i, i))) - first) / spacing;
            if (place >= 0 && place < sums.Length - 1)
            {
                int below = (int)place;
                sums[below] += weight * (below + 1 - place) / volumes[below];
                sums[below + 1] += weight * (place - below) / volumes[below + 1];
            }
        }

        return 1;
    }

    private double OnLine(int point) => Extent * (2 * point - (grids.DensityPoints - 1)) / (grids.DensityPoints - 1);

    // The integral of a point's share over all space.
    private double VolumeOf(int point) => (IsOnALine ? 1 : Dimensions) switch
    {
        1 => Spacing,
        2 => Math.Tau * Spacing * Spacing * (point > 0 ? point : 1.0 / 6),
        _ => 2 * Math.Tau * Spacing * Spacing * Spacing * (point > 0 ? point * point + 1.0 / 6 : 1.0 / 12),
    };
}
