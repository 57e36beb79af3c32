using System.Text.Json.Nodes;
using OrleansThermostat.Grains.Interfaces.Keys;
using OrleansThermostat.Physics.Runs;
using OrleansThermostat.Physics.Statistics;
using OrleansThermostat.Physics.Systems;
using OrleansThermostat.Physics.Units;

namespace OrleansThermostat.Grains.Interfaces.Studies;

/// <summary>Unfolds a study into its points and their runs.</summary>
public static class StudyPlan
{
    /// <summary>The product of the swept keys, temperatures last. A key that a method ignores adds no points to it.</summary>
    public static IReadOnlyList<SweepPoint> Points(this Study study) => [.. study.Unfold()];

    /// <summary>The cycles or samples of each run of a point, unless a target error stops it earlier.</summary>
    public static double LengthOf(this Study study, SweepPoint point) => point.SamplingMethod.Length.Choose(study.Cycles, study.Samples);

    /// <summary>One run's settings, in oscillator units and with every default filled in.</summary>
    public static RunSettings SettingsOf(this Study study, SweepPoint point, int replica)
    {
        RunSettings given = study.GivenSettings(point), run = point.SamplingMethod.Resolve(given, study.DefaultsFor(given.System));
        return StudyKeys.All.Aggregate(
            run with { Seed = point.SeedOf(study.Seed, replica) }, (sum, key) => key.Override?.Invoke(sum, study) ?? sum);
    }

    /// <summary>
    /// A point's units, which differ from point to point with a swept trap frequency, and with a field, which stiffens the trap.
    /// </summary>
    public static TrapUnits TrapAt(this Study study, SweepPoint point) => PointUnits.Of(study, point).OfRuns;

    /// <summary>The study with these values of a swept key of real numbers, as in <c>study.With("system.omega", 2, 3)</c>.</summary>
    /// <exception cref="ArgumentException">There is no such key.</exception>
    public static Study With(this Study study, string key, params double[] values) => StudyKeys.Find(key) is StudyKey<double[]> row
        ? row.Set(study, values)
        : throw new ArgumentException(
            $"'{key}' is no swept key of real numbers. Use one of: {string.Join(", ", StudyKeys.All.OfType<StudyKey<double[]>>())}.",
            nameof(key));

    /// <summary>What is in the trap at a point, in oscillator units.</summary>
    public static FermionSystem SystemOf(this Study study, SweepPoint point) => study.GivenSettings(point).System;

    /// <summary>Whether a point may stop before its full length.</summary>
    public static bool HasTarget(this Study study) => (study.TargetError ?? study.TargetEnergyError) is not null;

    /// <summary>Whether a point with these averages is as precise as the study asks; never without a target.</summary>
    public static bool MeetsTarget(this Study study, Averages averages) => study.MeetsTarget(averages, SweepPoint.Empty);

    /// <summary>The same for a point that has units of its own: see <see cref="TrapAt"/>.</summary>
    public static bool MeetsTarget(this Study study, Averages averages, SweepPoint point) =>
        study.HasTarget() && Precision.Meets(averages, study.TargetError, study.At(point).TargetEnergyError / study.TrapAt(point).Energy);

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
        JsonObject parameters = point.Parameters();
        foreach (StudyKey key in StudyKeys.All.Where(key => key.IsTakenAt(point)))
        {
            if (key.Parameter?.Invoke(study.At(point), point) is { } value)
            {
                parameters.TryAdd(key.Name, value);
            }
        }

        return parameters;
    }

    /// <summary>The CSV columns that say which point a row belongs to: six that every study has, then the others that it sets.</summary>
    public static IReadOnlyList<(string Header, SweptKey Key)> Columns(this Study study)
    {
        IReadOnlyList<SweepPoint> points = study.Points();
        IEnumerable<SweptKey> set = SweptKeys.All.Where(key => points.Any(key.Has));
        return [.. PointIdentity.LeadingKeys.Union(set).Select(key => (key.ColumnIn(study), key))];
    }

    /// <summary>A temperature in ħω. One that misses a limit only by the rounding of its conversion is that limit.</summary>
    internal static double InHbarOmega(this Study study, double temperature)
    {
        double converted = temperature / study.Trap.Energy;
        double allowed = Math.Clamp(converted, RunSettings.MinTemperature, RunSettings.MaxTemperature);
        return SweptValue.DifferByRounding(allowed, converted) ? allowed : converted;
    }

    /// <summary>The study as one point's grain and runs need it. They take their temperature and their trap from the point.</summary>
    internal static Study ForOnly(this Study study, SweepPoint point) => study.At(point) with
    {
        Temperatures = [],
        Typed = study.HasWidthsOfBareTrap ? new() { [StudyKeys.LabelWidth] = new(Unit: null, Json: null) { IsPhysical = true } } : null,
    };

    /// <summary>The points one by one, since a few long lists multiply to more than memory holds.</summary>
    internal static IEnumerable<SweepPoint> Unfold(this Study study) => SweptKeys.All.Aggregate(
        Enumerable.Repeat(SweepPoint.Empty, 1), (points, key) => points.SelectMany(point => key.Unfold(study.At(point), point)));

    /// <summary>The coldest and the hottest point of each curve. What follows from the temperature lies between theirs.</summary>
    /// <remarks>A ground state has rules of its own, so the coldest point above it counts too.</remarks>
    internal static IEnumerable<SweepPoint> EndsOfCurves(this Study study)
    {
        double[] all = [.. study.Temperatures.Order()];
        return (all.Length > 3 ? study with { Temperatures = [.. all[..(study.HasGroundState ? 2 : 1)], all[^1]] } : study).Unfold();
    }

    /// <summary>The point without the values that follow from others, such as a force from its medium.</summary>
    internal static SweepPoint AsGiven(this Study study, SweepPoint point) =>
        SweptKeys.All.Where(key => key.DerivedAt(study, point) is not null).Aggregate(point, (given, key) => given.Without(key));

    /// <summary>A point's settings in the units of its runs, as far as its keys give them and without defaults.</summary>
    internal static RunSettings GivenSettings(this Study study, SweepPoint point)
    {
        Study own = study.At(point);
        var run = new RunSettings { Method = point.SamplingMethod, Temperature = 1, System = new(), Thermometer = new() { Coupling = 0 } };
        foreach (StudyKey key in StudyKeys.All)
        {
            run = key.Apply?.Invoke(run, own) ?? run;
        }

        foreach (SweptKey key in SweptKeys.All)
        {
            run = key.ValueAt(point) is { } value ? key.Apply(run, new(own, point, value)) : run;
        }

        return PointUnits.Of(own, point).Convert(run);
    }
}
