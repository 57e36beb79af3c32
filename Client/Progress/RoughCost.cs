using OrleansThermostat.Grains.Interfaces.Studies;
using OrleansThermostat.Physics.Forces;
using OrleansThermostat.Physics.Runs;
using OrleansThermostat.Physics.Systems;
using OrleansThermostat.Physics.Thermostats;

namespace OrleansThermostat.Client.Progress;

/// <summary>What one run of a point costs, to an order of magnitude: enough to weigh points and to spot a long sweep.</summary>
/// <param name="Derivatives">Evaluations of the equations of motion.</param>
/// <param name="DerivativeSeconds">The time of one.</param>
/// <param name="WalkSeconds">The time of all its walks.</param>
internal readonly record struct RoughCost(double Derivatives, double DerivativeSeconds, double WalkSeconds)
{
    public double Seconds => Derivatives * DerivativeSeconds + WalkSeconds;

    public static RoughCost Of(Study study, SweepPoint point)
    {
        RunSettings run = study.SettingsOf(point, replica: 0);
        int fermions = run.System.Fermions;

        // The paper's hard force makes cooling stiff; others take steps whose number hardly depends on N.
        double derivatives = run.Method.LengthUnit == LengthUnit.Cycles ? 250 * fermions
            : run.System.IsPapers ? 50 + 25 * fermions / run.Temperature
            : 20 + 10 / run.Temperature;
        double length = study.LengthOf(point);
        return new(derivatives * length, SecondsOfADerivative(run.System), run.Method.IsCorrelated ? SecondsOfWalks(run) * length : 0);
    }

    /// <summary>The metric costs N³, and beyond the paper's short-ranged force the pair elements cost N⁴.</summary>
    private static double SecondsOfADerivative(FermionSystem system)
    {
        double metric = 1e-6 * (0.3 + 0.7 * system.Dimensions * system.Species.Sum(count => Math.Pow(count / 4.0, 3)));
        double pairs = system.Species.Sum(count => count * count);
        double element = system.IsPapers ? 0 : system.ActiveForces.Sum(force => force is CoulombForce ? 4e-9 : 2e-9);
        return metric + element * pairs * pairs;
    }

    /// <summary>For each sample: three walks of two walkers a pair, each over about τ = 1/2T.</summary>
    private static double SecondsOfWalks(RunSettings run)
    {
        double steps = Math.Max(10, 0.5 / run.Temperature / run.Walk.Step!.Value);
        double move = 3.5e-9 * (run.System.Fermions * run.System.Fermions + run.System.Species.Sum(count => Math.Pow(count, 3)) / 4);
        return 6.0 * run.Walk.Pairs!.Value * steps * move / run.Walk.Every!.Value;
    }
}
