using System.Collections.Immutable;
using System.Net;
using Orleans.Metadata;
using OrleansThermostat.Grains.Interfaces.Studies;
using OrleansThermostat.Grains.Interfaces.Sweeps;
using OrleansThermostat.Silo;

namespace OrleansThermostat.Grains.Tests.Hosting;

public sealed class ReleaseGuardTests
{
    private static readonly Study Ground = Studies.Short with { Name = "ground", Methods = ["correlated"], Temperatures = [0] };

    [Fact]
    public async Task Client_ThatSaysNoFormat_IsRefusedOnlyTheSweepThatItWouldMisread()
    {
        using var store = new TestStore();
        await using SweepConnection silo = await store.OpenAsync();
        SweepHandle newer = await silo.StartAsync(Ground), usual = await silo.StartAsync(Studies.Short);
        static Task<SweepStatus?> AsRelease12(ISweepGrain grain)
        {
            RequestContext.Remove(ReleaseGuard.FormatKey);
            return grain.GetStatusAsync();
        }

        SweepRefusedException refusal = await Assert.ThrowsAsync<SweepRefusedException>(() => newer.CallAsync(AsRelease12));

        Assert.Contains("uses a temperature of 0, which this client is too old for", refusal.Message);
        Assert.NotNull(await usual.CallAsync(AsRelease12));
        Assert.NotNull(await newer.FindAsync());
    }

    [Fact]
    public void Cluster_WithOneSiloThatSaysNoFormat_IsRefusedOnlyTheStudyThatItWouldMisread()
    {
        Study stretched = (Studies.Short with { Dimensions = [2] }).With("system.omega_y", 12);
        int upgraded = ReleaseGuard.FormatOf(Cluster("4", "5")), mixed = ReleaseGuard.FormatOf(Cluster("4", null));

        ReleaseGuard.RequireCluster(stretched, upgraded);
        ReleaseGuard.RequireCluster(Studies.Short, mixed);
        Exception refusal = Assert.Throws<SweepRefusedException>(() => ReleaseGuard.RequireCluster(stretched, mixed));
        Assert.Contains("uses system.omega_y", refusal.Message);
    }

    private static ClusterManifest Cluster(params string?[] formats)
    {
        static GrainManifest Silo(string? format)
        {
            Dictionary<string, string> properties = format is null ? [] : new() { [ReleaseGuard.FormatKey] = format };
            var coordinator = new GrainProperties(properties.ToImmutableDictionary(StringComparer.Ordinal, StringComparer.Ordinal));
            return new(
                ImmutableDictionary<GrainType, GrainProperties>.Empty.Add(GrainType.Create("sweep"), coordinator),
                ImmutableDictionary<GrainInterfaceType, GrainInterfaceProperties>.Empty);
        }

        return new(
            default, formats.Index().ToImmutableDictionary(at => SiloAddress.New(IPAddress.Loopback, at.Index, 1), at => Silo(at.Item)));
    }
}
