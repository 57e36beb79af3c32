using System.Runtime.InteropServices;
using OrleansThermostat.Silo.Hosting;

namespace OrleansThermostat.Grains.Tests.Hosting;

public sealed class StopSignalsTests
{
    [Fact]
    public void User1_IsARequestToStopOnLinuxAlone()
    {
        const PosixSignal User1OfLinux = (PosixSignal)10, User1OfMacOS = (PosixSignal)30, User2OfMacOS = (PosixSignal)31;

        Assert.Contains(User1OfLinux, StopSignals.WarningsOn(OSPlatform.Linux));
        Assert.DoesNotContain(User1OfMacOS, StopSignals.WarningsOn(OSPlatform.OSX));
        Assert.Contains(User2OfMacOS, StopSignals.WarningsOn(OSPlatform.OSX));
        Assert.Empty(StopSignals.WarningsOn(OSPlatform.Windows));
    }

    [Theory]
    [InlineData("WINDOWS", PosixSignal.SIGHUP, true)]
    [InlineData("WINDOWS", PosixSignal.SIGTERM, true)]
    [InlineData("WINDOWS", PosixSignal.SIGINT, false)]
    [InlineData("LINUX", PosixSignal.SIGHUP, false)]
    public async Task Handler_WaitsForTheCommandsEnd_OnlyWhereItsReturnWouldEndTheProcess(string platform, PosixSignal signal, bool waits)
    {
        var asked = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        Task handling;
        using (var signals = new StopSignals(_ => asked.SetResult()))
        {
            handling = Task.Run(() => signals.Handle(new PosixSignalContext(signal), OSPlatform.Create(platform)));
            await asked.Task.WaitAsync(Harness.Wait.DefaultTimeout);

            await Task.WhenAny(handling, Task.Delay(waits ? TimeSpan.FromSeconds(0.1) : Harness.Wait.DefaultTimeout));
            Assert.Equal(waits, !handling.IsCompleted);
        }

        await handling.WaitAsync(Harness.Wait.DefaultTimeout);
    }
}
