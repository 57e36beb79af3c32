using OrleansThermostat.Physics.Runs;
using OrleansThermostat.Physics.Statistics;
using OrleansThermostat.Physics.Tests.Ensembles;
using OrleansThermostat.Physics.Thermostats;

namespace OrleansThermostat.Physics.Tests.SingleShots;

/// <summary>A point's shots as nested lists, and the cumulative distributions by which they are compared.</summary>
internal static class Images
{
    public static Sampled Run(string method, string system, double temperature, int samples, int shots) => Sampled.Run(
        new RunSettings { Method = Method.Named(method), Temperature = temperature, System = TestSystem.Parse(system), Shots = shots },
        replicas: 2, samples);

    /// <summary>By shot, fermion and axis.</summary>
    public static double[][][] Of(Sampled point) =>
    [
        .. point.Averages.Shots!.Coordinates.Select(x => (double)x).Chunk(point.Settings.System.Dimensions)
            .Chunk(point.Settings.System.Fermions),
    ];

    public static double Distance(double[] from, double[] to) => Math.Sqrt(from.Zip(to, (a, b) => (a - b) * (a - b)).Sum());

    /// <summary>The largest difference between the share of the values below an edge, and that of the bins up to it.</summary>
    public static double LargestMiss(IEnumerable<double> values, IEnumerable<(double UpperEdge, double Content)> bins)
    {
        double[] sorted = [.. values.Order()];
        (double UpperEdge, double Content)[] all = [.. bins];
        double whole = all.Sum(bin => bin.Content), below = 0;
        double ShareBelow(double edge) => (double)sorted.Count(value => value < edge) / sorted.Length;
        return all.Max(bin => Math.Abs(ShareBelow(bin.UpperEdge) - (below += bin.Content) / whole));
    }

    /// <summary>The bins of a profile over its last axis. A radial density is weighed by the area or the volume at each radius.</summary>
    public static IEnumerable<(double UpperEdge, double Content)> Bins(Measurement profile, int species = 0)
    {
        Axis axis = profile.Axes[^1];
        double step = axis.Values[1] - axis.Values[0];
        int power = axis.Name == "radius" ? -profile.Dimension.Length - 1 : 0;
        return axis.Values.Zip(
            profile.Values.Skip(species * axis.Values.Count), (place, value) => (place + step / 2, value.Mean * Math.Pow(place, power)));
    }
}
