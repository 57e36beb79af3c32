using OrleansThermostat.Physics.Plans;
using OrleansThermostat.Physics.Statistics;
using static System.FormattableString;

namespace OrleansThermostat.Physics.Observables;

/// <summary>
/// Tells apart the two reasons why ln R scatters under the soft guide, and counts what the floor under the residual cuts.
/// </summary>
/// <remarks>A sample's colder and hotter walk are independent, so their covariance is the part that lies between samples.</remarks>
internal sealed class WalkSpreads(WalkSchedule schedule) : IPacketObservable
{
    private const int Walks = 0, Colder = 1, Hotter = 2, ColderSquared = 3, Product = 4, Clipped = 5;

    // Up to these the error bars were seen to cover, and at twice as much they no longer do: see docs/validation.md.
    private const double WidestBetween = 1.5;
    private const double WidestWithin = 1.5;

    // In ħω.
    private const double MostClipped = 0.05;

    public string Name => "walk_spreads";

    public int Size => Clipped + 1;

    public void Measure(Sample sample, Span<double> values)
    {
        if (sample.Walk is var (colder, hotter))
        {
            double cold = Math.Clamp(colder.LogCorrelation, -1e3, 1e3), hot = Math.Clamp(hotter.LogCorrelation, -1e3, 1e3);
            (values[Walks], values[Colder], values[Hotter], values[ColderSquared], values[Product]) =
                (1, cold, hot, cold * cold, cold * hot);
            values[Clipped] = (colder.Clipped - hotter.Clipped) / (4 * schedule.Shift * schedule.Step);
        }
    }

    public IEnumerable<Measurement> Report(Means means) => [];

    public Convergence Judge(Means means, Convergence convergence)
    {
        double Mean(int index) => means[index].Mean / means[Walks].Mean;
        double between = Math.Sqrt(Math.Max(0, Mean(Product) - Mean(Colder) * Mean(Hotter)));
        double within = Math.Sqrt(Math.Max(0, Mean(ColderSquared) - Mean(Colder) * Mean(Colder) - between * between));
        string? warning =
            between > WidestBetween
                ? Invariant($"Few samples carry the weight: ln R scatters by {between:F1} between samples, and above {WidestBetween} ")
                    + "the error bars are too small. More walkers do not help: the guide is too far from this system at this temperature."
            : within > WidestWithin
                ? Invariant($"Few walkers carry the weight: ln R scatters by {within:F1} between walks of one sample, and above ")
                    + Invariant($"{WidestWithin} the error bars are too small. Raise walk.pairs to {4 * schedule.Pairs}.")
            : null;
        return convergence with
        {
            SpreadBetweenSamples = between,
            ClippedEnergy = Mean(Clipped),
            WeightWarning = warning ?? convergence.WeightWarning,
            ClipWarning = Mean(Clipped) > MostClipped
                ? Invariant($"The floor under the walk's local energy has cut about {Mean(Clipped):G2} ħω, so the energy is too high by ")
                    + "that or more. Lower walk.step."
                : null,
        };
    }
}
