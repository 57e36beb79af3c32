using OrleansThermostat.Physics.Ensembles;
using OrleansThermostat.Physics.Judging;
using OrleansThermostat.Physics.Plans;
using OrleansThermostat.Physics.Problems;
using OrleansThermostat.Physics.Runs;
using OrleansThermostat.Physics.Statistics;

namespace OrleansThermostat.Physics.Methods;

/// <summary>The method none. Each replica keeps the energy of its start, so there is no ensemble to converge to or to miss.</summary>
internal sealed class PlainDynamics() : RealTimeMethod("none")
{
    internal override string WhyNoReference => "without a thermostat, T only sets the start";

    internal override ProblemText StrengthsOf(RunSettings settings) => ThermometerOf(settings) is null
        ? base.StrengthsOf(settings)
        : $"{SettingName.GaussianStrength} or {SettingName.Coupling}";

    internal override string? WhyNotConverged(Mixing mixing, RunSettings resolved) => null;

    internal override bool HasSoundErrors(Averages averages) => false;

    internal override IEnumerable<Warning> Biases(RunSettings settings, Averages averages, PairShift shift) => [];

    protected override double GainOf(RunSettings settings, Defaults defaults) => 0;
}
