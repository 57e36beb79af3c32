using CsCheck;
using OrleansThermostat.Physics.Statistics;
using OrleansThermostat.Physics.Thermostats;

namespace OrleansThermostat.Physics.Tests.Statistics;

public sealed class PrecisionTests
{
    [Fact]
    public void Meets_OnlyATargetAboveTheError()
    {
        Averages averages = Series.Reduce(Method.Collapse, [Series.Correlated(new Random(3), 1, 10_000)]);

        // The occupation scatters by 0.01, so its error is 1e-4.
        Assert.True(Precision.Meets(averages, 1.4e-4));
        Assert.False(Precision.Meets(averages, 0.7e-4));
    }

    [Fact]
    public void Meets_FrozenPoint_AnyTarget() =>
        Assert.True(Precision.Meets(Series.Reduce(Method.Collapse, [Enumerable.Repeat(8.0, 128)]), 1e-12));

    [Theory]
    [InlineData(1)]
    [InlineData(500)]
    public void Meets_UnconvergedPoint_NoTarget(int samples) =>
        Assert.False(Precision.Meets(Series.Reduce(Method.Collapse, [Series.Correlated(new Random(4), 100, samples)]), 1));

    [Fact]
    public void NextCheck_FromAnyLength_LandsOnOneGentleLadder() =>
        Gen.Select(Series.AnyMethod, Gen.Double[0, 500], Gen.Double[0, 1e6]).Holds(
            given =>
            {
                var (method, burnIn, length) = given;
                double rung = Precision.NextCheck(method, burnIn, 0);
                Assert.True(rung >= burnIn + 64);
                while (rung <= length)
                {
                    double next = Precision.NextCheck(method, burnIn, rung);
                    Assert.InRange((next - burnIn) / (rung - burnIn), 1.15, 1.25);
                    rung = next;
                }

                Assert.Equal(rung, Precision.NextCheck(method, burnIn, length));
            },
            cases: 200);
}
