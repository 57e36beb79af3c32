using OrleansThermostat.Physics.Integration;
using OrleansThermostat.Physics.Observables;
using OrleansThermostat.Physics.Plans;
using OrleansThermostat.Physics.Problems;
using OrleansThermostat.Physics.Runs;
using OrleansThermostat.Physics.Sampling;
using OrleansThermostat.Physics.Walks;

namespace OrleansThermostat.Physics.Methods.Samplers;

/// <summary>The samples of a ground state: stretches of one long walk, after a search for its guide.</summary>
/// <remarks>
/// The search cools packets. Where two species can change places, it then lets the even and the odd guide race, if the packets have a
/// share of both. It takes only the guide's seed, so every replica repeats it and finds the same. No sample of the race counts.
/// </remarks>
internal sealed class GroundSampler(RunPlan plan) : ISampler
{
    // Of so many positions from the cooled determinants, a sign needs this share to be a candidate.
    private const int Draws = 200;
    private const double LeastShare = 0.04;

    // Determinants in which one sign has less than this share go without the swap, which halves the work. For 6 + 6 electrons, where the
    // odd share is 0.003, that raises the energy by 0.004.
    private const double NegligibleShare = 0.01;

    // One more sample after the fit lets the walkers settle under their final guide.
    private const int Unrecorded = IGroundPopulation.FittingSamples + 1;

    private readonly GroundWalk _walk = plan.Ground!;
    private readonly GuideCooling _cooling = new(plan);
    private readonly PlacedObservable[] _observables = plan.PlacedObservables();

    // The racers are there only between the cooling and the long walk.
    private IGroundPopulation[] _racers = [];
    private IGroundPopulation? _population;
    private double[]? _values;

    public long Derivatives => _cooling.Derivatives;

    public long RejectedSteps => _cooling.RejectedSteps;

    public Configurations? Positions => _population?.Walked;

    private double Energy => _population?.Energy ?? _cooling.Energy;

    public Problem? Start() => _cooling.TryStart() ? null : StartingPackets.Dependent;

    public Progress AdvanceTo(long sample, CancellationToken stop)
    {
        Progress progress = _population is null ? Search(stop) : Progress.Arrived;
        return progress == Progress.Arrived ? _population!.AdvanceTo(Unrecorded + sample, stop) : progress;
    }

    public Problem WhyStalled(double length) => _population is null && _racers.Length == 0
        ? new($"No packets could be cooled to a guide for the ground state's walk. Raise {SettingName.Barrier}, or weaken the forces.")
        : new($"The ground state's walk has lost all its walkers, because their guide is no finite number. Weaken the forces.");

    public ReadOnlySpan<double> Measure(long index)
    {
        _values ??= new double[_observables[^1].End];
        Array.Clear(_values);

        // Any other guide has another softened energy or another sign.
        var sample = new GroundSample(Energy, Guide: _cooling.Energy + _population!.Sign, _population.Walked);
        foreach ((IObservable observable, int first) in _observables)
        {
            ((IGroundObservable)observable).Measure(sample, _values.AsSpan(first, observable.Size));
        }

        return _values;
    }

    public ReadOnlySpan<double> MeasureLeading() => new[] { Energy };

    public Snapshot Snapshot() => new(_population?.Packets ?? _cooling.Lowest, [], [], Energy);

    public void Write(BinaryWriter writer)
    {
        _cooling.Write(writer);
        writer.Write(_racers.Length > 0);
        Array.ForEach(_racers, racer => racer.Write(writer));
        writer.Write(_population is not null);
        if (_population is not null)
        {
            writer.Write(_population.Sign);
            _population.Write(writer);
        }
    }

    public void Read(BinaryReader reader)
    {
        _cooling.Read(reader);
        _racers = reader.ReadBoolean() ? NewRacers() : [];
        Array.ForEach(_racers, racer => racer.Read(reader));
        _population = reader.ReadBoolean() ? NewPopulation(reader.ReadInt32()) : null;
        _population?.Read(reader);
    }

    private Progress Search(CancellationToken stop)
    {
        Progress progress = _cooling.Advance(stop);
        if (progress == Progress.Arrived && _racers.Length == 0)
        {
            ChooseCandidates();
        }

        if (_racers.Length == 0)
        {
            return progress;
        }

        foreach (IGroundPopulation racer in _racers)
        {
            progress = racer.AdvanceTo(IGroundPopulation.FittingSamples + _walk.RaceSamples, stop);
            if (progress != Progress.Arrived)
            {
                return progress;
            }
        }

        IGroundPopulation winner = _racers.MinBy(racer => racer.MeanEnergy)!;
        (_population, _racers) = (NewPopulation(winner.Sign), []);
        _population.Start(winner.Packets, winner.Positions());
        return Progress.Arrived;
    }

    /// <summary>Starts the race of two candidates, or the long walk of the only one.</summary>
    private void ChooseCandidates()
    {
        var random = new RandomStream(_walk.GuideSeed, sample: 0, Purpose.Measurement);
        double[][] drawn = _cooling.Draw(Draws, ref random);
        double[] chances = _walk.Swaps ? NewWalkers(Draws, sign: 1, seed: 0).ChancesOfEven(_cooling.Lowest, drawn) : [];
        int[] signs = Array.ConvertAll(chances, chance => random.Uniform() > chance ? -1 : 1);
        double[][] Starts(int sign) => [.. drawn.Where((_, index) => sign == 0 || signs[index] == sign)];

        double evenShare = _walk.Swaps ? chances.Average() : 1;
        bool needsSwap = Math.Min(evenShare, 1 - evenShare) >= NegligibleShare;
        int[] candidates = needsSwap ? [.. signs.Distinct().Where(sign => Starts(sign).Length >= LeastShare * Draws)] : [0];
        if (candidates is [int only])
        {
            _population = NewPopulation(only);
            _population.Start(_cooling.Lowest, Starts(only));
            return;
        }

        _racers = NewRacers();
        Array.ForEach(_racers, racer => racer.Start(_cooling.Lowest, Starts(racer.Sign)));
    }

    private IGroundPopulation[] NewRacers() =>
        [NewWalkers(_walk.Racers, sign: 1, _walk.GuideSeed), NewWalkers(_walk.Racers, sign: -1, ~_walk.GuideSeed)];

    private IGroundPopulation NewPopulation(int sign) => NewWalkers(_walk.Walkers, sign, plan.Settings.Seed);

    private IGroundPopulation NewWalkers(int count, int sign, ulong seed) =>
        IGroundPopulation.Of(plan.Settings.System, _walk, count, sign, seed);
}
