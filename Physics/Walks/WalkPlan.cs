using OrleansThermostat.Physics.Ensembles;
using OrleansThermostat.Physics.Runs;

namespace OrleansThermostat.Physics.Walks;

/// <summary>The equal steps into which a run's walks cut the cooling time, and where the colder and the hotter walk start.</summary>
internal sealed class WalkPlan
{
    private const int FewestSteps = 10;
    private const double WidestDifference = 0.2;

    /// <param name="settings">With its defaults filled in.</param>
    public WalkPlan(RunSettings settings)
    {
        // The weight that carries a sample to a temperature a fraction δ away scatters by δ√C in its logarithm.
        double heatCapacity = new FreeGas(settings.System).HeatCapacity(settings.Temperature), time = 0.5 / settings.Temperature;
        double difference = Math.Min(WidestDifference, 0.6 / Math.Sqrt(heatCapacity));
        Steps = (int)Math.Max(FewestSteps, Math.Ceiling(Math.Max(time / settings.Walk.Step!.Value, 1 / difference) - 1e-9));
        Shift = (int)Math.Round(difference * Steps);
        Step = time / Steps;
        Pairs = settings.Walk.Pairs!.Value;
        Every = settings.Walk.Every!.Value;
    }

    /// <summary>In the cooling time 1/2T.</summary>
    public int Steps { get; }

    /// <summary>The colder walk has this many steps more, and the hotter one as many fewer.</summary>
    public int Shift { get; }

    /// <summary>h, in imaginary time.</summary>
    public double Step { get; }

    public int Pairs { get; }

    public int Every { get; }

    public double LongestTime => (Steps + Shift) * Step;
}
