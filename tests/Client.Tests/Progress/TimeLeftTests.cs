using OrleansThermostat.Client.Tests.Studies;
using OrleansThermostat.Grains.Interfaces.Studies;
using OrleansThermostat.Grains.Interfaces.Sweeps;
using OrleansThermostat.Grains.Sweeps;

namespace OrleansThermostat.Client.Tests.Progress;

/// <summary>The time left of sweeps that are played through on a simulated clock.</summary>
public sealed class TimeLeftTests
{
    private const double Tick = 1;

    /// <summary>Measured for the sectors of the example, in their order, on an AMD EPYC. The burn-in's samples cost a tenth.</summary>
    private static readonly double[] MillisecondsOfASample =
        [1.02, 1.56, 1.34, 2.01, 2.43, 3.41, 3.11, 3.87, 3.88, 4.91, 7.27, 10.65, 9.13, 8.74, 11.54, 7.89, 10.04, 12.93, 15.56];

    // The points differ only in their random numbers, so their rough costs are equal.
    private static readonly Study Even = StudyText.Read("""
        method = "collapse"
        temperatures = 10
        replicas = 2
        interaction.strength = { from = 1, to = 10, count = 10 }
        run.samples = 1000
        """);

    [Theory]
    [InlineData(1, 1)]
    [InlineData(2, 1)]
    [InlineData(2, 4)]
    [InlineData(8, 4)]
    [InlineData(64, 20)]
    public void TimeLeft_OfTheAdditionEnergies_IsWithinAFactorOfTwoAfterATenthOfTheTime(int threads, double slowness)
    {
        Study study = StudyText.Read(File.ReadAllText(Repository.PathOf("examples/addition-energies.toml")));
        Assert.Equal(MillisecondsOfASample.Length, study.Points().Count);

        double?[] told = Play(study, threads, (point, sample) => 1e-3 * slowness * MillisecondsOfASample[point] * (sample < 50 ? 0.1 : 1));

        AssertWithinAFactorOfTwo(told, from: told.Length / 10);
    }

    [Theory]
    [InlineData(20)]
    [InlineData(0.001)]
    public void TimeLeft_AtAPointThatIsNothingLikeItsRoughCost_DoesNotTakeTheOthersForItsLike(double factor)
    {
        double?[] told = Play(Even, threads: 2, (point, _) => point == 3 ? 0.02 * factor : 0.02);

        // Nothing can be known of that point until it has run for a moment, which is after 60 s.
        AssertWithinAFactorOfTwo(told, from: (int)(65 / Tick));
    }

    [Fact]
    public void TimeLeft_WithAThreadForEachRun_IsThatOfTheSlowest()
    {
        double?[] told = Play(Even, threads: 20, (point, _) => point == 3 ? 0.5 : 0.1);

        AssertWithinAFactorOfTwo(told, from: told.Length / 10);
    }

    /// <summary>The last second is left out, since the ticks are too coarse for it.</summary>
    private static void AssertWithinAFactorOfTwo(double?[] told, int from)
    {
        for (int tick = from; tick < told.Length - 1 / Tick; tick++)
        {
            double truth = (told.Length - tick) * Tick;
            Assert.True(told[tick] / truth is > 0.5 and < 2, $"After {tick * Tick} s, {told[tick]} s were told and {truth} s were left.");
        }
    }

    /// <summary>The time left at each tick, while the threads take the runs in their order.</summary>
    private static double?[] Play(Study study, int threads, Func<int, int, double> secondsOfASample)
    {
        IReadOnlyList<SweepPoint> points = study.Points();
        double[] freeAt = new double[threads];
        List<(int Point, double Start, double[] SampleEnds)> runs = [];
        foreach (int point in Enumerable.Range(0, points.Count * study.Replicas).Select(run => run / study.Replicas))
        {
            int thread = Array.IndexOf(freeAt, freeAt.Min());
            double start = freeAt[thread];
            IEnumerable<double> costs = Enumerable.Range(0, (int)study.Samples).Select(sample => secondsOfASample(point, sample));
            runs.Add((point, start, [.. costs.Select(seconds => freeAt[thread] += seconds)]));
        }

        var pace = new Pace();
        return [.. Enumerable.Range(0, (int)(freeAt.Max() / Tick)).Select(tick => pace.SecondsLeft(StatusAt(tick * Tick), tick * Tick))];

        SweepStatus StatusAt(double time)
        {
            PointStatus[] seen =
            [
                .. from run in runs
                   let samples = Array.BinarySearch(run.SampleEnds, time) is var found && found < 0 ? ~found : found
                   group (HasBegun: run.Start <= time, Share: (double)samples / study.Samples) by run.Point into point
                   let waiting = point.Count(run => !run.HasBegun)
                   let completed = point.Count(run => run.Share == 1)
                   let counts = new RunCounts(waiting, study.Replicas - waiting - completed, completed, Failed: 0)
                   select new PointStatus(points[point.Key], counts, point.Average(run => run.Share)),
            ];
            return new SweepStatus
            {
                Study = study,
                State = SweepState.Running,
                Runs = RunCounts.Of(seen),
                Progress = seen.Average(point => point.Progress),
                Points = seen,
                Active = [],
                Threads = threads,
                Created = DateTimeOffset.UnixEpoch,
            };
        }
    }
}
