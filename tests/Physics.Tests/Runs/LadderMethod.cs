using OrleansThermostat.Physics.Ensembles;
using OrleansThermostat.Physics.Integration;
using OrleansThermostat.Physics.Judging;
using OrleansThermostat.Physics.Methods;
using OrleansThermostat.Physics.Methods.Samplers;
using OrleansThermostat.Physics.Observables;
using OrleansThermostat.Physics.Plans;
using OrleansThermostat.Physics.Problems;
using OrleansThermostat.Physics.Runs;
using OrleansThermostat.Physics.Sampling;
using OrleansThermostat.Physics.Statistics;
using OrleansThermostat.Physics.Systems;
using OrleansThermostat.Physics.Thermostats;

namespace OrleansThermostat.Physics.Tests.Runs;

/// <summary>A method without packets: a Metropolis chain over the levels n + ½ of one fermion, with its energy alone.</summary>
internal sealed class LadderMethod() : Method("ladder")
{
    /// <summary>How many samplers it has built.</summary>
    public int Samplers { get; private set; }

    /// <summary>What building a sampler throws; null for nothing.</summary>
    public Exception? Failure { get; set; }

    internal override RunLength Length => RunLength.Samples;

    internal override IReadOnlyList<SettingName> OwnSettings => [];

    internal override RunSettings WithDefaults(RunSettings settings, Defaults defaults) => Collapse.WithDefaults(settings, defaults);

    internal override RunPlan Plan(RunSettings resolved, Defaults defaults) => RunPlan.Usual(resolved, defaults, overheating: 1);

    internal override RoughCost CostOf(RunSettings resolved) => new(Seconds: 1e-7, Round: 1);

    internal override IEnumerable<string> ResultsOf(RunSettings settings) => [Observable.Energy];

    internal override IEnumerable<IObservable> Observables(RunPlan plan) => [new LevelEnergy()];

    internal override ISampler CreateSampler(RunPlan plan)
    {
        Samplers++;
        return Failure is null ? new LevelChain(plan.Settings.Temperature, plan.Settings.Seed) : throw Failure;
    }

    internal override bool MayCut(IReadOnlyList<Batch> replicas) => true;

    internal override string? WhyNotConverged(Mixing mixing, RunSettings resolved) => mixing.Drift ?? mixing.TooFewSamples;

    internal override bool HasSoundErrors(Averages averages) => true;

    internal override IEnumerable<Warning> Biases(RunSettings settings, Averages averages, PairShift shift) => [];

    internal override string RemedyForDisagreement(FermionSystem system) => "";

    private sealed class LevelEnergy : IObservable
    {
        public string Name => "level_energy";

        public int Size => 1;

        public IEnumerable<Measurement> Report(Means means) => [Energies.InQuanta(Observable.Energy, "Energy", means[0])];
    }

    private sealed class LevelChain(double temperature, ulong seed) : ISampler
    {
        private int _level;

        public Problem? Start()
        {
            _level = 7;
            return null;
        }

        public Progress AdvanceTo(long sample, CancellationToken stop)
        {
            if (stop.IsCancellationRequested)
            {
                return Progress.Stopped;
            }

            var random = new RandomStream(seed, sample);
            int step = random.Uniform() < 0.5 ? -1 : 1;
            _level += _level + step >= 0 && random.Uniform() < Math.Exp(-step / temperature) ? step : 0;
            return Progress.Arrived;
        }

        public ReadOnlySpan<double> Measure(long index) => MeasureLeading();

        public ReadOnlySpan<double> MeasureLeading() => new[] { _level + 0.5 };

        public Snapshot Snapshot() => new([], [], [], _level + 0.5);

        public void Write(BinaryWriter writer) => writer.Write(_level);

        public void Read(BinaryReader reader) => _level = reader.ReadInt32();
    }
}
