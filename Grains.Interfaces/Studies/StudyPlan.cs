using OrleansThermostat.Physics.Dynamics;
using OrleansThermostat.Physics.Packets;
using OrleansThermostat.Physics.Runs;
using OrleansThermostat.Physics.Statistics;
using OrleansThermostat.Physics.Systems;
using OrleansThermostat.Physics.Thermostats;

namespace OrleansThermostat.Grains.Interfaces.Studies;

/// <summary>Unfolds a study into its points and their runs.</summary>
public static class StudyPlan
{
    /// <summary>The product of the swept keys, temperatures last. A key that a method ignores adds no points to it.</summary>
    public static IReadOnlyList<SweepPoint> Points(this Study study) => [.. study.Unfold()];

    /// <summary>The cycles or samples of each run of a point, unless a target error stops it earlier.</summary>
    public static double LengthOf(this Study study, SweepPoint point) =>
        SweptKeys.MethodAt(point).LengthUnit == LengthUnit.Cycles ? study.Cycles : study.Samples;

    /// <summary>One run's settings, in oscillator units and with every default filled in.</summary>
    public static RunSettings SettingsOf(this Study study, SweepPoint point, int replica)
    {
        RunSettings run = study.GivenSettings(point).WithDefaults();
        return run with
        {
            Thermometer = run.Thermometer with
            {
                Packets = run.HasThermometer ? study.ThermometerPackets : 0,
                Gain = run.Method.HasFeedback ? run.Thermometer.Gain ?? Thermometer.DefaultGain(run.Temperature) : 0,
            },
            Numerics = run.Numerics is var (tolerance, barrier, shift)
                ? new NumericalSettings(study.Tolerance ?? tolerance, study.Barrier ?? barrier, study.MetricShift ?? shift)
                : null,
            Seed = point.SeedOf(study.Seed, replica),
            StartFermions = Packets(study.StartFermions),
            StartThermometer = run.HasThermometer ? Packets(study.StartThermometer) : [],
        };
    }

    /// <summary>What is in the trap at a point, in oscillator units.</summary>
    public static FermionSystem SystemOf(this Study study, SweepPoint point) => study.GivenSettings(point).System;

    /// <summary>Whether a point may stop before its full length.</summary>
    public static bool HasTarget(this Study study) => study.TargetError is not null;

    /// <summary>Whether a point with these averages is as precise as the study asks; never without a target.</summary>
    public static bool MeetsTarget(this Study study, Averages averages) =>
        study.TargetError is { } target && Precision.Meets(averages, target);

    /// <summary>What tells a point from the study's others, such as "collapse, N = 4, T = 5 MeV"; empty if nothing is swept.</summary>
    /// <param name="study">Decides which keys are named: those that it sweeps.</param>
    /// <param name="point">Gives their values.</param>
    /// <param name="only">Narrows the keys further.</param>
    public static string Label(this Study study, SweepPoint point, Func<SweptKey, bool>? only = null) => string.Join(
        ", ",
        SweptKeys.All.Where(key => key.IsSweptIn(study) && only?.Invoke(key) != false)
            .Select(key => key.LabelAt(study, point)).OfType<string>());

    /// <summary>The CSV columns that say which point a row belongs to: six that every study has, then the other keys that it sets.</summary>
    public static IReadOnlyList<(string Header, SweptKey Key)> Columns(this Study study)
    {
        IReadOnlyList<SweepPoint> points = study.Points();
        return [.. Format1.Keys.Union(SweptKeys.All.Where(key => points.Any(key.Has))).Select(key => (key.ColumnIn(study), key))];
    }

    /// <summary>A temperature in ħω. One that misses a limit only by the rounding of its conversion is that limit.</summary>
    internal static double InHbarOmega(this Study study, double temperature)
    {
        double converted = temperature / study.Trap.Energy;
        double allowed = Math.Clamp(converted, RunSettings.MinTemperature, RunSettings.MaxTemperature);
        return SweptValue.DifferByRounding(allowed, converted) ? allowed : converted;
    }

    /// <summary>The points one by one, since a few long lists multiply to more than memory holds.</summary>
    internal static IEnumerable<SweepPoint> Unfold(this Study study) => SweptKeys.All.Aggregate(
        Enumerable.Repeat(SweepPoint.Empty, 1), (points, key) => points.SelectMany(point => key.Unfold(study, point)));

    /// <summary>The settings as far as the study and the keys of a point give them, without defaults.</summary>
    internal static RunSettings GivenSettings(this Study study, SweepPoint point) => SweptKeys.All.Aggregate(
        new RunSettings
        {
            Method = SweptKeys.MethodAt(point),
            Temperature = 1,
            Thermometer = new Thermometer { OmegaRatio = study.OmegaRatio, MassRatio = study.MassRatio, Coupling = 0 },
            BurnIn = study.BurnIn,
            Levels = study.Levels,
            Metropolis = !study.PredatesMetropolis,
        },
        (run, key) => key.ValueAt(point) is { } value ? key.Apply(run, new(study, point, value)) : run);

    private static Packet[] Packets(StartPacket[] start) =>
        [.. start.Select(packet => new Packet(new(packet.AlphaReal, packet.AlphaImaginary), new(packet.BetaReal, packet.BetaImaginary)))];
}
