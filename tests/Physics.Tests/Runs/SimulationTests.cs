using OrleansThermostat.Physics.Dynamics;
using OrleansThermostat.Physics.Ensembles;
using OrleansThermostat.Physics.Packets;
using OrleansThermostat.Physics.Runs;
using OrleansThermostat.Physics.Statistics;
using OrleansThermostat.Physics.Thermostats;

namespace OrleansThermostat.Physics.Tests.Runs;

public sealed class SimulationTests
{
    private static readonly RunSettings Paper = new() { Method = Method.Thermometer, Temperature = 1.25 };

    [Theory]
    [InlineData(1, 0.625)]
    [InlineData(4, 1.25)]
    [InlineData(16, 100)]
    public void Start_HasTheEnergyOfOneAndAHalfTimesTheTemperature(int fermions, double temperature)
    {
        Moment start = new Simulation(Paper with { Fermions = fermions, Temperature = temperature }).Record().Trace.Series[0];
        Assert.Equal(1, start.FermionExcitation / new IdealGas(fermions).Excitation(1.5 * temperature), 1e-6);
        Assert.InRange(start.ThermometerExcitation, 0, 0.25);
    }

    [Theory]
    [InlineData("thermometer", 0.2)]
    [InlineData("collapse", 1)]
    public void Run_StartsForEverySizeAtTheLimitsOfTemperature(string method, double length)
    {
        foreach (int fermions in Enumerable.Range(1, RunSettings.MaxFermions))
        {
            RunSettings settings =
                Paper with { Method = Method.Named(method), Fermions = fermions, Temperature = RunSettings.MinTemperature };
            Assert.Equal(fermions, new Simulation(settings).Record().Trace.Initial.Occupations.Sum(), 1e-4);

            var hot = new Simulation(settings with { Temperature = RunSettings.MaxTemperature });
            hot.AdvanceTo(length);
            Assert.Equal(fermions, hot.Record().Trace.Final.Occupations.Sum(), 1e-4);
        }
    }

    [Fact, Trait("Stage", "2")]
    public void Thermostat_HoldsTheThermometerAtTheTarget()
    {
        RunSettings settings = Paper with { Temperature = 2.5, BurnIn = 100 };
        RunRecord[] replicas = [.. Enumerable.Range(1, 4).Select(seed => Run(settings with { Seed = (ulong)seed }, 300).Record())];
        Assert.Equal(2.5, Reduction.Of(settings, replicas)!.ThermometerTemperature!.Value.Mean, 0.25);
    }

    [Theory]
    [InlineData("thermometer", 0, 10, 73)]
    [InlineData("thermometer", 10, 20, 73)]
    [InlineData("none", 0, 0.5, 3)]
    [InlineData("collapse", null, 80, 30)]
    public void Averages_LeaveOutTheBurnIn(string method, int? burnIn, double length, int samples)
    {
        Simulation run = Run(Paper with { Method = Method.Named(method), BurnIn = burnIn }, length);
        Assert.Equal((length, samples), (run.Length, run.Record().Sums.Count));
    }

    [Theory, Trait("Stage", "2")]
    [InlineData("thermometer", "1D 4 gaussian 3e4 0.01", 10)]
    [InlineData("collapse", "1D 4 gaussian 3e4 0.01", 200)]
    [InlineData("correlated", "2D 2+1 coulomb 1 gaussian 1 1", 300)]
    [InlineData("correlated", "1D 2+2 contact 3", 100)]
    public void Steps_AllocateNothing(string method, string system, double length)
    {
        Simulation run = Run(Paper with { Method = Method.Named(method), System = TestSystem.Parse(system) }, length);
        long Allocated(double until)
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            run.AdvanceTo(until);
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        // Each call allocates one snapshot, whatever its length. A cooling path also grows once, for its longest case.
        long shortCall = Allocated(length + 1);
        Assert.InRange(Allocated(10 * length), 0, shortCall + (method == "correlated" ? 10_000 : 0));
    }

    [Theory]
    [InlineData(1e300, 1e-6, "GaussianForce.Strength")]
    [InlineData(3e4, 1e-40, "Numerics.Tolerance")]
    public void Run_ThatCannotGoOn_SaysWhereAndWhatToChange(double strength, double tolerance, string key)
    {
        var run = new Simulation(Paper with { Interaction = new PairForce(strength, 0.01), Numerics = new(tolerance, 1e-4, 1e-4) });
        string message = Assert.Throws<RunFailedException>(() => run.AdvanceTo(100)).Message;
        Assert.Contains("after 0 cycles", message);
        Assert.Contains(key, message);
    }

    [Fact]
    public void MetropolisTest_KeepsASelfBoundGasFromOverheating()
    {
        RunSettings settings = Paper with { Method = Method.Collapse, Temperature = 0.5, System = TestSystem.Parse("1D 1+1 contact -4") };
        Averages Sampled(bool metropolis) => Ensembles.Sampled.Run(settings with { Metropolis = metropolis }, replicas: 4, 2000).Averages;
        Averages tested = Sampled(true), untested = Sampled(false);

        Assert.InRange(tested.Convergence.Acceptance!.Value, 0.05, 0.95);
        Assert.Null(untested.Convergence.Acceptance);
        Assert.True(untested.Energy.Mean > tested.Energy.Mean + 10 * tested.Energy.Error);
    }

    [Theory]
    [InlineData("thermometer", "2D 4", "one species in one dimension")]
    [InlineData("collapse", "1D 2 coulomb 1", "System.Dimensions to 2 or 3")]
    [InlineData("collapse", "2D 1+1 contact 1", "System.Dimensions to 1")]
    [InlineData("collapse", "4D 1", "1, 2 or 3")]
    [InlineData("collapse", "2D 1+1+1+1+1", "1 to 4 species")]
    [InlineData("collapse", "2D 20+20+20", "48 in all")]
    public void System_ThatMakesNoSense_IsRefusedWithTheRemedy(string method, string system, string remedy) =>
        Assert.Contains(
            remedy, Assert.Single((Paper with { Method = Method.Named(method), System = TestSystem.Parse(system) }).Problems()));

    [Fact]
    public void Start_OfEqualPackets_IsRefused()
    {
        Packet packet = Packet.At(1, 0, 1);
        Assert.Throws<RunFailedException>(() => new Simulation(Paper with { Fermions = 2, StartFermions = [packet, packet] }));
    }

    [Fact]
    public void Settings_OutsideTheirRanges_AreAllNamed()
    {
        RunSettings settings =
            Paper with { Fermions = 25, Temperature = double.NaN, Interaction = new PairForce(1, 0), StartFermions = [default] };
        string message = Assert.Throws<ArgumentException>(() => new Simulation(settings)).Message;
        Assert.All(["Fermions must", "Temperature", "Range", "StartFermions"], name => Assert.Contains(name, message));
    }

    private static Simulation Run(RunSettings settings, double length)
    {
        var run = new Simulation(settings);
        Assert.True(run.AdvanceTo(length));
        return run;
    }
}
