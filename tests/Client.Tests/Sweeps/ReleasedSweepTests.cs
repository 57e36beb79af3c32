namespace OrleansThermostat.Client.Tests.Sweeps;

/// <summary>What earlier releases computed, and no later one may move. Never write the files in tests/reference/released again.</summary>
public sealed class ReleasedSweepTests : IDisposable
{
    private readonly Workspace _workspace = new();

    public void Dispose() => _workspace.Dispose();

    [Theory]
    [InlineData("format-1")]
    [InlineData("format-2")]
    [InlineData("format-3")]
    public async Task Report_OfAStoredSweep_HasEveryReleasedNumber(string format)
    {
        _workspace.CopyFixture(format);

        await _workspace.AssertReportIsAsReleasedAsync(format);
    }
}
