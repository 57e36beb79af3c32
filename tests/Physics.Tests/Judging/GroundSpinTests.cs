using OrleansThermostat.Physics.Judging;
using OrleansThermostat.Physics.Statistics;
using OrleansThermostat.Physics.Systems;
using OrleansThermostat.Physics.Thermostats;

namespace OrleansThermostat.Physics.Tests.Judging;

/// <summary>Totals at T = 0, from made-up energies of the sectors of eight or nine electrons, which no solver reaches.</summary>
public sealed class GroundSpinTests
{
    private const double Error = 0.002;

    // 4 + 4 and 5 + 3 fill the same shells, and 6 + 2 lifts an electron.
    [Theory]
    [InlineData(new[] { 45.0, 45.1, 45.4 }, 0, 0.0)]
    [InlineData(new[] { 45.0, 45.01, 45.4 }, 0, 1.0)]
    [InlineData(new[] { 45.1, 45.0, 45.4 }, 0, 1.0)]
    [InlineData(new[] { 45.0, 45.045, 45.4 }, 0, null)]
    [InlineData(new[] { 45.0, 45.0, 45.01 }, 0, null)]
    [InlineData(new[] { 45.1, 45.0 }, 0, null)]
    [InlineData(new[] { 45.0, 45.1, 45.4 }, -0.2, 1.0)]
    public void Spin_IsTheHighestThatTiesWithTheLowestEnergy_OrUndecided(double[] energies, double zeemanEnergy, double? spin) =>
        Assert.Equal(spin, Totals(zeemanEnergy, (8, energies)).Single().Spin);

    [Theory]
    [InlineData(new[] { 45.1, 45.0 }, true)]
    [InlineData(new[] { 45.0, 45.05 }, true)]
    [InlineData(new[] { 45.0, 45.1 }, false)]
    [InlineData(new[] { 45.4, 45.3, 45.2, 45.1, 45.0 }, false)]
    public void SectorsCut_IsWarnedOf_WhereTheLastMayBeTheLowestAndAnotherExists(double[] energies, bool isCut) =>
        Assert.Equal(isCut, Totals(0, (8, energies)).Single().Warnings.Any(warning => warning.Kind == WarningKind.SectorsCut));

    // The two lowest sectors of 8 lie closer than their errors, which must not blur them.
    [Fact]
    public void Differences_HaveTheErrorsOfTheLowestSectors()
    {
        SpinTotal total = Totals(0, (7, [35.8, 36.1]), (8, [45.0005, 45.0, 45.4]), (9, [55.7, 55.6, 56.0]))[1];

        Assert.Equal(new Estimate(45, Error), total.Energy.Measured!.Value, Close);
        Assert.Equal(new Estimate(55.6 - 2 * 45 + 35.8, Math.Sqrt(6) * Error), total.AdditionEnergy!.Value.Measured!.Value, Close);
    }

    private static bool Close(Estimate first, Estimate second) =>
        Math.Abs(first.Mean - second.Mean) < 1e-9 && Math.Abs(first.Error!.Value - second.Error!.Value) < 1e-6;

    private static SpinTotal[] Totals(double zeemanEnergy, params (int Fermions, double[] Energies)[] numbers) =>
    [
        .. new SpinSum(
            [.. numbers.SelectMany(number => SpinSectors.Of(number.Fermions).Zip(number.Energies, Measured))],
            new(Key: 0, zeemanEnergy)).Totals(),
    ];

    private static Verdict Measured(int[] species, double energy)
    {
        FermionSystem system = TestSystem.Parse("2D 1 coulomb 2") with { Species = species };
        Verdict bare = Judge.Point(new() { Method = Method.Correlated, Temperature = 0, System = system }, averages: null);
        Comparison With(Comparison result) => result with { Values = [result.Values[0] with { Measured = new Estimate(energy, Error) }] };
        return bare with { Comparisons = [With(bare.Find("energy")!), With(bare.Find("free_energy")!)] };
    }
}
