using CsCheck;
using MathNet.Numerics.Distributions;
using OrleansThermostat.Physics.Runs;
using OrleansThermostat.Physics.Statistics;
using OrleansThermostat.Physics.Thermostats;

namespace OrleansThermostat.Physics.Tests.Statistics;

/// <summary>Series with known statistics, dressed up as the records of runs.</summary>
internal static class Series
{
    public const double Mean = 10;

    private static readonly ObservableLayout Layout = new(Levels: 1, DensityPoints: 3, DensityExtent: 1);
    private static readonly Snapshot Nothing = new([], [], [], 0);

    /// <summary>Those whose records need nothing but these series.</summary>
    public static Gen<Method> AnyMethod { get; } =
        Gen.Int[0, 2].Select(index => new[] { Method.Thermometer, Method.Collapse, Method.None }[index]);

    /// <summary>
    /// A stationary AR(1) series about <see cref="Mean"/>, of variance 1 and autocorrelation time (1 + ρ)/(1 − ρ).
    /// </summary>
    public static IEnumerable<double> Correlated(Random random, double time, int count)
    {
        double ρ = (time - 1) / (time + 1), x = Normal.Sample(random, 0, 1);
        for (int index = 0; index < count; index++)
        {
            x = ρ * x + Math.Sqrt(1 - ρ * ρ) * Normal.Sample(random, 0, 1);
            yield return Mean + x;
        }
    }

    /// <summary>A run with these energies and excitations; its occupation and densities are a hundredth of them.</summary>
    public static RunRecord Record(IEnumerable<double> energies)
    {
        var accumulator = new BlockAccumulator(Layout.Width);
        foreach (double e in energies)
        {
            accumulator.Add([e, e * e, e, e, e / 100, e / 100, e / 100, e / 100]);
        }

        return new RunRecord(accumulator.Count, Layout, accumulator.ToSums(), new RunTrace(Nothing, Nothing, []));
    }

    /// <summary>The averages of one fermion at T = 2.</summary>
    public static Averages Reduce(Method method, params IEnumerable<IEnumerable<double>> replicas) =>
        Reduction.Of(new RunSettings { Method = method, Temperature = 2, Fermions = 1 }, [.. replicas.Select(Record)])!;
}
