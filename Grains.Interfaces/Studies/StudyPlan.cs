using OrleansThermostat.Physics.Dynamics;
using OrleansThermostat.Physics.Packets;
using OrleansThermostat.Physics.Runs;
using OrleansThermostat.Physics.Thermostats;

namespace OrleansThermostat.Grains.Interfaces.Studies;

/// <summary>Unfolds a study into its points and their runs.</summary>
public static class StudyPlan
{
    /// <summary>The product of the swept keys, temperatures last. A key that a method ignores adds no points to it.</summary>
    public static IReadOnlyList<SweepPoint> Points(this Study study) =>
    [
        .. from method in study.Methods.Select(Method.Named)
           from fermions in study.Fermions
           from strength in study.Strengths
           from coupling in ValuesOrNull(method.HasThermometer && study.ThermometerPackets > 0 ? study.Couplings : [])
           from gain in ValuesOrNull(method.HasFeedback ? study.Gains : [])
           from temperature in study.Temperatures
           select new SweepPoint(method.Name, fermions, strength, coupling, gain, temperature),
    ];

    /// <summary>The cycles or samples of each run of a point, unless a target error stops it earlier.</summary>
    public static double LengthOf(this Study study, SweepPoint point) =>
        Method.Named(point.Method).LengthUnit == LengthUnit.Cycles ? study.Cycles : study.Samples;

    /// <summary>One run's settings, in oscillator units and with every default filled in.</summary>
    public static RunSettings SettingsOf(this Study study, SweepPoint point, int replica)
    {
        Method method = Method.Named(point.Method);
        NumericalSettings defaults = method.DefaultNumerics;
        double temperature = point.Temperature / study.Trap.Energy;
        return new RunSettings
        {
            Method = method,
            Temperature = temperature,
            Fermions = point.Fermions,
            Interaction = new PairForce(point.Strength, study.Range),
            Thermometer = new Thermometer
            {
                Packets = method.HasThermometer ? study.ThermometerPackets : 0,
                OmegaRatio = study.OmegaRatio,
                MassRatio = study.MassRatio,
                Coupling = point.Coupling ?? 0,
                Gain = method.HasFeedback ? point.Gain ?? Thermometer.DefaultGain(temperature) : 0,
            },
            Numerics = new NumericalSettings(
                study.Tolerance ?? defaults.Tolerance, study.Barrier ?? defaults.Barrier, study.MetricShift ?? defaults.MetricShift),
            BurnIn = study.BurnIn ?? method.DefaultBurnIn,
            Seed = point.SeedOf(study.Seed, replica),
            StartFermions = Packets(study.StartFermions),
            StartThermometer = method.HasThermometer ? Packets(study.StartThermometer) : [],
        };
    }

    private static IEnumerable<double?> ValuesOrNull(double[] values) => values.Select(value => (double?)value).DefaultIfEmpty();

    private static Packet[] Packets(StartPacket[] start) =>
        [.. start.Select(packet => new Packet(new(packet.AlphaReal, packet.AlphaImaginary), new(packet.BetaReal, packet.BetaImaginary)))];
}
