using OrleansThermostat.Physics.Statistics;

namespace OrleansThermostat.Physics.Tests.Observables;

/// <summary>The ⟨x²⟩ of the single atom among 2 + 1 on a line. The long validation runs use it too.</summary>
internal sealed record ImpurityCloud(double Contact, double Temperature, double SquaredSize)
{
    /// <summary>
    /// A separate program diagonalised the relative motion in polar oscillator states up to 40, 80 and 120 quanta. These values are
    /// its extrapolation by a parabola in one over the root of that cut.
    /// </summary>
    public static ImpurityCloud[] Exact { get; } =
    [
        new(-1, 0, 0.452), new(1.135, 0, 0.556), new(2.8, 0, 0.627), new(5, 0, 0.692), new(15, 0, 0.800),
        new(1.135, 0.25, 0.597), new(2.8, 0.25, 0.734), new(5, 0.25, 0.912), new(2.8, 0.5, 0.997), new(5, 0.5, 1.175),
    ];

    /// <summary>Counting shares each atom between two points a step h apart, which adds h²/6.</summary>
    public static double SquaredSizeIn(Averages averages)
    {
        Measurement measured = averages.Find("species_density")!;
        IReadOnlyList<double> places = measured.Axes[1].Values;
        double step = places[1] - places[0];
        return step * places.Zip(measured.Values.Skip(places.Count), (x, density) => x * x * density.Mean).Sum() - step * step / 6;
    }
}
