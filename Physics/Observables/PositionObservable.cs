using System.Runtime.CompilerServices;
using OrleansThermostat.Physics.Sampling;
using OrleansThermostat.Physics.Statistics;
using OrleansThermostat.Physics.Systems;
using OrleansThermostat.Physics.Vectors;

namespace OrleansThermostat.Physics.Observables;

/// <summary>What a function of the positions is averaged from.</summary>
internal enum PositionSource
{
    /// <summary>Drawn positions, with their weights.</summary>
    Counted,

    /// <summary>The determinant's own mean.</summary>
    ClosedForm,

    /// <summary>That, and the difference that a walk's weights make on positions drawn from the determinant.</summary>
    Reweighted,
}

/// <summary>A function of the fermions' positions, which a walk can correct for correlations.</summary>
/// <remarks>
/// It is averaged over drawn positions with their weights. Where the determinant's own mean has a closed form, that takes the place of the
/// draws, and a walk only adds the difference that its weights make on the same positions, which cuts the noise.
/// Its numbers are the closed forms, then the weighted tally, then the unweighted one, as far as they are needed.
/// </remarks>
internal abstract class PositionObservable(FermionSystem system, int points, PositionSource source = PositionSource.Counted)
    : IPacketObservable, IGroundObservable
{
    private readonly int _weighted = source == PositionSource.Counted ? 0 : points;
    private readonly int _tallies = source switch { PositionSource.Counted => 1, PositionSource.Reweighted => 2, _ => 0 };

    public abstract string Name { get; }

    public int Size => _weighted + _tallies * (points + 1);

    protected static PhysicalDimension Length => new(Energy: 0, Length: 1);

    protected int Dimensions { get; } = system.Dimensions;

    protected int Fermions { get; } = system.Fermions;

    /// <summary>The first points, which are <see cref="Smoothed"/> together.</summary>
    protected virtual int SharedPoints => 0;

    public void Measure(Sample sample, Span<double> values)
    {
        if (source != PositionSource.Counted)
        {
            ClosedForm(sample, values[..points]);
        }

        if (sample.Positions is { } positions)
        {
            Count(positions, values);
        }
    }

    /// <summary>A ground state has no determinant to reweigh, so its source must be the counted one.</summary>
    public void Measure(GroundSample sample, Span<double> values) => Count(sample.Positions, values);

    public virtual IEnumerable<Measurement> Report(Means means)
    {
        double Value(Func<int, double> mean, int point)
        {
            double Tallied(int first) => Smoothed(at => mean(first + at), point) / mean(first + points);
            return _tallies == 0 ? mean(point) : _tallies == 1 ? Tallied(0) : mean(point) + Tallied(_weighted) - Tallied(2 * points + 1);
        }

        bool anyCounted = _tallies == 0 || means[_weighted + points].Mean > 0;
        Estimate At(int point) => means.WhereReached(Math.Max(point, SharedPoints - 1), means.Of(mean => Value(mean, point)));
        return anyCounted ? [Describe([.. Enumerable.Range(0, points).Select(At)])] : [];
    }

    public abstract Measurement Describe(Estimate[] values);

    /// <summary>Adds the function's values at these positions, times the weight.</summary>
    /// <returns>How many cases the positions have contributed; the result is the mean over cases.</returns>
    protected abstract int Tally(ReadOnlySpan<double> positions, double weight, Span<double> sums);

    /// <summary>A tally at one point. It may draw on the neighbours, but must be linear.</summary>
    protected virtual double Smoothed(Func<int, double> tally, int point) => tally(point);

    /// <summary>The function's mean in the sample's state, or an unbiased estimate of it.</summary>
    protected virtual void ClosedForm(Sample sample, Span<double> values)
    {
    }

    /// <summary>x_i · x_j.</summary>
    [MethodImpl(Jit.Inline)]
    protected double Dot(ReadOnlySpan<double> positions, int i, int j)
    {
        double sum = 0;
        for (int axis = 0; axis < Dimensions; axis++)
        {
            sum += positions[i * Dimensions + axis] * positions[j * Dimensions + axis];
        }

        return sum;
    }

    private void Count(Configurations positions, Span<double> values)
    {
        for (int tally = 0; tally < _tallies; tally++)
        {
            Span<double> sums = values.Slice(_weighted + tally * (points + 1), points + 1);
            for (int index = 0; index < positions.Count; index++)
            {
                double weight = (tally == 0 ? positions.Weights[index] : 1) / positions.Count;
                sums[points] += weight > 0 ? weight * Tally(positions[index], weight, sums[..points]) : 0;
            }
        }
    }
}
