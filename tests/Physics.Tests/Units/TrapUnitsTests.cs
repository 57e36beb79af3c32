using OrleansThermostat.Physics.Units;

namespace OrleansThermostat.Physics.Tests.Units;

public sealed class TrapUnitsTests
{
    private const double Hbar = 1.054571817646e-34;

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

    [Fact]
    public void GaAsDot_AgreesWithSiUnits()
    {
        const double Charge = 1.602176634e-19, Vacuum = 8.8541878128e-12;
        var trap = new TrapUnits(UnitSystem.Electronic, Mass: 0.067, Omega: 3);
        double quantum = 3e-3 * Charge, length = Hbar / Math.Sqrt(0.067 * 9.1093837015e-31 * quantum);

        Assert.Equal(1e9 * length, trap.Length, 1e-6);
        Assert.Equal(1e12 * Math.Tau * Hbar / quantum, trap.Cycle, 1e-8);
        Assert.Equal(Charge * Charge / (4 * Math.PI * Vacuum * 12.4 * length * quantum), trap.CoulombStrength(12.4), 1e-8);
    }

    [Theory]
    [InlineData(-2000)]
    [InlineData(1000)]
    [InlineData(9000)]
    public void LithiumInATube_AgreesWithSiUnits(double bohrRadii)
    {
        var trap = new TrapUnits(UnitSystem.Atomic, Mass: 6.015, Omega: 1500);
        double mass = 6.015 * 1.66053906660e-27, omega = Math.Tau * 1500, transverse = Math.Tau * 15_000;
        double a = bohrRadii * 5.29177210903e-11;
        double across = Math.Sqrt(2 * Hbar / (mass * transverse)), along = Math.Sqrt(Hbar / (mass * omega));

        // Through the one-dimensional scattering length: g = −2ħ²/(m a₁).
        double g = -2 * Hbar * Hbar / (mass * -(across * across / (2 * a)) * (1 - 1.4603545 * a / across));

        Assert.Equal(1, trap.ContactStrength(a / along, 15_000) / (g / (Hbar * omega * along)), 1e-6);
    }
}
