using System.Text.Json.Nodes;

namespace OrleansThermostat.Reports.Results;

/// <summary>A study in the shape of its file, which the outputs quote without knowing its keys.</summary>
internal sealed record StudyText(JsonObject Json, string Toml);
