using System.Text.Json.Nodes;
using OrleansThermostat.Grains.Interfaces.Studies;
using OrleansThermostat.Physics.Runs;

namespace OrleansThermostat.Reports.Results;

/// <summary>A study in the shape of its file, which the outputs quote without knowing its keys.</summary>
internal sealed record StudyText(JsonObject Json, string Toml);

/// <summary>Spells a study, with the defaults that the settings of its points hold.</summary>
internal delegate StudyText StudyQuoter(Study study, IReadOnlyList<RunSettings> runs);
