using System.Text.Json.Serialization;

namespace OrleansThermostat.Physics.Runs;

// A plan that was stored in format 3 does not name the format of its defaults. It only says whether they were those of formats 1 and 2.
internal sealed partial class StoredPlan
{
    [JsonPropertyName("predates_plans"), JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool PredatesPlans { get; init; }

    [JsonIgnore]
    public int FormatOfItsDefaults => DefaultsFormat ?? (PredatesPlans ? 2 : 3);
}
