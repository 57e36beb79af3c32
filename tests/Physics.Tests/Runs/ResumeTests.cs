using System.Numerics;
using System.Runtime.Intrinsics;
using OrleansThermostat.Physics.Integration;
using OrleansThermostat.Physics.Runs;
using OrleansThermostat.Physics.Tests.Dynamics;
using OrleansThermostat.Physics.Thermostats;
using OrleansThermostat.Physics.Vectors;

namespace OrleansThermostat.Physics.Tests.Runs;

public sealed class ResumeTests
{
    public static TheoryData<string> Methods => [.. Method.All.Select(method => method.Name), "collapse dot", "none dot"];

    [Theory]
    [MemberData(nameof(Methods))]
    public void Run_LengthenedInPieces_HasTheSameBits(string method)
    {
        RunSettings settings = Settings(method);
        var straight = new Simulation(settings);
        straight.AdvanceTo(6);

        var pieces = new Simulation(settings);
        foreach (double length in new[] { 0.01, 0.5, 1, 2.345, 2, 6 })
        {
            Assert.True(pieces.AdvanceTo(length));
            pieces = Simulation.Restore(settings, pieces.Save());
        }

        Assert.Equal(straight.Save(), pieces.Save());
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void Run_StoppedBetweenAnyTwoSteps_HasTheSameBits(string method)
    {
        RunSettings settings = Settings(method);
        byte[] straight = Stepwise(settings, everySteps: int.MaxValue);
        Assert.Equal(straight, Stepwise(settings, everySteps: 1));
        Assert.Equal(straight, Stepwise(settings, everySteps: 4));
    }

    [Theory, Trait("Stage", "2")]
    [MemberData(nameof(Methods))]
    public void Run_StoppedByAnotherThread_HasTheSameBits(string method)
    {
        RunSettings settings = Settings(method);
        double length = method switch { "collapse" => 2000, "collapse dot" => 300, "correlated" => 30, _ => 80 };
        Simulation straight = new(settings), stopped = new(settings);
        straight.AdvanceTo(length);

        // Every other stop goes on in memory, as when threads are shared, and the others from a checkpoint.
        for ((bool reached, int stops) = (false, 0); !reached; stops++)
        {
            using var stop = new CancellationTokenSource(millisecondsDelay: 2);
            reached = stopped.AdvanceTo(length, stop.Token);
            stopped = stops % 2 == 0 ? stopped : Simulation.Restore(settings, stopped.Save());
        }

        Assert.Equal(straight.Save(), stopped.Save());
    }

    [Fact, Trait("Stage", "2")]
    public void Walk_WhoseStartOutlastsEveryTimeSlice_EndsWithTheSameBits()
    {
        RunSettings settings = new()
        {
            Method = Method.Correlated,
            Temperature = 1,
            BurnIn = 0,
            Walk = new() { Pairs = 1024 },
            System = TestSystem.Parse("2D 6+6 coulomb 2"),
        };
        Simulation straight = new(settings), sliced = new(settings);
        straight.AdvanceTo(1);

        // Each slice does something, and there are fewer pieces of work than this.
        for (int slices = 0; slices < 10_000 && sliced.Length < 1; slices++)
        {
            using var slice = new CancellationTokenSource(millisecondsDelay: 5);
            sliced.AdvanceTo(1, slice.Token);
        }

        Assert.Equal(straight.Save(), sliced.Save());
    }

    [Fact]
    public void Checkpoint_OfAnyLength_HasTheSameSize()
    {
        var run = new Simulation(Settings("collapse") with { Fermions = 1 });
        run.AdvanceTo(600);
        int size = run.Save().Length;
        run.AdvanceTo(50_000);

        Assert.Equal(size, run.Save().Length);
        IReadOnlyList<Moment> series = run.Record().Trace.Series;
        Assert.Equal(Enumerable.Range(0, 50_000 / 128 + 1).Select(row => 128.0 * row), series.Select(moment => moment.Length));
    }

    [Theory, Trait("Stage", "2")]
    [InlineData("none", "1D 12+12+12+12", 100, null)]
    [InlineData("collapse", "1D 24", 100, RunSettings.MaxLevels)]
    [InlineData("correlated", "1D 24+24", 12, null)]
    [InlineData("correlated", "3D 2+2+2+2", 5, 127)]
    public void Checkpoint_AtTheLimits_StaysBelowAMegabyte(string method, string system, double temperature, int? levels)
    {
        var run = new Simulation(new RunSettings
        {
            Method = Method.Named(method),
            Temperature = temperature,
            System = TestSystem.Parse(system),
            Levels = levels,
            BurnIn = 0,
        });
        run.AdvanceTo(method == "none" ? 71 : 513);

        Assert.InRange(run.Save().Length, 100_000, 1_000_000);
    }

    [Fact]
    public void Restore_RefusesDamagedForeignAndNewerCheckpoints()
    {
        RunSettings settings = Settings("thermometer");
        byte[] checkpoint = new Simulation(settings).Save();

        Assert.Throws<InvalidDataException>(() => Simulation.Restore(settings, checkpoint[..^1]));
        Assert.Throws<InvalidDataException>(() => Simulation.Restore(settings, []));
        Assert.Throws<InvalidDataException>(() => Simulation.Restore(settings with { Fermions = 5 }, checkpoint));
        checkpoint[0] = 99;
        Assert.Contains("format 99", Assert.Throws<NotSupportedException>(() => Simulation.Restore(settings, checkpoint)).Message);
    }

    private static RunSettings Settings(string method) => method.EndsWith("dot", StringComparison.Ordinal) || method == "correlated"
        ? new()
        {
            Method = Method.Named(method.Split(' ')[0]),
            Temperature = 0.3,
            System = TestSystem.Parse("2D 2+1 coulomb 3"),
            BurnIn = 1,
        }
        : new() { Method = Method.Named(method), Temperature = 0.8, BurnIn = 1 };

    // Integrates to time 1. Every few steps it stops, and goes on with a new integrator read from the old one's bytes.
    private static byte[] Stepwise(RunSettings settings, int everySteps)
    {
        byte[] saved = Bytes(new Probe(settings).Integrator);
        for (Progress progress = Progress.Stopped; progress == Progress.Stopped;)
        {
            using var flow = new StoppingFlow(new Probe(settings).Equations, everySteps);
            var integrator = new Integrator(flow, settings.WithDefaults().Numerics!.Tolerance);
            integrator.Read(new BinaryReader(new MemoryStream(saved)));
            progress = integrator.AdvanceTo(1, flow.Stop);
            Assert.True(everySteps == int.MaxValue || flow.Attempts <= everySteps);
            saved = Bytes(integrator);
        }

        return saved;
    }

    private static byte[] Bytes(Integrator integrator)
    {
        using var stream = new MemoryStream();
        integrator.Write(new BinaryWriter(stream));
        return stream.ToArray();
    }

    private sealed class StoppingFlow(IFlow inner, int attempts) : IFlow, IDisposable
    {
        private readonly CancellationTokenSource _stop = new();

        public int Attempts { get; private set; }

        public CancellationToken Stop => _stop.Token;

        public IReadOnlyList<Complex> FreeRates => inner.FreeRates;

        public IEnumerable<int> Columns => inner.Columns;

        public double LongestStep => inner.LongestStep;

        public Vector128<double> Integrands => inner.Integrands;

        public bool TryRate(ComplexRow state, ComplexRow rate) => inner.TryRate(state, rate);

        public double ErrorSize(ComplexRow state, ComplexRow error)
        {
            if (++Attempts == attempts)
            {
                _stop.Cancel();
            }

            return inner.ErrorSize(state, error);
        }

        public void Dispose() => _stop.Dispose();
    }
}
