using OrleansThermostat.Client.Studies;
using OrleansThermostat.Grains.Interfaces.Studies;
using static OrleansThermostat.Client.Tests.Studies.StudyText;

namespace OrleansThermostat.Client.Tests.Studies;

/// <summary>A list that has one meaning is read, and any other is refused for its true cause.</summary>
public sealed class ListTests
{
    [Theory]
    [InlineData("system.particles", "[0, 1, 2]", "[1, 2]")]
    [InlineData("system.particles", "{ from = 0, to = 2, step = 1 }", "[1, 2]")]
    [InlineData("temperatures", "[1, 1.5, 2, 2, 4, 6]", "[1, 1.5, 2, 4, 6]")]
    [InlineData("temperatures", "[{ from = 1, to = 3, step = 1 }, { from = 3, to = 9, step = 3 }, 20]", "[1, 2, 3, 6, 9, 20]")]
    [InlineData("temperatures", "[{ from = '500 keV', to = '1000 keV', count = 2 }, { from = 1, to = 2, count = 2 }]", "[0.5, 1, 2]")]
    [InlineData("system.fermions", "[1, 2, 2, 4]", "[1, 2, 4]")]
    public void List_WithOneMeaning_IsRead(string key, string typed, string plain)
    {
        Study expected = Read($"{key} = {plain}"), read = Read($"{key} = {typed}");

        AssertSame(expected, read);
        AssertSame(expected, Read("", $"{key}={typed}"));
        AssertSame(expected, Read(StudyDocument.ToToml(read)));
    }

    [Fact]
    public void JoinedRanges_CanBeExtended()
    {
        Study stored = Read("temperatures = [{ from = '1 MeV', to = '2 MeV', count = 2 }, { from = '2 MeV', to = '4 MeV', count = 2 }]");

        Assert.Equal([1.0, 2, 3, 4], new StudyReader().AddAssignment("temperatures=3").AddTo(stored).Resolve(stored).Temperatures);
    }

    [Theory]
    [InlineData("system.mass=0.067,0.023", "cannot be swept", false)]
    [InlineData("system.mass=6u,7u", "cannot be swept", false)]
    [InlineData("seed=1,2,3", "cannot be swept", false)]
    [InlineData("run.target_error=[0.1, 0.2]", "cannot be swept", false)]
    [InlineData("system.mass=0,067", "ambiguous", true)]
    [InlineData("run.samples=1,000,000", "ambiguous", true)]
    [InlineData("system.particles=0", "from 1 to 24", false)]
    [InlineData("system.particles=3,3", "twice", false)]
    [InlineData("temperatures=0.5,1,0.5", "twice", false)]
    [InlineData("temperatures=2,5,3,5", "twice", true)]
    [InlineData("temperatures=5,5", "twice", true)]
    public void List_WithoutOneMeaning_IsRefusedForItsTrueCause(string assignment, string cause, bool blamesCommas)
    {
        string problem = Assert.Single(Problems("", assignment));

        Assert.Contains(cause, problem);
        Assert.Equal(blamesCommas, problem.Contains("comma", StringComparison.Ordinal));
    }

    [Fact]
    public void Ranges_AreExpandedOnlyUpToTheLimit() => Assert.Contains(
        "more values than the limit of 100000",
        Assert.Single(Problems($"temperatures = [{string.Join(", ", Enumerable.Repeat("{ from = 1, to = 2, count = 10000 }", 1000))}]")));
}
