using OrleansThermostat.Physics.Ensembles;
using OrleansThermostat.Physics.Systems;

namespace OrleansThermostat.Physics.Tests.Ensembles;

public sealed class DiluteSpeciesTests
{
    /// <summary>Each gas is just hot enough for the cycles, where their terms cancel most.</summary>
    [Theory]
    [InlineData(1, 0.5, 1.6)]
    [InlineData(3, -2, 2.2)]
    [InlineData(24, 0.01, 9.4)]
    [InlineData(24, 12, 1.2)]
    public void SumOverCycles_IsTheSumOverStates(int count, double field, double temperature)
    {
        Trap trap = new Trap(Dimensions: 2).InField(field);
        (DiluteSpeciesInField cycles, SpeciesInField states) = (new(trap, count, temperature), new(trap, count, temperature));

        Assert.True(DiluteSpeciesInField.Suits(trap, count, temperature));
        Assert.False(DiluteSpeciesInField.Suits(trap, count, 0.7 * temperature));
        Assert.Equal(1, cycles.Energy / states.Energy, 1e-9);
        Assert.Equal(1, cycles.AngularMomentum / states.AngularMomentum, 1e-9);
        Assert.Equal(1, cycles.HeatCapacity / states.HeatCapacity, 1e-7);
        Assert.All(Enumerable.Range(0, states.Shells), shell => Assert.Equal(states.Occupation(shell), cycles.Occupation(shell), 1e-11));
        Assert.All((double[])[0, 1, 3, 8], radius => Assert.Equal(states.Density(radius), cycles.Density(radius), 1e-11));
    }
}
