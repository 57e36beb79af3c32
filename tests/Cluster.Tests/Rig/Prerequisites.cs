namespace OrleansThermostat.Cluster.Tests.Rig;

internal static class Prerequisites
{
    /// <summary>Skips a test that cannot have Azurite, except in CI, where a silent skip would pass for a success.</summary>
    public static void Require()
    {
        const string Missing = "The cluster tests need Node.js and npm on the PATH, to run Azurite, and POSIX signals.";
        bool present = Azurite.Node is not null && Azurite.Npm is not null && !OperatingSystem.IsWindows();
        Assert.True(present || Environment.GetEnvironmentVariable("CI")?.ToUpperInvariant() is not ("TRUE" or "1"), Missing);
        Skip.IfNot(present, Missing);
    }
}
