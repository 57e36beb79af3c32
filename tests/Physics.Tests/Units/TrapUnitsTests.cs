using OrleansThermostat.Physics.Units;

namespace OrleansThermostat.Physics.Tests.Units;

public sealed class TrapUnitsTests
{
    [Fact]
    public void NuclearTrap_HasThePapersScales()
    {
        var trap = new TrapUnits(UnitSystem.Nuclear, Mass: 939, Omega: 8);
        Assert.Equal(2.276715, trap.Length, 1e-6);
        Assert.Equal(155, trap.Cycle, 0.05);
    }

    [Fact]
    public void LithiumInAKilohertzTrap_HasTheTextbookScales()
    {
        var trap = new TrapUnits(UnitSystem.Atomic, Mass: 6.015, Omega: 1000);
        Assert.Equal(47.99, trap.Energy, 0.01);
        Assert.Equal(1.296, trap.Length, 0.001);
        Assert.Equal(1, trap.Cycle);
    }
}
