using OrleansThermostat.Client.Input;
using OrleansThermostat.Client.Studies;
using OrleansThermostat.Grains.Interfaces.Keys;
using OrleansThermostat.Grains.Interfaces.Studies;
using OrleansThermostat.Grains.Interfaces.Sweeps;

namespace OrleansThermostat.Client.Commands;

/// <summary>What it means for a stored sweep that another study is asked of it.</summary>
internal sealed class StudyChange
{
    private readonly Study _stored;
    private readonly Study _wanted;

    /// <summary>For each revised point, the place of the stored one with its runs, or null. Null if the studies are the same.</summary>
    private readonly int?[]? _sources;

    /// <exception cref="InputException">It differs in a key that cannot change.</exception>
    /// <exception cref="SweepRefusedException">The stored points would not stay what they are.</exception>
    public StudyChange(string name, Study stored, Study wanted)
    {
        (_stored, _wanted, Revised) = (stored, wanted, stored with { Typed = wanted.Typed });
        (string Key, string First, string Second)[] differences = [.. StudyDocument.Differences(stored, wanted)];
        if (differences.All(difference => difference.Key == StudyKeys.CheckpointSeconds))
        {
            return;
        }

        if (!differences.Any(difference => StudyKeys.Find(difference.Key) is { DefinesUnits: true, Swept: null }))
        {
            Revised = StudyGrowth.Revised(stored, wanted with { Mass = stored.Mass });
            differences = [.. StudyDocument.Differences(Revised, wanted)];
        }

        Refuse(name, differences.Where(difference => !StudyGrowth.MayChange(StudyKeys.Find(difference.Key)!)));
        StudyGrowth.RequireSamePoints(name, stored, Revised);
        new StudyReader().Resolve(Revised);
        var known = new KnownPoints(stored, setAside: []);
        _sources = [.. Revised.Points().Select(point => known.IndexOf(Revised, point))];
    }

    /// <summary>The wanted study, with the stored sweep's defaults, and with its size where that is greater.</summary>
    public Study Revised { get; }

    public bool IsNone => _sources is null;

    /// <summary>Whether the sweep has every run and every sum over spin that is asked for.</summary>
    public bool AsksNothingNew => NewPoints == 0 && SizeOf(Revised) == SizeOf(_stored)
        && !Targets.AreTightened(_stored, Revised) && !StudyGrowth.GainsGFactor(_stored, Revised);

    public int PointsLeftOut => _sources is null ? 0 : _stored.Points().Count - (_sources.Length - NewPoints);

    private int NewPoints => _sources?.Count(source => source is null) ?? 0;

    /// <exception cref="InputException">There are any.</exception>
    public static void Refuse(string name, IEnumerable<(string Key, string First, string Second)> differences)
    {
        string[] lines = [.. differences.Select(it => $"  {it.Key}: {Spelling.Show(it.First)} stored, {Spelling.Show(it.Second)} now")];
        if (lines.Length > 0)
        {
            throw new InputException(
            [
                $"The sweep '{name}' exists with another study:", .. lines,
                "A sweep can change only in its swept values, g_factor, largest_spin, replicas, length and targets, by run or extend. "
                + "Give the new study its own --name, or delete the stored sweep.",
            ]);
        }
    }

    /// <summary>What the user should know of it.</summary>
    public IEnumerable<string> Notes()
    {
        if (NewPoints > 0)
        {
            yield return $"The sweep gains {Points(NewPoints)}.";
        }

        if (PointsLeftOut is > 0 and var leftOut)
        {
            yield return $"The study leaves out {Points(leftOut)} of the stored sweep. That work is kept, should it be named again.";
        }

        if (_wanted.HasWidthsOfBareTrap && !Revised.HasWidthsOfBareTrap && Revised.HasField)
        {
            yield return $"This sweep began with a {StudyKeys.LabelWidth} that shrinks in a field, and goes on with it. Its packets are "
                + "narrower there than stated. Give the study another --name to get the stated width.";
        }

        if (!_stored.HasTarget() && Revised.HasTarget())
        {
            yield return "The stored sweep has no target, so its points keep their length. The target stops only what goes beyond that.";
        }

        if (SizeOf(Revised) != SizeOf(_wanted) || Targets.Of(Revised) != Targets.Of(_wanted))
        {
            IEnumerable<string> greater =
                from difference in StudyDocument.Differences(Revised, _wanted)
                where StudyGrowth.Sizes.Concat(Targets.Keys).Contains(difference.Key)
                select $"{difference.Key} = {difference.First}";
            string use = NewPoints == 0
                ? "All of that is used."
                : "The new points are computed at that size too. For a smaller size, give the study a name of its own.";
            yield return $"The stored sweep has {string.Join(" and ", greater)}, which is more than is asked for. {use}";
        }
    }

    /// <summary>False once another command has edited the sweep, whose results are then those of its new study.</summary>
    public bool AppliesTo(Study stored) =>
        StudyDocument.Differences(_stored, stored).All(difference => difference.Key == StudyKeys.CheckpointSeconds);

    /// <summary>The status of the unchanged sweep as that of the revised study, and the stored point for each of its points.</summary>
    public (SweepStatus Status, SweepPoint[] Sources) Narrow(SweepStatus whole)
    {
        if (_sources is null)
        {
            return (whole with { Study = whole.Study with { Typed = Revised.Typed } }, [.. whole.Points.Select(point => point.Point)]);
        }

        PointStatus[] stored = Array.ConvertAll(_sources, source => whole.Points[source!.Value]);
        PointStatus[] points = [.. Revised.Points().Zip(stored, (point, source) => source with { Point = point })];
        return (whole with { Study = Revised, Points = points, Runs = RunCounts.Of(points) }, [.. stored.Select(source => source.Point)]);
    }

    private static (int, double, long) SizeOf(Study study) => (study.Replicas, study.Cycles, study.Samples);

    private static string Points(int count) => count == 1 ? "1 point" : $"{count} points";
}
