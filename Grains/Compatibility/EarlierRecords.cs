using Orleans.Serialization;
using OrleansThermostat.Grains.Interfaces.Studies;
using OrleansThermostat.Grains.Storage;
using OrleansThermostat.Grains.Sweeps;

namespace OrleansThermostat.Grains.Compatibility;

/// <summary>Reads a record of an earlier stored format, and brings it up to date.</summary>
internal static class EarlierRecords
{
    /// <param name="envelope">As it was stored.</param>
    /// <param name="key">Under which it was found.</param>
    /// <param name="serializer">Orleans' own.</param>
    /// <returns>Null if the record is damaged.</returns>
    public static T? Read<T>(Envelope envelope, string key, Serializer serializer)
        where T : class
    {
        try
        {
            T? record = serializer.Deserialize<T>(envelope.Content);
            return record switch
            {
                SweepRecord sweep => Upgraded(sweep, envelope.Format, key) as T,
                PlannedStudy planned => planned with { Study = planned.Study.AsStoredIn(envelope.Format) } as T,
                _ => record,
            };
        }
        catch (Exception error) when (envelope.Seal is null && error is not OutOfMemoryException)
        {
            // Format 1 had no seal, so the content may be anything.
            return null;
        }
    }

    private static SweepRecord? Upgraded(SweepRecord record, int format, string key)
    {
        // In format 1, nothing else gives away another sweep's record.
        if (StorageKey.Of(record.Plan.Id.Name) != key)
        {
            return null;
        }

        // Formats 1 and 2 stored no points, and format 3 none for an unchanged sweep of theirs. Their frozen defaults give the plans.
        Study study = record.Plan.Study.AsStoredIn(format);
        PointPlans points = record.Plan.Points ?? new PointPlans(study.Points().Select(point => new PointPlan(point)), setAside: []);
        return record with { Plan = record.Plan with { Study = study, Points = points } };
    }
}
