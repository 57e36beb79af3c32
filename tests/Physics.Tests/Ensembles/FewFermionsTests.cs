using System.Collections.Concurrent;
using System.Text.Json;
using OrleansThermostat.Physics.Ensembles;
using OrleansThermostat.Physics.Ensembles.Blocks;
using OrleansThermostat.Physics.Ensembles.FewBody;
using OrleansThermostat.Physics.Ensembles.TwoBody;
using OrleansThermostat.Physics.Systems;

namespace OrleansThermostat.Physics.Tests.Ensembles;

/// <summary>The larger systems, and all with the full budget, are in the validation tier.</summary>
public sealed class FewFermionsTests
{
    private static readonly Budget Short = new(ToRefine: 0.5, ToReach: 4);

    private static readonly FieldCase[] ThreeElectrons =
        [.. FieldCase.All.Concat(FieldCase.Few).Where(entry => entry is { Bare: { Fermions: 3, IsFree: false }, Temperature: < 1 })];

    public static TheoryData<int> Cases => [.. Enumerable.Range(0, ThreeElectrons.Length)];

    [Theory, Trait("Stage", "2")]
    [MemberData(nameof(Cases))]
    public void ThreeElectrons_HaveTheValuesOfJacobiCoordinates(int index)
    {
        FieldCase entry = ThreeElectrons[index];

        FewEnsemble found = Solve(entry.Bare, entry.Field, entry.Temperature);

        Assert.Equal(entry.Energy, entry.Stiffening * found.Find(Average.Energy)!.Value, entry.Accuracy + 0.003);
        Assert.Equal(entry.FreeEnergy, entry.Stiffening * found.Find(Average.FreeEnergy)!.Value, entry.Accuracy + 0.003);
        Assert.Equal(entry.Magnetisation, found.Find(Average.Magnetisation)!.Value, entry.Accuracy + 0.003);
    }

    [Theory]
    [InlineData("2D 1+1 coulomb 1", 0, 0.3)]
    [InlineData("2D 1+1 coulomb 2", -3, 0.1)]
    [InlineData("2D 2 gaussian -3 0.5 coulomb 1", 1, 0.2)]
    [InlineData("1D 1+1 contact -2", 0, 0.5)]
    public void TwoFermions_ObeyTheTwoBodyEquation(string text, double field, double temperature)
    {
        FermionSystem system = TestSystem.Parse(text).InField(field);
        new TwoFermions(system).TrySolve(temperature / system.Stiffening, out TwoFermionEnsemble? pair, out _);
        PairAverages expected = pair!.Averages;

        FewEnsemble found = Solve(TestSystem.Parse(text), field, temperature, Budget.Thorough);

        Assert.Equal(expected.Energy, found.Values[Average.Energy].Value, 1e-6);
        Assert.Equal(expected.FreeEnergy, found.Values[Average.FreeEnergy].Value, 1e-6);
        Assert.Equal(expected.AngularMomentum, found.Values[Average.AngularMomentum].Value, 1e-6);
        Assert.Equal(expected.MeanSquaredRadius, found.Values[Average.MeanSquaredRadius].Value, 1e-6);
        Assert.Equal(pair.Spectrum, found.Spectrum, (first, second) => Math.Abs(first.Energy - second.Energy) < 1e-6);
    }

    // No force at all would take the closed forms, and test nothing.
    [Theory]
    [InlineData("2D 2+1 coulomb 1e-9", 0, 0.2)]
    [InlineData("2D 3 coulomb 1e-9", 2, 0.1)]
    [InlineData("2D 2+2 coulomb 1e-9", 0.5, 0.05)]
    [InlineData("1D 3+2 contact 1e-9", 0, 0.15)]
    public void AVanishingForce_GivesTheIdealGas(string text, double field, double temperature)
    {
        FermionSystem system = TestSystem.Parse(text).InField(field);
        (FreeGas gas, double scaled) = (new(system), temperature / system.Stiffening);

        FewEnsemble found = Solve(TestSystem.Parse(text), field, temperature, Budget.Thorough);

        Assert.Equal(gas.Energy(scaled), found.Values[Average.Energy].Value, 1e-6);
        Assert.Equal(gas.FreeEnergy(scaled), found.Values[Average.FreeEnergy].Value, 1e-6);
        Assert.Equal(gas.AngularMomentum(scaled), found.Values[Average.AngularMomentum].Value, 1e-6);
        Assert.Equal(gas.HeatCapacity(scaled), found.Values[Average.HeatCapacity].Value, 1e-4);
    }

    // The first two are from a plain diagonalisation. An infinite repulsion keeps unlike fermions apart as Pauli's principle would.
    [Theory]
    [InlineData("1D 2+1 contact 1.14", 3.0485, 0.002)]
    [InlineData("1D 2+2 contact 3", 5.985, 0.005)]
    [InlineData("1D 2+1 contact 1e6", 4.5, 1e-4)]
    [InlineData("2D 2+1 coulomb 1.8898", 7.9715, 0.0003)]
    [InlineData("2D 2+2 coulomb 2", 13.6035, 0.001)]
    public void GroundState_HasItsKnownEnergy(string text, double energy, double tolerance) =>
        Assert.Equal(energy, Solve(TestSystem.Parse(text), field: 0, temperature: 0).Values[Average.Energy].Value, tolerance);

    // In its first bases the lowest level of a block can seem converged, and lie far too high. Brute force takes no block on trust.
    [Theory]
    [InlineData("2D 2+1 coulomb 8")]
    [InlineData("2D 2+1 coulomb 20")]
    public void Spectrum_UnderAStrongForce_MissesNoBlock(string text)
    {
        FermionSystem system = TestSystem.Parse(text);
        var force = new EffectiveForce(system.Dimensions, system.Forces);
        IEnumerable<double> lowestOfEachBlock =
            from twiceSpin in (int[])[1, 3]
            from turns in Enumerable.Range(-6, 13)
            let block = new Block(system.Dimensions, system.Fermions, twiceSpin, Math.Abs(turns))
            select new BlockSolver(CancellationToken.None).Levels(block, cut: 10, levels: 1, force)[0].Energy;

        IEnumerable<Level> found = Solve(system, field: 0, temperature: 0).Spectrum.Where(level => level.CentreQuanta == 0);

        Assert.Equal(lowestOfEachBlock.Order().Take(5), found.Select(level => level.Energy).Take(5), (a, b) => Math.Abs(a - b) < 1e-3);
    }

    // All three spin states of 2 + 1 then have each level of the polarised gas.
    [Fact]
    public void HugeRepulsion_GivesThePolarisedGas()
    {
        var polarised = new FreeGas(TestSystem.Parse("1D 3"));

        FewEnsemble found = Solve(TestSystem.Parse("1D 2+1 contact 1e6"), field: 0, temperature: 0.4);

        Assert.Equal(polarised.Energy(0.4), found.Values[Average.Energy].Value, 1e-3);
        Assert.Equal(polarised.FreeEnergy(0.4) - 0.4 * Math.Log(3), found.Values[Average.FreeEnergy].Value, 1e-3);
    }

    [Fact]
    public void Spectrum_ObeysKohnsTheorem_AndAMultipletHasOneEnergyInAllSectors()
    {
        const double Field = 3;
        FermionSystem[] sectors = [.. SpinSectors.Of(3).Select(species => TestSystem.Parse("2D 3 coulomb 2") with { Species = species })];
        double stiffening = double.Hypot(1, Field / 2);

        FewAnswer[] answers = new FewFermions(threads: 1).Solve([.. sectors.Select(sector => (sector.InField(Field), 0.0))], Short);

        (IReadOnlyList<Level> even, IReadOnlyList<Level> polarised) = (answers[0].Ensemble!.Spectrum, answers[1].Ensemble!.Spectrum);
        Level copy = polarised.First(level => level.CentreQuanta == 1);
        Assert.Equal(stiffening - Field / 2, stiffening * (copy.Energy - polarised[0].Energy), 1e-12);
        Assert.Equal((1.5, polarised[0].AngularMomentum + 1), (copy.Spin, copy.AngularMomentum));
        Assert.Equal(polarised.TakeWhile(level => level.Energy <= even[^1].Energy), even.Where(level => level.Spin == 1.5));
        Assert.Equal([0.5, 1.5], even.Select(level => level.Spin).Distinct().Order());
    }

    [Theory]
    [InlineData("2D 2+1 coulomb 2")]
    [InlineData("2D 3 gaussian 4 0.8")]
    public void ScanOfTheField_HasTheValuesOfSingleFields_AndItsMagnetisationIsTheSlopeOfF(string text)
    {
        const double Temperature = 0.05, Step = 1e-4;
        FermionSystem bare = TestSystem.Parse(text);
        double[] fields = [.. from middle in (double[])[0.7, 1.9, 3.1] from side in (int[])[-1, 0, 1] select middle + side * Step];
        FermionSystem[] systems = Array.ConvertAll(fields, bare.InField);

        FewAnswer[] scan = new FewFermions(threads: 2).Solve([.. systems.Select(one => (one, Temperature / one.Stiffening))], Short);

        double FreeEnergy(int at) => systems[at].Stiffening * scan[at].Ensemble!.Values[Average.FreeEnergy].Value;
        foreach (int middle in (int[])[1, 4, 7])
        {
            (FewEnsemble scanned, FewEnsemble single) = (scan[middle].Ensemble!, Solve(bare, fields[middle], Temperature));
            Assert.Equal((FreeEnergy(middle - 1) - FreeEnergy(middle + 1)) / (2 * Step), scanned.Values[Average.Magnetisation].Value, 2e-5);
            Assert.All(single.Values, result =>
                Assert.Equal(result.Value.Value, scanned.Values[result.Key].Value, result.Value.Error + scanned.Values[result.Key].Error));
        }
    }

    [Fact]
    public void Results_DependNeitherOnTheThreadsNorOnWhatWasAtHand()
    {
        FermionSystem system = TestSystem.Parse("2D 2+1 coulomb 1").InField(1);
        var solved = new ConcurrentDictionary<string, BlockLevel[]>();
        new FewFermions(threads: 1, solved).Solve([(system, 0.2)], Short);
        string Bits(FewFermions solver) => JsonSerializer.Serialize(solver.Solve([(system, 0.05)], Short)[0].Ensemble!.Values);

        string afterAnother = Bits(new(threads: 1, solved));
        int blocks = solved.Count;

        Assert.Equal(Bits(new(threads: 4)), afterAnother);
        Assert.Equal((afterAnother, blocks), (Bits(new(threads: 1, solved)), solved.Count));
    }

    // Three electrons turn from L = 1 to L = 2 on the way. Where the two lie within their errors, L_z has no value at T = 0.
    [Fact]
    public void AtACrossingOfLevels_OnlyTheEnergyIsGiven()
    {
        FermionSystem bare = TestSystem.Parse("2D 2+1 coulomb 2");
        FewAnswer At(double field) => new FewFermions(threads: 1).Solve([(bare.InField(field), 0)], Budget.Quick(0.2))[0];
        (double below, double above) = (0.6, 1.1);
        FewAnswer answer = At(above);
        for (int halving = 0; halving < 20 && answer.Ensemble!.Find(Average.AngularMomentum) is not null; halving++)
        {
            double middle = (below + above) / 2;
            answer = At(middle);
            (below, above) = answer.Ensemble!.Values[Average.AngularMomentum].Value < 1.5 ? (middle, above) : (below, middle);
        }

        Assert.Matches("too much open of: .*angular momentum, magnetisation", answer.WhyNot);
        Assert.NotNull(answer.Ensemble!.Find(Average.Energy));
    }

    [Theory]
    [InlineData("2D 3+3 coulomb 1", 0, 2, "The gas is too hot")]
    [InlineData("2D 2+2 coulomb 1", 0, 0.45, "or the gas too hot")]
    [InlineData("2D 2+2 coulomb 30", 0, 0, "The force is too strong")]
    [InlineData("2D 6 coulomb 4", 12, 0, "The field is too strong")]
    [InlineData("1D 2+1 gaussian -1e12 1", 0, 0, "The force is too strong for the two-body equation")]
    public void BeyondItsReach_ThereIsNoValueButAReason(string text, double field, double temperature, string reason)
    {
        FewAnswer answer = new FewFermions(threads: 1).Solve([(TestSystem.Parse(text).InField(field), temperature)], new(0.1, 0.3))[0];

        Assert.Null(answer.Ensemble);
        Assert.Contains(reason, answer.WhyNot);
    }

    private static FewEnsemble Solve(FermionSystem bare, double field, double temperature, Budget? budget = null)
    {
        FermionSystem system = bare.InField(field);
        FewAnswer answer = new FewFermions(threads: 2).Solve([(system, temperature / system.Stiffening)], budget ?? Short)[0];
        Assert.True(answer.Ensemble is not null, answer.WhyNot);
        return answer.Ensemble;
    }
}
