using OrleansThermostat.Physics.Dynamics;
using OrleansThermostat.Physics.Plans;
using OrleansThermostat.Physics.Statistics;
using OrleansThermostat.Physics.Systems;
using OrleansThermostat.Physics.Walks;

namespace OrleansThermostat.Physics.Observables;

/// <summary>The heat capacity with correlations: that of the chain's own weight W, plus β² ∂² ln⟨R⟩/∂β² from three walks.</summary>
/// <remarks>
/// With ⟨R⟩ at (1 − δ)τ, τ and (1 + δ)τ the second term is −ln(⟨R⟩₋⟨R⟩₊/⟨R⟩₀²)/ln(1 − δ²), which is exact where it does not depend on T.
/// The first is β²(Var E − ½⟨dE/dτ⟩), in which a softening force changes E too. It takes every sample, so a weak force adds little noise.
/// </remarks>
internal sealed class CorrectedHeatCapacity(double temperature, WalkSchedule schedule, PacketHamiltonian cooling)
    : IPacketObservable
{
    private const int Energy = 0, EnergySquared = 1, Walks = 2, Colder = 3, ColderWalked = 4, Hotter = 5, HotterWalked = 6, Walked = 7;

    // Half the interval over which the softening's rate is taken.
    private const double Instant = 0.01;

    private readonly bool _softens = cooling.Softens;
    private PairEnergyProbe? _probe;

    public string Name => "corrected_heat_capacity";

    public bool Amends => true;

    public int Size => Walked + 1;

    public void Measure(Sample sample, Span<double> values)
    {
        EquationsOfMotion equations = sample.Equations;
        double energy = values[Energy] = equations.OscillatorEnergy + equations.PairEnergy;
        values[EnergySquared] = energy * energy + equations.EnergyVariance() - 0.5 * SofteningRate(equations);
        if ((sample.Walk, sample.Walked) is (var (colder, hotter), { } own))
        {
            values[Walks] = 1;
            (values[Colder], values[ColderWalked]) = (colder.Reweighting, colder.Walked);
            (values[Hotter], values[HotterWalked]) = (hotter.Reweighting, hotter.Walked);
            values[Walked] = Math.Exp(WalkWeight.Bounded(own.LogCorrelation));
        }
    }

    public IEnumerable<Measurement> Report(Means means)
    {
        double share = (double)schedule.Shift / schedule.Steps;
        Estimate capacity = means.Of(mean =>
        {
            double own = mean(Walked) / mean(Walks);
            double curvature = mean(ColderWalked) / mean(Colder) / own * (mean(HotterWalked) / mean(Hotter) / own);
            return (mean(EnergySquared) - mean(Energy) * mean(Energy)) / (temperature * temperature)
                - Math.Log(curvature) / Math.Log(1 - share * share);
        });
        yield return means.Earlier(Observable.HeatCapacity) with
        {
            Values = [capacity],
            IsMeanField = false,
            Note = capacity.Error > capacity.Mean
                ? "The heat capacity's error is larger than its value. Take ΔE/ΔT between two temperatures in its place."
                : null,
        };
    }

    private double SofteningRate(EquationsOfMotion equations)
    {
        if (!_softens)
        {
            return 0;
        }

        double time = 0.5 / temperature, instant = Math.Min(Instant, time);
        _probe ??= new(cooling, equations.Species);
        return (_probe.At(time + instant) - _probe.At(time - instant)) / (2 * instant);
    }
}
