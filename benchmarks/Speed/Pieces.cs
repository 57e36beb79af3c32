using BenchmarkDotNet.Attributes;
using OrleansThermostat.Physics.Dynamics;
using OrleansThermostat.Physics.Methods.Samplers;
using OrleansThermostat.Physics.Packets;
using OrleansThermostat.Physics.Runs;
using OrleansThermostat.Physics.Sampling;
using OrleansThermostat.Physics.Tests;
using OrleansThermostat.Physics.Thermostats;
using OrleansThermostat.Physics.Vectors;

namespace OrleansThermostat.Speed;

/// <summary>Where a derivative's and a sample's time goes, in a state cooled to T = 0.5.</summary>
[MemoryDiagnoser(displayGenColumns: false)]
public class Pieces
{
    private Parts _parts = null!;

    [Params("1D 4 gaussian 3e4 0.01", "2D 3+3 coulomb 1", "2D 10+10 coulomb 1")]
    public string System { get; set; } = "";

    [GlobalSetup]
    public void Setup() =>
        _parts = new Parts(new RunSettings { Method = Method.Collapse, Temperature = 0.5, System = TestSystem.Parse(System) });

    [Benchmark]
    public bool Derivative() => _parts.Kernel.Integrator.Evaluate();

    [Benchmark]
    public bool Overlaps() => _parts.Kernel.Equations.TryLoad(_parts.Kernel.Integrator.State);

    [Benchmark]
    public void PairForce() => _parts.Pairs.Update();

    [Benchmark]
    public void GradientAndMetric()
    {
        foreach ((FermionForces forces, Metric metric) in _parts.Solvers)
        {
            forces.Compute(1e-4, _parts.Gradient);
            metric.TrySolve(_parts.Gradient);
        }
    }

    [Benchmark]
    public int Measurement() => _parts.Observer.Measure(_parts.Measured++).Length;

    [Benchmark]
    public void Draw()
    {
        foreach (CoherentDraw species in _parts.Draws)
        {
            species.Draw(ref _parts.Random, _parts.Drawn);
        }
    }

    private sealed class Parts : Workspace
    {
        public RandomStream Random = new(seed: 1, sample: 1);
        public long Measured;

        public Parts(RunSettings settings)
        {
            Kernel = new Kernel(settings);
            Kernel.Integrator.AdvanceTo(0.5 / settings.Temperature, CancellationToken.None);
            MeanField[] fields = [.. Kernel.Equations.Species.Select(species => new MeanField(species.Fermions))];
            Pairs = new PairField(settings.System.Hamiltonian.OnPackets, fields);
            Solvers = [.. fields.Select(field => (new FermionForces(field), new Metric(field.Fermions, shift: 1e-4)))];
            Gradient = NewRow(Kernel.Integrator.Vectors);
            Observer = new Observer(Kernel.Plan, Kernel.Equations);
            Draws = [.. fields.Select(field => new CoherentDraw(field.Fermions, alpha: 1))];
            Drawn = new Packet[settings.Fermions];
        }

        public Kernel Kernel { get; }

        public PairField Pairs { get; }

        public (FermionForces, Metric)[] Solvers { get; }

        public ComplexRow Gradient { get; }

        public Observer Observer { get; }

        public CoherentDraw[] Draws { get; }

        public Packet[] Drawn { get; }
    }
}
