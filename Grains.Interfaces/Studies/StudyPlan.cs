using System.Text.Json.Nodes;
using OrleansThermostat.Physics.Dynamics;
using OrleansThermostat.Physics.Forces;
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
            StartFermions = Array.ConvertAll(study.StartFermions, packet => packet.ToPacket()),
            StartThermometer = run.HasThermometer ? Array.ConvertAll(study.StartThermometer, packet => packet.ToPacket()) : [],
        };
    }

    /// <summary>What is in the trap at a point, in oscillator units.</summary>
    public static FermionSystem SystemOf(this Study study, SweepPoint point) => study.GivenSettings(point).System;

    /// <summary>Whether a point may stop before its full length.</summary>
    public static bool HasTarget(this Study study) => (study.TargetError ?? study.TargetEnergyError) is not null;

    /// <summary>Whether a point with these averages is as precise as the study asks; never without a target.</summary>
    public static bool MeetsTarget(this Study study, Averages averages) =>
        study.HasTarget() && Precision.Meets(averages, study.TargetError, study.TargetEnergyError / study.Trap.Energy);

    /// <summary>What tells a point from the study's others, such as "collapse, N = 4, T = 5 MeV"; empty if nothing is swept.</summary>
    /// <param name="study">Decides which keys are named: those that it sweeps.</param>
    /// <param name="point">Gives their values.</param>
    /// <param name="only">Narrows the keys further.</param>
    public static string Label(this Study study, SweepPoint point, Func<SweptKey, bool>? only = null) => string.Join(
        ", ",
        SweptKeys.All.Where(key => key.IsSweptIn(study) && only?.Invoke(key) != false)
            .Select(key => key.LabelAt(study, point)).OfType<string>());

    /// <summary>A point's <see cref="SweepPoint.Parameters"/>, and the keys of its force and its chain that all points share.</summary>
    public static JsonObject ParametersOf(this Study study, SweepPoint point)
    {
        Method method = SweptKeys.MethodAt(point);
        JsonObject parameters = point.Parameters();
        (string Name, JsonNode? Value)[] shared =
        [
            ("interaction.range", point.Strength != 0 && study.Range != PairForce.Paper.Range ? study.Range : null),
            ("interaction.gaussians", GaussianTerm.ToJson(study.Gaussians)),
            ("collapse.metropolis", method.IsCanonical ? study.Metropolis : null),
            ("walk.pairs", method.IsCorrelated ? study.WalkPairs : null),
            ("walk.every", method.IsCorrelated ? study.WalkEvery : null),
        ];
        foreach ((string name, JsonNode? value) in shared.Where(key => key.Value is not null))
        {
            parameters.TryAdd(name, value);
        }

        return parameters;
    }

    /// <summary>The CSV columns that say which point a row belongs to: six that every study has, then the others that it sets.</summary>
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

    /// <summary>The coldest and the hottest point of each curve. What follows from the temperature lies between theirs.</summary>
    internal static IEnumerable<SweepPoint> EndsOfCurves(this Study study) =>
        (study.Temperatures is [_, _, _, ..] all ? study with { Temperatures = [all.Min(), all.Max()] } : study).Unfold();

    /// <summary>The settings as far as the study and the keys of a point give them, without defaults.</summary>
    internal static RunSettings GivenSettings(this Study study, SweepPoint point) => SweptKeys.All.Aggregate(
        new RunSettings
        {
            Method = SweptKeys.MethodAt(point),
            Temperature = 1,
            System = new FermionSystem { Forces = [.. study.Gaussians.Select(term => new GaussianForce(term.Strength, term.Range))] },
            Thermometer = new Thermometer { OmegaRatio = study.OmegaRatio, MassRatio = study.MassRatio, Coupling = 0 },
            BurnIn = study.BurnIn,
            Levels = study.Levels,
            Metropolis = study.Metropolis ?? !study.PredatesMetropolis,
            Walk = new WalkSettings { Pairs = study.WalkPairs, Every = study.WalkEvery },
        },
        (run, key) => key.ValueAt(point) is { } value ? key.Apply(run, new(study, point, value)) : run);
}
