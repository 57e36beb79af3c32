using OrleansThermostat.Physics.Ensembles;
using OrleansThermostat.Physics.Integration;
using OrleansThermostat.Physics.Problems;
using OrleansThermostat.Physics.Runs;
using OrleansThermostat.Physics.Sampling;

namespace OrleansThermostat.Physics.Methods.Samplers;

/// <summary>The run of a ground state without a force. It has nothing to walk for, so each of its samples is the known energy.</summary>
internal sealed class ClosedFormSampler(RunSettings settings) : ISampler
{
    private readonly double[] _values = [new FreeGas(settings.System).GroundEnergy];
    private readonly FilledLevelsDraw[] _draws =
        settings.Shots > 0 ? [.. settings.System.Species.Select(count => new FilledLevelsDraw(settings.System.Trap, count))] : [];

    private readonly Configurations _drawn = new(species: [], count: 1, settings.System.Coordinates) { Weights = { [0] = 1 } };

    public Configurations? Positions { get; private set; }

    public Problem? Start() => null;

    public Progress AdvanceTo(long sample, CancellationToken stop) => stop.IsCancellationRequested ? Progress.Stopped : Progress.Arrived;

    public ReadOnlySpan<double> Measure(long index)
    {
        // The draws are exact and independent, so a run needs no more of them than shots.
        Positions = index < settings.Shots ? _drawn : null;
        var random = new RandomStream(settings.Seed, index, Purpose.Measurement);
        for (int species = 0, first = 0; Positions is not null && species < _draws.Length; first += settings.System.Species[species++])
        {
            _draws[species].Draw(ref random, _drawn[0][(first * settings.System.Dimensions)..]);
        }

        return _values;
    }

    public ReadOnlySpan<double> MeasureLeading() => _values;

    public Snapshot Snapshot() => new([], [], [], _values[0]);

    public void Write(BinaryWriter writer)
    {
    }

    public void Read(BinaryReader reader)
    {
    }
}
