using OrleansThermostat.Client.Studies;
using OrleansThermostat.Grains.Interfaces.Studies;
using OrleansThermostat.Physics.Runs;
using OrleansThermostat.Reports.Results;

namespace OrleansThermostat.Client.Results;

/// <summary>Spells a study for the outputs as its file would.</summary>
internal static class StudyQuotation
{
    public static StudyText Of(Study study, IReadOnlyList<RunSettings> runs) =>
        new(StudyDocument.ToJson(study, runs), StudyDocument.ToToml(study, runs));
}
