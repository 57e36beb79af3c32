using OrleansThermostat.Silo;

namespace OrleansThermostat.Client.Tests.Studies;

/// <summary>A ~ that no shell has expanded is the home folder.</summary>
public sealed class HomeFolderTests : IDisposable
{
    private static readonly string Home =
        Environment.GetFolderPath(Environment.SpecialFolder.UserProfile, Environment.SpecialFolderOption.DoNotVerify);

    private readonly Workspace _workspace = new();

    public void Dispose() => _workspace.Dispose();

    [Fact]
    public void Settings_ExpandOnlyALeadingTildeOfItsOwn()
    {
        var settings = HostSettings.FromConfiguration("--data=~/store", "--tls-certificate=~me.pfx", "--health-file=./~/alive");

        Assert.Equal(($"{Home}/store", "~me.pfx", "./~/alive"), (settings.Data, settings.TlsCertificate, settings.HealthFile));
    }

    [Fact, Trait("Stage", "2")]
    public async Task Study_Outputs_AndStore_AreInTheHomeFolder()
    {
        _workspace.Environment["HOME"] = _workspace.Environment["USERPROFILE"] = _workspace.PathOf("home");
        _workspace.Environment["THERMOSTAT_DATA"] = "~/store";

        (await _workspace.RunAsync("init", "~/s.toml", "--temperatures", "10", "--replicas", "1", "--cycles", "2")).Expect(0);
        (await _workspace.RunAsync("run", "~/s.toml", "--out=~/x")).Expect(0);

        Assert.True(File.Exists(_workspace.PathOf("home/x/results.json")));
        Assert.False(Directory.Exists(_workspace.PathOf("~")));

        // A release took the path as it is written.
        Directory.CreateDirectory(_workspace.PathOf("~"));
        Directory.Move(_workspace.PathOf("home/store"), _workspace.PathOf("~/store"));
        (await _workspace.RunAsync("status", "s")).Expect(0);
    }
}
