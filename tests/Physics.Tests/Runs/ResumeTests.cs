using System.Numerics;
using OrleansThermostat.Physics.Dynamics;
using OrleansThermostat.Physics.Integration;
using OrleansThermostat.Physics.Runs;
using OrleansThermostat.Physics.Tests.Dynamics;
using OrleansThermostat.Physics.Thermostats;
using OrleansThermostat.Physics.Vectors;

namespace OrleansThermostat.Physics.Tests.Runs;

public sealed class ResumeTests
{
    public static TheoryData<string> Methods => [.. Method.All.Where(method => !method.IsCorrelated).Select(method => method.Name)];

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

    [Theory]
    [MemberData(nameof(Methods))]
    public void Run_StoppedByAnotherThread_HasTheSameBits(string method)
    {
        RunSettings settings = Settings(method);
        double length = settings.Method.LengthUnit == LengthUnit.Cycles ? 80 : 2000;
        Simulation straight = new(settings), stopped = new(settings);
        straight.AdvanceTo(length);

        for (bool reached = false; !reached; stopped = Simulation.Restore(settings, stopped.Save()))
        {
            using var stop = new CancellationTokenSource(millisecondsDelay: 2);
            reached = stopped.AdvanceTo(length, stop.Token);
        }

        Assert.Equal(straight.Save(), stopped.Save());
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

    private static RunSettings Settings(string method) => new() { Method = Method.Named(method), Temperature = 0.8, BurnIn = 1 };

    // Integrates to time 1. Every few steps it stops, and goes on with a new integrator read from the old one's bytes.
    private static byte[] Stepwise(RunSettings settings, int everySteps)
    {
        byte[] saved = Bytes(new Probe(settings).Integrator);
        for (Progress progress = Progress.Stopped; progress == Progress.Stopped;)
        {
            using var flow = new StoppingFlow(new EquationsOfMotion(settings.Dynamics), everySteps);
            var integrator = new Integrator(flow, settings.Dynamics.Numerics.Tolerance);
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
