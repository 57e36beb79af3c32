using OrleansThermostat.Physics.Ensembles;
using OrleansThermostat.Physics.Ensembles.Blocks;
using OrleansThermostat.Physics.Ensembles.TwoBody;
using OrleansThermostat.Physics.Forces;
using OrleansThermostat.Physics.Systems;

namespace OrleansThermostat.Physics.Tests.Ensembles.Blocks;

public sealed class EffectiveForceTests
{
    // The contact's even state of energy E has the overlaps ψ_2n(0)/(2n + ½ − E).
    [Theory]
    [InlineData(3)]
    [InlineData(-2)]
    [InlineData(500)]
    public void RadialStates_OfAContact_HaveTheClosedForm(double strength)
    {
        RadialStates states = RadialStates.Solve([new ContactForce(strength)], dimensions: 1, wave: 0, count: 6, [1])[0];

        double[] atOrigin = Oscillator.Eigenfunctions(0, levels: 400_000);
        for (int level = 0; level < 6; level++)
        {
            double energy = ContactLevels.Even(strength, level);
            double[] closed = [.. Enumerable.Range(0, atOrigin.Length / 2).Select(n => atOrigin[2 * n] / (2 * n + 0.5 - energy))];
            double scale = Math.Sign(closed[level] * states.Overlaps[level][level]) / Rows.Norm(closed);
            Assert.Equal(energy, states.Energies[level], 1e-6);
            Assert.All(states.Overlaps[level].Zip(closed), pair => Assert.Equal(scale * pair.Second, pair.First, 1e-5));
        }
    }

    // Taut's closed forms have E = 3 for the singlet at λ = 1, and E = 4 for the triplet at λ = √3.
    [Theory]
    [InlineData("2D 1+1 coulomb 1", 0, 0, 3)]
    [InlineData("2D 1+1 coulomb 1", 0, 5, 3)]
    [InlineData("2D 2 coulomb 1.7320508075688772", 1, 2, 4)]
    public void TwoFermions_AreExactAtAnyCut(string system, int turns, int cut, double energy) =>
        Assert.Equal(energy, Lowest(TestSystem.Parse(system), turns, cut).Energy, 1e-7);

    [Theory]
    [InlineData("2D 2+1 coulomb 2", 1, 4)]
    [InlineData("2D 3 gaussian -2 0.7", 3, 3)]
    [InlineData("1D 2+2 contact 3", 0, 6)]
    public void SquaredRadii_AreTheSlopeOfTheEnergyInTheTrapsFrequency(string text, int turns, int cut)
    {
        const double Change = 1e-2;
        FermionSystem system = TestSystem.Parse(text);
        double At(double ω) => ω * Lowest(system with { Forces = [system.Forces[0].InTrapStifferBy(ω)] }, turns, cut).Energy;

        Assert.Equal((At(1 + Change) - At(1 - Change)) / (2 * Change), Lowest(system, turns, cut).SquaredRadii, 3e-4);
    }

    [Fact]
    public void OneSpeciesOnALine_HasTheLevelOfTheTrueForce()
    {
        new ExactDiagonalisation(3, new(4, 0.7)).TrySolve(0.1, Effort.Quick, out ExactEnsemble? plain, out _);

        BlockLevel level = Lowest(TestSystem.Parse("1D 3 gaussian 4 0.7"), turns: 1, cut: 24);

        Assert.Equal(plain!.Levels[0], level.Energy, 1e-5);
        Assert.Equal(3 * plain.MeanSquaredRadius, level.SquaredRadii, 3e-4);
    }

    private static BlockLevel Lowest(FermionSystem system, int turns, int cut) => new BlockSolver(CancellationToken.None).Levels(
        new(system.Dimensions, system.Fermions, 2 * system.Species[0] - system.Fermions, turns), cut, levels: 1,
        new(system.Dimensions, system.Forces))[0];
}
