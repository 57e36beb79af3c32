using OrleansThermostat.Physics.Ensembles;
using OrleansThermostat.Physics.Judging;
using OrleansThermostat.Physics.Runs;
using OrleansThermostat.Physics.Systems;
using OrleansThermostat.Physics.Thermostats;

namespace OrleansThermostat.Physics.Tests.Ensembles;

/// <summary>What the references know of a magnetic field and of the free energy.</summary>
public sealed class FieldReferenceTests
{
    [Fact]
    public void IdealGasesAndPairs_MatchTheExactValues()
    {
        FieldCase[] cases = [.. FieldCase.All.Where(entry => entry.Bare.IsFree || entry.Bare.Fermions == 2)];

        IReadOnlyList<IReadOnlyList<Verdict>> verdicts =
            Judge.Curves([.. cases.Select(entry => new[] { Unsampled(entry.Settings(Method.Collapse)) })]);

        Assert.All(cases, (entry, index) =>
        {
            double Value(string name) => verdicts[index][0].Find(name)?.Values[0].Reference ?? 0;
            Assert.Equal(entry.Energy, entry.Stiffening * Value("energy"), 1e-4);
            Assert.Equal(entry.FreeEnergy, entry.Stiffening * Value("free_energy"), 1e-4);
            Assert.Equal(entry.AngularMomentum, Value("angular_momentum"), 1e-3);
            Assert.Equal(entry.Magnetisation, Value("magnetisation"), 1e-4);
        });
    }

    /// <summary>Taut's closed form for two electrons of one spin.</summary>
    [Fact]
    public void LowestLevel_OfTwoElectronsInAField_IsTheClosedForm()
    {
        FermionSystem system = TestSystem.Parse("2D 2 coulomb 1.936492").InField(-1.5);

        Reference reference = Judge.Point(new() { Method = Method.Collapse, System = system, Temperature = 0.1 }, null).Reference;

        Assert.Equal(4.25, system.Stiffening * reference.Levels[0], 1e-5);
    }

    [Theory]
    [InlineData(3, 0.05)]
    [InlineData(10, 0.4)]
    [InlineData(24, 1.5)]
    [InlineData(24, 8)]
    public void VanishingField_LeavesTheIdealGas(int fermions, double temperature)
    {
        FermionSystem system = TestSystem.Parse($"2D {fermions}+2");
        (FreeGas without, FreeGas within) = (new(system), new(system.InField(1e-7)));

        Assert.Equal(without.Energy(temperature), within.Energy(temperature), 1e-6);
        Assert.Equal(without.FreeEnergy(temperature), within.FreeEnergy(temperature), 1e-6);
        Assert.Equal(without.HeatCapacity(temperature), within.HeatCapacity(temperature), 1e-3);
        Assert.Equal(without.Occupations(temperature, 30), within.Occupations(temperature, 30), (a, b) => Math.Abs(a - b) < 1e-7);
        Assert.Equal(without.Density(temperature, [0, 1, 4]), within.Density(temperature, [0, 1, 4]), (a, b) => Math.Abs(a - b) < 1e-6);
    }

    /// <summary>E = ∂(F/T)/∂(1/T).</summary>
    [Theory, Trait("Stage", "2")]
    [InlineData("1D 24", 0, 60)]
    [InlineData("3D 24+5", 0, 0.3)]
    [InlineData("3D 24+5", 0, 6)]
    [InlineData("2D 24", 8, 0.02)]
    [InlineData("2D 24", -3, 5)]
    [InlineData("1D 3 gaussian 3 0.7", 0, 1)]
    [InlineData("3D 1+1 coulomb 2", 0, 0.7)]
    [InlineData("1D 1+1 contact -2", 0, 0.7)]
    public void FreeEnergy_HasTheEnergyForItsSlope(string system, double field, double temperature)
    {
        var settings =
            new RunSettings { Method = Method.Collapse, System = TestSystem.Parse(system).InField(field), Temperature = temperature };
        double[] around = [temperature / 1.001, temperature, temperature / 0.999];

        IReadOnlyList<Verdict> curve = Judge.Curves([[.. around.Select(t => Unsampled(settings with { Temperature = t }))]])[0];

        double Action(int at) => curve[at].Find("free_energy")!.Values[0].Reference!.Value / around[at];
        Assert.Equal(1, (Action(0) - Action(2)) * temperature / 0.002 / curve[1].Energy.Reference!.Value, 1e-4);
    }

    [Fact]
    public void FreeEnergy_OfAWeakForce_IsTheSameByDiagonalisationAndByTheTwoBodyEquation()
    {
        double? Of(string system) =>
            Judge.Point(new() { Method = Method.Collapse, System = TestSystem.Parse(system), Temperature = 1.5 }, null)
            .Find("free_energy")!.Values[0].Exact;

        Assert.Equal(Of("1D 2 gaussian 1 0.7 gaussian 1 0.7")!.Value, Of("1D 2 gaussian 2 0.7")!.Value, 1e-3);
    }

    private static (RunSettings, Physics.Statistics.Averages?) Unsampled(RunSettings settings) => (settings, null);
}
