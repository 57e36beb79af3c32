using System.Text.Json.Nodes;
using OrleansThermostat.Client.Tests.Studies;
using OrleansThermostat.Grains.Interfaces.Studies;
using OrleansThermostat.Physics.Runs;

namespace OrleansThermostat.Client.Tests.Sweeps;

/// <summary>The plans that releases made, for every kind of force, guide and trap. Never write those files again.</summary>
public sealed class ReleasedPlanTests
{
    [Theory]
    [InlineData(3)]
    [InlineData(4)]
    public void Plans_AreReadAndWrittenByTheSameNames(int format)
    {
        foreach (JsonNode pinned in StudiesOf(format).SelectMany(study => study!["points"]!.AsArray()).Select(point => point!["plan"]!))
        {
            AssertHolds(pinned, PlanFormat.Write(PlanFormat.Read(pinned.ToJsonString())), rounding: 0);
        }
    }

    /// <summary>A stored sweep plans its points late, so a default may change only once format 4 has a frozen copy of its own.</summary>
    [Fact]
    public void SweepsOfFormat4_ArePlannedAsReleased() => AssertPlannedAsReleased(format: 4);

    internal static void AssertPlannedAsReleased(int format)
    {
        foreach (JsonNode? entry in StudiesOf(format))
        {
            Study study = StudyText.Read((string)entry!["study"]!) with { BeganInFormat = format };
            JsonArray pinned = entry["points"]!.AsArray();

            Assert.Equal(pinned.Select(point => (string)point!["key"]!), study.Points().Select(point => point.Key));
            foreach ((JsonNode? released, SweepPoint point) in pinned.Zip(study.Points()))
            {
                // Another C library's exp and log differ in the last bits.
                AssertHolds(released!["plan"]!, PointPlan.Of(study, point).Run!, rounding: 1e-9);
            }
        }
    }

    private static JsonArray StudiesOf(int format) =>
        JsonNode.Parse(File.ReadAllText(Repository.PathOf($"tests/reference/released/plans-format-{format}.json")))!["studies"]!.AsArray();

    private static void AssertHolds(JsonNode pinned, string plan, double rounding)
    {
        JsonNode now = JsonNode.Parse(plan)!;
        Assert.Equal((ulong)pinned["seed"]!, (ulong)now["seed"]!);

        // A plan now names the format of its defaults, where format 3 only said whether they were earlier ones.
        now["predates_plans"] = (int)now["defaults_format"]! < 3;
        Fixture.AssertHolds(pinned, now, "plan", rounding);
    }
}
