using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using OrleansThermostat.Physics.Judging;
using OrleansThermostat.Physics.Statistics;
using OrleansThermostat.Physics.Systems;
using OrleansThermostat.Physics.Thermostats;

namespace OrleansThermostat.Physics.Tests.Judging;

public sealed class SpinSumTests
{
    private const double Temperature = 0.4;

    private static readonly Verdict[] Sectors =
    [
        .. from fermions in Enumerable.Range(1, 3)
           from down in Enumerable.Range(0, fermions / 2 + 1)
           let system = new FermionSystem { Species = down == 0 ? [fermions] : [fermions - down, down] }
           select Judge.Point(new() { Method = Method.Collapse, System = system, Temperature = Temperature }, null),
    ];

    [Theory]
    [InlineData(0)]
    [InlineData(-0.7)]
    public void Totals_OfTheIdealGas_AreTheSumsOverAllSpinOrbitals(double zeeman)
    {
        (double Level, double Spin)[] states =
            [.. from n in Enumerable.Range(0, 14) from spin in new[] { -0.5, 0.5 } select (n + 0.5, spin)];
        IEnumerable<(double Energy, double Spin)> Fillings(int count, int from) => count == 0
            ? [(0, 0)]
            : Enumerable.Range(from, states.Length - from).SelectMany(at => Fillings(count - 1, at + 1)
                .Select(rest => (rest.Energy + states[at].Level + zeeman * states[at].Spin, rest.Spin + states[at].Spin)));
        double Sum(int count, Func<double, double, double> value) =>
            Fillings(count, 0).Sum(state => value(state.Energy, state.Spin) * Math.Exp(-state.Energy / Temperature));
        double Free(int count) => -Temperature * Math.Log(Sum(count, (_, _) => 1));

        SpinTotal total = Judge.Totals(Sectors, zeeman)[1];

        double energy = Sum(2, (value, _) => value) / Sum(2, (_, _) => 1);
        Assert.Equal(energy, total.Energy.Exact!.Value, 1e-9);
        Assert.Equal((energy - Free(2)) / Temperature, total.Entropy.Exact!.Value, 1e-9);
        Assert.Equal(Sum(2, (_, spin) => Math.Abs(spin)) / Sum(2, (_, _) => 1), total.Sectors[1].Probability.Exact!.Value, 1e-9);
        Assert.Equal(Free(2) - Free(1), total.ChemicalPotential!.Value.Exact!.Value, 1e-9);
        Assert.Equal(Free(3) - 2 * Free(2) + Free(1), total.AdditionEnergy!.Value.Exact!.Value, 1e-9);
        Assert.Equal(Free(1), Judge.Totals(Sectors, zeeman)[0].ChemicalPotential!.Value.Exact!.Value, 1e-9);
        Assert.Null(Judge.Totals(Sectors, zeeman)[2].AdditionEnergy);
    }

    [Theory]
    [InlineData(0.8, 0)]
    [InlineData(0.8, -0.6)]
    [InlineData(-1.5, 0.4)]
    public void Magnetisation_IsTheSlopeOfTheFreeEnergy_WithTheShareOfTheSpins(double cyclotron, double zeemanPerCyclotron)
    {
        const double Step = 1e-4;
        (SpinTotal Total, double Unit) At(double field)
        {
            double unit = double.Hypot(1, field / 2);
            IEnumerable<Verdict> sectors =
                from species in SpinSectors.Of(3)
                let system = new FermionSystem { Dimensions = 2, Species = species }.InField(field)
                select Judge.Point(new() { Method = Method.Collapse, System = system, Temperature = Temperature / unit }, null);
            return (Judge.Totals(sectors, zeemanPerCyclotron * field / unit)[0], unit);
        }

        double Free(double field) => At(field) is var (total, unit) ? unit * total.FreeEnergy.Exact!.Value : 0;

        double slope = (Free(cyclotron + Step) - Free(cyclotron - Step)) / (2 * Step);
        Assert.Equal(-slope, At(cyclotron).Total.Magnetisation!.Value.Exact!.Value, 1e-6);
        Assert.Null(At(0).Total.Magnetisation);
    }

    [Fact]
    public void Errors_AreTheScatterThatCorrelatedNoiseInEachSectorCauses()
    {
        var random = new Random(1);
        SpinTotal[] totals =
        [
            .. Enumerable.Range(0, 2_000).Select(_ => Judge.Totals(
                Array.ConvertAll(Sectors, sector => Measured(sector, Normal.Sample(random, 0, 1), Normal.Sample(random, 0, 1))), 0.3)[1]),
        ];

        Func<SpinTotal, Quantity>[] results =
            [it => it.Energy, it => it.Entropy, it => it.Sectors[1].Probability, it => it.AdditionEnergy!.Value];
        Assert.All(results, result =>
        {
            double scatter = totals.Select(total => result(total).Measured!.Value.Mean).StandardDeviation();
            Assert.Equal(1, scatter / result(totals[0]).Measured!.Value.Error!.Value, 0.06);
        });
    }

    [Fact]
    public void Warnings_AreThoseOfTheSectorsThatMatter_AndOfAnImpossibleOrder()
    {
        Verdict Warned(Verdict sector) => sector with { Warnings = [new(WarningKind.NotConverged, "Short.")] };
        string[] Messages(double shiftOfPolarised) =>
        [
            .. Judge.Totals([Warned(Measured(Sectors[1], shiftOfPolarised, 0)), Measured(Sectors[2], 0, 0)])[0].Warnings
                .Select(warning => warning.Kind == WarningKind.SpinOrder ? "order" : warning.Message),
        ];

        Assert.Equal(["Sector 2: Short."], Messages(0));
        Assert.Empty(Messages(200));
        Assert.Equal(["Sector 2: Short.", "order"], Messages(-200));
    }

    [Fact]
    public void Differences_AreDoubtedWithTheNeighboursThatTheyRestOn()
    {
        Verdict[] sectors = Array.ConvertAll(Sectors, sector => Measured(sector, 0, 0));
        sectors[0] = sectors[0] with { Warnings = [new(WarningKind.NotConverged, "Short.")] };

        IReadOnlyList<SpinTotal> totals = Judge.Totals(sectors);

        Assert.Equal([true, false, false], totals.Select(total => total.Doubts("energy")));
        Assert.Equal([true, true, false], totals.Select(total => total.Doubts("chemical_potential")));
        Assert.True(totals[1].Doubts("addition_energy"));
        Assert.Equal(["N = 1: Sector 1: Short."], totals[1].Warnings.Select(warning => warning.Message));
    }

    [Fact]
    public void Sectors_ThatAreMissingOrRepeated_AreRefusedByName()
    {
        Assert.Contains("needs the sectors 1+1, 2, but has 2.", Assert.Throws<ArgumentException>(() => Judge.Totals(Sectors[..2])).Message);
        Assert.Contains("but has 1, 1.", Assert.Throws<ArgumentException>(() => Judge.Totals([Sectors[0], Sectors[0]])).Message);
    }

    [Fact]
    public void OneCall_RunsEverySector_AndFindsTheExactTotals()
    {
        var options = new ThermalOptions { Method = Method.Collapse, Replicas = 2, Length = 1_500 };

        IReadOnlyList<SpinTotal> totals = Thermal.Totals(new FermionSystem(), [2, 1], temperature: 1, zeemanEnergy: 0.3, options);

        Assert.Equal([1, 2], totals.Select(total => total.Fermions));
        Assert.Equal([0, 1], totals[1].Sectors.Select(sector => sector.Spin));
        Assert.All(
            [totals[1].Energy, totals[1].ChemicalPotential!.Value, totals[1].Sectors[1].Probability],
            result => Assert.Equal(result.Exact!.Value, result.Measured!.Value.Mean, 4 * result.Measured.Value.Error!.Value));
        Assert.Throws<ArgumentException>(() => Thermal.Totals(new(), [2], 1, options: new() { Method = Method.Thermometer }));
    }

    // F scatters by 0.01 x, and E by 0.02 x + 0.01 y.
    private static Verdict Measured(Verdict exact, double x, double y)
    {
        Comparison With(Comparison result, double shift, double error) =>
            result with { Values = [result.Values[0] with { Measured = new Estimate(result.Values[0].Ideal!.Value + shift, error) }] };
        return exact with
        {
            Comparisons =
            [
                With(exact.Find("energy")!, 0.02 * x + 0.01 * y, 0.01 * Math.Sqrt(5)), With(exact.Find("free_energy")!, 0.01 * x, 0.01),
                With(exact.Find("entropy")!, 0.01 * (x + y) / Temperature, 0.01 * Math.Sqrt(2) / Temperature),
            ],
        };
    }
}
