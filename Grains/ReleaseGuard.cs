using System.Globalization;
using Orleans.Metadata;
using OrleansThermostat.Grains.Interfaces.Studies;
using OrleansThermostat.Grains.Interfaces.Sweeps;
using OrleansThermostat.Grains.Storage;

namespace OrleansThermostat.Grains;

/// <summary>Keeps a study from passing between a client and a cluster of which one lacks some of its keys.</summary>
/// <remarks>
/// Orleans drops the fields that it does not know, so neither side would notice. A client says its stored format with each call, and a
/// silo in Orleans' manifest of its grains, which a client has before its first call.
/// </remarks>
internal static class ReleaseGuard
{
    /// <summary>The key of the format, in a call's request context and among the coordinator's properties.</summary>
    public const string FormatKey = "thermostat.format";

    /// <summary>No release up to 1.2 says its format, and this is the last of theirs.</summary>
    public const int Unsaid = 3;

    /// <summary>The oldest format among the silos that may host a coordinator.</summary>
    public static int FormatOf(ClusterManifest cluster) => (
        from silo in cluster.Silos.Values
        let coordinator = silo.Grains.GetValueOrDefault(GrainType.Create("sweep"))
        where coordinator is not null
        select coordinator.Properties.GetValueOrDefault(FormatKey) is { } said ? int.Parse(said, CultureInfo.InvariantCulture) : Unsaid)
        .DefaultIfEmpty(Unsaid).Min();

    /// <exception cref="SweepRefusedException">The cluster lacks something that the study uses.</exception>
    public static void RequireCluster(Study study, int format) => Require(
        study, format, uses => $"The study uses {uses}, which a silo of this cluster is too old for. Update all the silos.");

    /// <exception cref="SweepRefusedException">The client lacks something that the study uses.</exception>
    public static void RequireClient(Study study, int format) => Require(
        study, format, uses => $"The sweep '{study.Name}' uses {uses}, which this client is too old for. Update OrleansThermostat here.");

    private static void Require(Study study, int format, Func<string, string> refusal)
    {
        if (study.UsesBeyondFormat(format) is [_, ..] uses)
        {
            throw new SweepRefusedException(refusal(string.Join(" and ", uses)));
        }
    }
}

/// <summary>Puts this version's stored format among a grain's properties.</summary>
[AttributeUsage(AttributeTargets.Class)]
internal sealed class SaysFormatAttribute : Attribute, IGrainPropertiesProviderAttribute
{
    public void Populate(IServiceProvider services, Type grainClass, GrainType grainType, Dictionary<string, string> properties) =>
        properties[ReleaseGuard.FormatKey] = RecordStore.Format.ToString(CultureInfo.InvariantCulture);
}
