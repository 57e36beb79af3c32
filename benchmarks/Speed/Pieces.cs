using BenchmarkDotNet.Attributes;
using OrleansThermostat.Physics.Dynamics;
using OrleansThermostat.Physics.Observables;
using OrleansThermostat.Physics.Packets;
using OrleansThermostat.Physics.Runs;
using OrleansThermostat.Physics.Sampling;
using OrleansThermostat.Physics.Vectors;

namespace OrleansThermostat.Speed;

/// <summary>Where a derivative's and a sample's time goes, for the paper's system at 20 MeV.</summary>
[MemoryDiagnoser(displayGenColumns: false)]
public class Pieces
{
    private Parts _parts = null!;

    [Params(4, 8, 16)]
    public int Fermions { get; set; }

    [GlobalSetup]
    public void Setup() => _parts = new Parts(Kernel.Paper with { Fermions = Fermions, Temperature = 2.5 });

    [Benchmark]
    public bool Derivative() => _parts.Kernel.Integrator.Evaluate();

    [Benchmark]
    public bool Overlaps() => _parts.Kernel.Equations.Fermions.TryUpdate();

    [Benchmark]
    public void PairForce() => _parts.Pairs.Update();

    [Benchmark]
    public bool GradientAndMetric()
    {
        _parts.Forces.Compute(1e-4, _parts.Gradient);
        return _parts.Metric.TrySolve(_parts.Gradient);
    }

    [Benchmark]
    public int Measurement() => _parts.Observer.Measure().Length;

    [Benchmark]
    public void Draw() => _parts.Collapse.Draw(ref _parts.Random, _parts.Drawn);

    private sealed class Parts : Workspace
    {
        public RandomStream Random = new(seed: 1, sample: 1);

        public Parts(RunSettings settings)
        {
            Kernel = new Kernel(settings);
            Determinant fermions = Kernel.Equations.Fermions;
            Pairs = new PairField(fermions, settings.Interaction);
            Forces = new FermionForces(fermions, Pairs);
            Metric = new Metric(fermions, shift: 1e-4);
            Gradient = NewRow(2 * fermions.Vectors);
            Observer = new Observer(settings, LayoutChoice.For(settings), Kernel.Equations);
            Collapse = new CoherentDraw(fermions);
            Drawn = new Packet[fermions.Count];
        }

        public Kernel Kernel { get; }

        public PairField Pairs { get; }

        public FermionForces Forces { get; }

        public Metric Metric { get; }

        public ComplexRow Gradient { get; }

        public Observer Observer { get; }

        public CoherentDraw Collapse { get; }

        public Packet[] Drawn { get; }
    }
}
