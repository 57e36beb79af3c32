using OrleansThermostat.Grains.Interfaces.Keys;
using OrleansThermostat.Grains.Interfaces.Sweeps;
using OrleansThermostat.Physics.Methods;
using OrleansThermostat.Physics.Problems;
using OrleansThermostat.Physics.Runs;
using OrleansThermostat.Physics.Thermostats;
using OrleansThermostat.Physics.Units;
using static System.FormattableString;

namespace OrleansThermostat.Grains.Interfaces.Studies;

/// <summary>The rules that span several keys of a study.</summary>
internal static class StudyRules
{
    public const int MostRuns = 200_000;
    private const int MostPoints = 20_000;
    private const int MostListed = 6;

    /// <summary>A name is a part of a reminder's key, which Azure's tables limit.</summary>
    private const int LongestName = 200;

    /// <summary>All that the command refuses, for a study whose keys are each within their range.</summary>
    public static IEnumerable<StudyProblem> Problems(Study study)
    {
        IEnumerable<StudyProblem> ofTraps = study.ForEachTrap().SelectMany(own => Trap(own).Concat(ForceRules.Problems(own)))
            .Concat(SpinRules.Problems(study));
        IEnumerable<StudyProblem> ofMethods = study.Methods.SelectMany(method => ForMethod(study, Method.Named(method)));
        return [.. ofTraps.DistinctBy(problem => string.Join(' ', problem.Keys)), .. Size(study), .. ofMethods.DistinctBy(
            problem => problem.Text)];
    }

    /// <summary>
    /// Holds a study to the few rules that a coordinator cannot do without, whichever client sent it.
    /// The library is not held to the command's limits, and each run checks its own physics.
    /// </summary>
    /// <exception cref="SweepRefusedException">With the first rule that is broken.</exception>
    public static Study Checked(string name, Study study)
    {
        Require(name.Length <= LongestName && !name.Any(char.IsControl),
            $"Give the sweep a name of one line and at most {LongestName} characters.");
        Require(study.Replicas > 0 && study.Cycles > 0 && study.Samples > 0, "Replicas, cycles and samples must be positive.");
        Require(study.CheckpointSeconds >= 0, "The checkpoint interval must not be negative.");
        StudyProblem[] ofForces =
            [.. study.ForEachTrap().SelectMany(ForceRules.Problems).Concat(SpinRules.Problems(study)).Take(MostListed)];
        Require(ofForces.Length == 0, string.Join<StudyProblem>(' ', ofForces));
        IReadOnlyList<SweepPoint> points;
        try
        {
            points = study.Points();
        }
        catch (ArgumentException error)
        {
            throw new SweepRefusedException(error.Message);
        }

        Require(points.Count > 0, "The study has no points. Give it at least one temperature.");
        Require(points.DistinctBy(point => point.Key).Count() == points.Count, "The study lists a value twice. Remove the repetition.");
        Require((long)points.Count * study.Replicas < int.MaxValue, "The study has too many runs. Split it into several sweeps.");
        return study;
    }

    /// <summary>What the physics refuses at any point. The study must break no other rule.</summary>
    /// <param name="study">The study.</param>
    /// <param name="simulated">False to ask about the systems alone, whatever the method.</param>
    public static IEnumerable<StudyProblem> Obstacles(Study study, bool simulated)
    {
        study = simulated ? study : study with { Methods = [Method.Collapse.Name] };
        StudyProblem[] problems =
        [
            .. study.EndsOfCurves().SelectMany(point => SettingRanges.Problems(study.GivenSettings(point))).Select(StudyProblem.Of)
                .DistinctBy(problem => problem.Text).Take(MostListed),
        ];
        return problems.Length == 0 && simulated && UnusableStart(study) is { } unusable ? [unusable] : problems;
    }

    /// <summary>Tries explicit packets, which may be linearly dependent.</summary>
    private static StudyProblem? UnusableStart(Study study)
    {
        if (study.StartFermions.Length + study.StartThermometer.Length == 0)
        {
            return null;
        }

        try
        {
            foreach (SweepPoint point in study.EndsOfCurves()
                .DistinctBy(point => (point.Method, point.Values.GetValueOrDefault(StudyKeys.Species))))
            {
                _ = new Simulation(study.SettingsOf(point, replica: 0));
            }

            return null;
        }
        catch (Exception refusal) when (refusal is RunFailedException or ArgumentException)
        {
            return new StudyProblem(refusal.Message, "start.fermions", "start.thermometer");
        }
    }

    private static IEnumerable<StudyProblem> Trap(Study study)
    {
        foreach ((string key, double value) in new[] { ("system.mass", study.Mass), ("system.omega", study.Omega) })
        {
            if (study.Units == UnitSystem.Oscillator && value != 1)
            {
                yield return new StudyProblem("is 1 in oscillator units. Leave it out, or choose other units.", key, "units");
            }
        }

        const double Least = RunSettings.MinTemperature, Most = RunSettings.MaxTemperature;
        Unit? typed = SweptKeys.Temperature.TypedUnit(study);
        (double size, string unit) = (typed?.SizeIn(study.Trap) ?? 1, typed?.Symbol ?? study.Trap.EnergyUnit);
        double quantum = study.Trap.Energy / size;
        double[] outside = [.. study.Temperatures.Where(value => study.InHbarOmega(value) is < Least or > Most)];

        // A field has narrower limits, which its points state.
        if (outside.Length > 0 && study.NumbersOf(StudyKeys.Field).All(field => field == 0))
        {
            yield return new StudyProblem(
                $"a temperature of {Listed(outside, size)} {unit} is outside the limits of {Least} to {Most} hbar omega. "
                + $"In this trap, give {Inwards(Least * quantum, Math.Ceiling)} to {Inwards(Most * quantum, Math.Floor)} {unit} "
                + "as temperatures.",
                "temperatures", "system.omega", "units");
        }
    }

    private static IEnumerable<StudyProblem> Size(Study study)
    {
        long points = study.Unfold().Take(MostPoints + 1).Count();
        if (points > MostPoints)
        {
            yield return new StudyProblem(
                $"the lists multiply to more points than the limit of {MostPoints}. Split the study into several sweeps.",
                ["temperatures", .. SweptKeys.All.Where(key => key.IsSweptIn(study)).Select(key => key.Name)]);
        }
        else if (points * study.Replicas > MostRuns)
        {
            yield return new StudyProblem(
                $"{points} points with {study.Replicas} replicas are {points * study.Replicas} runs, above the limit of "
                + $"{MostRuns}. Take fewer but longer runs, or split the study into several sweeps.",
                "replicas", "temperatures");
        }
    }

    private static IEnumerable<StudyProblem> ForMethod(Study study, Method method)
    {
        (string unit, double length) = (method.Length.Name, method.Length.Choose(study.Cycles, study.Samples));
        var bare = new RunSettings { Method = method, Temperature = 1, BurnIn = study.BurnIn };
        double? burnIn = method.WithDefaults(bare, study.Defaults).BurnIn;
        if (burnIn >= length)
        {
            yield return new StudyProblem(
                $"a burn-in of {burnIn} leaves nothing of {length} {unit} to average. Raise run.{unit} or lower run.burn_in.",
                "run.burn_in", $"run.{unit}", "method");
        }

        (string key, int[] totals) = study.Species.Length > 0
            ? ("the sum of system.species", Array.ConvertAll(study.Species, species => species.Sum()))
            : ("system.fermions", study.Fermions);
        if (study.Particles.Length == 0 && study.StartFermions.Length is > 0 and var fermions && totals.Any(total => total != fermions))
        {
            yield return new StudyProblem(
                $"holds {fermions} packets, but {key} is {string.Join(", ", totals)}. Give each fermion one packet.",
                "start.fermions", "system.fermions", "system.species");
        }

        if (study.StartFermions.Length > 0 && study.Dimensions.Length > 1)
        {
            yield return new StudyProblem(
                "packets belong to one number of dimensions. Give one, or leave the start out.", "start.fermions");
        }

        if (method.Takes(SettingName.StartThermometer)
            && study.StartThermometer.Length is > 0 and var packets && packets != study.ThermometerPackets)
        {
            yield return new StudyProblem(
                $"holds {packets} packets, but thermometer.packets is {study.ThermometerPackets}. Make the two agree.",
                "start.thermometer", "thermometer.packets", "method");
        }
    }

    /// <summary>A limit to four digits, rounded towards the allowed side, so that a user who types it is not refused.</summary>
    private static string Inwards(double limit, Func<double, double> round)
    {
        double lastDigit = Math.Pow(10, Math.Floor(Math.Log10(limit)) - 3);
        return Invariant($"{round(Math.Round(limit / lastDigit, 10)) * lastDigit:G4}");
    }

    private static string Listed(double[] values, double unit) =>
        string.Join(", ", values.Take(MostListed).Select(value => Invariant($"{value / unit:G12}")))
            + (values.Length > MostListed ? ", ..." : "");

    public static void Require(bool condition, string refusal)
    {
        if (!condition)
        {
            throw new SweepRefusedException(refusal);
        }
    }
}
