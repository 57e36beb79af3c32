using System.Text.Json.Nodes;
using OrleansThermostat.Client.Tests.Studies;
using OrleansThermostat.Grains.Interfaces.Studies;
using OrleansThermostat.Physics.Runs;

namespace OrleansThermostat.Client.Tests.Sweeps;

/// <summary>The plans that release 1.2.0 made, for every kind of force, both guides and a field. Never write that file again.</summary>
public sealed class ReleasedPlanTests
{
    private static readonly JsonArray Studies =
        JsonNode.Parse(File.ReadAllText(Repository.PathOf("tests/reference/released/plans-format-3.json")))!["studies"]!.AsArray();

    [Fact]
    public void Plans_OfFormat3_AreReadAndWrittenByTheSameNames()
    {
        foreach (JsonNode pinned in Studies.SelectMany(study => study!["points"]!.AsArray()).Select(point => point!["plan"]!))
        {
            AssertHolds(pinned, PlanFormat.Write(PlanFormat.Read(pinned.ToJsonString())), rounding: 0);
        }
    }

    /// <summary>A default may change on purpose, in a new format. Then this test must say which points it moves.</summary>
    [Fact]
    public void NewSweeps_ArePlannedAsInFormat3_ButForSpeciesDensitiesAndOneWeaklyCoupledSpecies() =>
        AssertPlannedAsReleased(beganInFormat: null);

    internal static void AssertPlannedAsReleased(int? beganInFormat)
    {
        foreach (JsonNode? entry in Studies)
        {
            Study study = StudyText.Read((string)entry!["study"]!) with { BeganInFormat = beganInFormat };
            JsonArray pinned = entry["points"]!.AsArray();

            Assert.Equal(pinned.Select(point => (string)point!["key"]!), study.Points().Select(point => point.Key));
            foreach ((JsonNode? released, SweepPoint point) in pinned.Zip(study.Points()))
            {
                JsonNode plan = beganInFormat is null ? WithTheChangesOfFormat4(released!["plan"]!) : released!["plan"]!;

                // Another C library's exp and log differ in the last bits.
                AssertHolds(plan, PointPlan.Of(study, point).Run!, rounding: 1e-9);
            }
        }
    }

    /// <summary>What was retuned is left out. A soft guide that makes no moves to anneal its walkers is weak.</summary>
    private static JsonObject WithTheChangesOfFormat4(JsonNode pinned)
    {
        JsonObject plan = pinned.DeepClone().AsObject();
        if (plan["species"]!.AsArray().Count > 1)
        {
            plan["observables"]!.AsArray().Add("species_density");
        }

        if (plan["species"]!.AsArray().Count == 1 && (int?)plan["schedule"]?["soft"]?["moves"] == 0)
        {
            plan.Remove("reference_every");
            foreach (JsonObject walk in new[] { plan["walk"]!.AsObject(), plan["schedule"]!.AsObject() })
            {
                walk.Remove("pairs");
                walk.Remove("every");
                walk.Remove("positions_every");
            }
        }

        return plan;
    }

    private static void AssertHolds(JsonNode pinned, string plan, double rounding)
    {
        JsonNode now = JsonNode.Parse(plan)!;
        Assert.Equal((ulong)pinned["seed"]!, (ulong)now["seed"]!);

        // A plan now names the format of its defaults, where format 3 only said whether they were earlier ones.
        now["predates_plans"] = (int)now["defaults_format"]! < 3;
        Fixture.AssertHolds(pinned, now, "plan", rounding);
    }
}
