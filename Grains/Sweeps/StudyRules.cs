using OrleansThermostat.Grains.Interfaces.Studies;
using OrleansThermostat.Grains.Interfaces.Sweeps;

namespace OrleansThermostat.Grains.Sweeps;

/// <summary>What a coordinator needs of a study, whichever client sent it. The physics is checked by each run.</summary>
internal static class StudyRules
{
    /// <summary>A name is a part of a reminder's key, which Azure's tables limit.</summary>
    private const int LongestName = 200;

    public static Study Checked(string name, Study study)
    {
        Require(name.Length <= LongestName && !name.Any(char.IsControl),
            $"Give the sweep a name of one line and at most {LongestName} characters.");
        Require(study.Replicas > 0 && study.Cycles > 0 && study.Samples > 0, "Replicas, cycles and samples must be positive.");
        Require(study.CheckpointSeconds >= 0, "The checkpoint interval must not be negative.");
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

    /// <summary>The stored study with the grown one's size; the very same object if nothing grows.</summary>
    public static Study Extended(string name, Study stored, Study grown)
    {
        Require(grown.Cycles >= stored.Cycles, Shrinks("cycles", stored.Cycles));
        Require(grown.Samples >= stored.Samples, Shrinks("samples", stored.Samples));
        Require(grown.Replicas >= stored.Replicas, Shrinks("replicas", stored.Replicas));
        Require(!stored.Temperatures.Except(grown.Temperatures).Any(),
            $"The sweep '{name}' cannot lose temperatures. Keep all that it has.");
        Study extended = stored with { Cycles = grown.Cycles, Samples = grown.Samples, Replicas = grown.Replicas };
        return extended == stored && grown.Temperatures.Length == stored.Temperatures.Length
            ? stored
            : Checked(name, extended with { Temperatures = grown.Temperatures });

        string Shrinks(string key, double value) =>
            FormattableString.Invariant($"The sweep '{name}' has {value} {key} and cannot shrink. Give the new total, at least {value}.");
    }

    private static void Require(bool condition, string refusal)
    {
        if (!condition)
        {
            throw new SweepRefusedException(refusal);
        }
    }
}
