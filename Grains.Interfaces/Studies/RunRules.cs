using OrleansThermostat.Grains.Interfaces.Keys;
using OrleansThermostat.Physics.Problems;
using OrleansThermostat.Physics.Runs;
using OrleansThermostat.Physics.Thermostats;

namespace OrleansThermostat.Grains.Interfaces.Studies;

/// <summary>The part of <see cref="StudyRules"/> about each run's burn-in, and the Gaussian packets that it may start from.</summary>
/// <remarks>A problem is a text to follow a key's name, and the keys that may be at fault, the likeliest first.</remarks>
internal static class RunRules
{
    /// <summary>The problems of the study's runs with one of its methods.</summary>
    public static IEnumerable<StudyProblem> Problems(Study study, Method method) =>
        [.. OfBurnIn(study, method), .. OfStartingFermions(study), .. OfStartingThermometer(study, method)];

    /// <summary>Starts a run from the study's own packets, which fails if they are linearly dependent; null if all is well.</summary>
    /// <remarks>
    /// All other settings must have passed their checks, so that only the packets are left to blame. The reader of the study file has
    /// already held each packet to the number of dimensions.
    /// </remarks>
    public static StudyProblem? UnusableStart(Study study)
    {
        if (study.StartFermions.Length + study.StartThermometer.Length == 0)
        {
            return null;
        }

        // Only the method and the division of the packets into species decide whether they can start, so one point of each kind will do.
        // The ends of the curves are the points at the lowest and the highest temperature, which saves unfolding the others.
        IEnumerable<SweepPoint> kinds =
            study.EndsOfCurves().DistinctBy(point => (point.Method, point.Values.GetValueOrDefault(StudyKeys.Species)));
        try
        {
            foreach (SweepPoint point in kinds)
            {
                _ = new Simulation(study.SettingsOf(point, replica: 0));
            }

            return null;
        }
        catch (Exception refusal) when (refusal is RunFailedException or ArgumentException)
        {
            return new(refusal.Message, "start.fermions", "start.thermometer");
        }
    }

    /// <summary>The burn-in is the first part of a run's length, which is left out of the averages.</summary>
    private static IEnumerable<StudyProblem> OfBurnIn(Study study, Method method)
    {
        // A method counts either cycles or samples. Its default burn-in is the same for any system, and at any temperature above 0.
        string unit = method.Length.Name;
        double length = method.Length.Choose(study.Cycles, study.Samples);
        var anyRun = new RunSettings { Method = method, Temperature = study.Temperatures is [0] ? 0 : 1, BurnIn = study.BurnIn };
        double? burnIn = method.WithDefaults(anyRun, study.Defaults).BurnIn;
        if (burnIn >= length)
        {
            yield return new(
                $"a burn-in of {burnIn} leaves nothing of {length} {unit} to average. Raise run.{unit} or lower run.burn_in.",
                "run.burn_in", $"run.{unit}", "method");
        }
    }

    /// <summary>A study has one list of starting packets, which must fit every one of its points.</summary>
    private static IEnumerable<StudyProblem> OfStartingFermions(Study study)
    {
        int packets = study.StartFermions.Length;
        if (packets == 0)
        {
            yield break;
        }

        // SpinRules refuses any start beside system.particles, so that case needs no second message here.
        bool hasSpecies = study.Species.Length > 0;
        int[] fermionNumbers = hasSpecies ? Array.ConvertAll(study.Species, species => species.Sum()) : study.Fermions;
        if (study.Particles.Length == 0 && fermionNumbers.Any(fermions => fermions != packets))
        {
            string source = hasSpecies ? "the sum of system.species" : "system.fermions";
            yield return new(
                $"holds {packets} packets, but {source} is {string.Join(", ", fermionNumbers)}. Give each fermion one packet.",
                "start.fermions", "system.fermions", "system.species");
        }

        if (study.Dimensions.Length > 1)
        {
            yield return new("packets belong to one number of dimensions. Give one, or leave the start out.", "start.fermions");
        }
    }

    /// <summary>Some methods couple the fermions to a thermometer, which has packets of its own.</summary>
    private static IEnumerable<StudyProblem> OfStartingThermometer(Study study, Method method)
    {
        int packets = study.StartThermometer.Length;
        if (method.Takes(SettingName.StartThermometer) && packets > 0 && packets != study.ThermometerPackets)
        {
            yield return new(
                $"holds {packets} packets, but thermometer.packets is {study.ThermometerPackets}. Make the two agree.",
                "start.thermometer", "thermometer.packets", "method");
        }
    }
}
