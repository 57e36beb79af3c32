using OrleansThermostat.Silo;

namespace OrleansThermostat.Grains.Tests.Hosting;

public sealed class SettingsTests
{
    private const string Secret = "c2VjcmV0";
    private const string Unused = "--cluster=AccountName=a;AccountKey=" + Secret
        + ";BlobEndpoint=http://127.0.0.1:0/a;TableEndpoint=http://127.0.0.1:0/a";

    [Theory]
    [InlineData("--threads must be", Unused, "--threads", "0")]
    [InlineData("whole number", Unused, "--threads", "many")]
    [InlineData("no option --thread", Unused, "--thread", "2")]
    [InlineData("needs a value", Unused, "--listen")]
    [InlineData("not an option", "AccountKey=" + Secret)]
    [InlineData("--listen must be", Unused, "--listen", "everywhere")]
    [InlineData("must differ", Unused, "--silo-port", "5", "--gateway-port", "5")]
    [InlineData("needs --tls-certificate", Unused, "--tls-authority", "authority.pem")]
    [InlineData("missing.pfx cannot be read", Unused, "--tls-certificate", "missing.pfx")]
    [InlineData("connection string", "--cluster", "AccountKey:" + Secret)]
    public async Task Node_WithBadSettings_NamesTheCauseButNoSecret(string cause, params string[] flags)
    {
        InvalidSettingsException refusal =
            await Assert.ThrowsAsync<InvalidSettingsException>(
                async () => await SiloNode.RunAsync(HostSettings.FromConfiguration(flags), default));

        Assert.Contains(cause, refusal.Message);
        Assert.DoesNotContain(Secret, refusal.ToString());
    }

    [Fact]
    public void Settings_Printed_HoldNoSecret() =>
        Assert.DoesNotContain(Secret, HostSettings.FromConfiguration(Unused, "--tls-password", Secret).ToString());
}
