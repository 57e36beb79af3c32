using OrleansThermostat.Physics.Ensembles;
using OrleansThermostat.Physics.Plans;
using OrleansThermostat.Physics.Statistics;
using OrleansThermostat.Physics.Systems;
using OrleansThermostat.Physics.Walks;
using static System.FormattableString;

namespace OrleansThermostat.Physics.Observables;

/// <summary>The energy with correlations, E = ⟨E⟩ − ∂ ln⟨R⟩/∂β, from the walks at a colder and a hotter temperature.</summary>
internal sealed class CorrelatedEnergy(WalkSchedule schedule, FermionSystem system, double temperature) : IPacketObservable
{
    private const int Cooled = 0, Walks = 1, Colder = 2, ColderWalked = 3, Hotter = 4, HotterWalked = 5;
    private const int SquaredWalked = 6, Log = 7, SquaredLog = 8, OutOfRange = 9;

    // With the plain guide. WalkSpreads judges the soft one.
    private const double WidestSpread = 1;
    private const int FewestEffectiveWalks = 50;

    // In ħω for each fermion. Two that are bound by 3.4 each come out right, and by 7.5 each 0.3 too high, with no diagnostic to show it.
    private const double DeepestBinding = 4;

    public string Name => "correlated_energy";

    public int Size => OutOfRange + 1;

    public void Measure(Sample sample, Span<double> values)
    {
        values[Cooled] = sample.Equations.OscillatorEnergy + sample.Equations.PairEnergy;
        if (sample.Walk is not var (colder, hotter))
        {
            return;
        }

        double log = Math.Clamp(colder.LogCorrelation, -1e3, 1e3);
        values[Walks] = 1;
        (values[Colder], values[ColderWalked]) = (colder.Reweighting, colder.Walked);
        (values[Hotter], values[HotterWalked]) = (hotter.Reweighting, hotter.Walked);
        values[SquaredWalked] = values[ColderWalked] * values[ColderWalked];
        values[Log] = log;
        values[SquaredLog] = log * log;
        values[OutOfRange] = Math.Abs(colder.LogReweighting + log) > WalkWeight.LargestExponent ? 1 : 0;
    }

    public IEnumerable<Measurement> Report(Means means)
    {
        return
        [
            Energies.InQuanta(Observable.Energy, "Energy", means.Of(Energy)),
            means.Earlier(Observable.Energy) with { Name = Observable.MeanFieldEnergy, Title = "Mean-field energy", IsMeanField = false },
        ];
    }

    public Convergence Judge(Means means, Convergence convergence)
    {
        double walks = means[Walks].Mean;
        double spread = Math.Sqrt(Math.Max(0, means[SquaredLog].Mean / walks - Math.Pow(means[Log].Mean / walks, 2)));
        double effective = convergence.Samples * Math.Pow(means[ColderWalked].Mean, 2) / means[SquaredWalked].Mean;
        double binding = (new FreeGas(system).Energy(temperature) - means.Of(Energy).Mean) / system.Fermions;
        string? warning =
            means[OutOfRange].Mean > 0
                ? "The walks' weights left the range of numbers, so the corrected results mean nothing. Raise the temperature."
            : binding > DeepestBinding
                ? Invariant($"The fermions form a cluster, bound by {binding:F1} ħω each. Its packets hold it far more tightly in place ")
                    + "than the trap does, and only rare walks undo that. So the energy tends to be too high, and its error bar too small."
            : schedule.Soft is null && spread > WidestSpread
                ? Invariant($"Few samples carry the weight: ln R scatters by {spread:F1}, and above {WidestSpread} rare samples dominate. ")
                    + "The corrected energy is then too high, and its error bar too small. Raise walk.pairs or the temperature."
            : effective < FewestEffectiveWalks
                ? Invariant($"Few samples carry the weight: the walks are worth {Math.Floor(effective)} of equal weight, ")
                    + $"and error bars need {FewestEffectiveWalks}. Raise run.samples or replicas, or lower walk.every. "
                    + Invariant($"About {Math.Ceiling(FewestEffectiveWalks / effective) + 1} times as many samples would do.")
            : null;
        return convergence with { LogWeightSpread = spread, WeightWarning = warning };
    }

    /// <summary>From the means of its numbers.</summary>
    public double Energy(Func<int, double> mean) => mean(Cooled)
        - Math.Log(mean(ColderWalked) / mean(Colder) * (mean(Hotter) / mean(HotterWalked))) / (4 * schedule.Shift * schedule.Step);
}
