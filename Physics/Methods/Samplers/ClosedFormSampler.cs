using OrleansThermostat.Physics.Integration;
using OrleansThermostat.Physics.Problems;
using OrleansThermostat.Physics.Runs;

namespace OrleansThermostat.Physics.Methods.Samplers;

/// <summary>The run of a ground state without a force. It has nothing to walk for, so each of its samples is the known energy.</summary>
internal sealed class ClosedFormSampler(double energy) : ISampler
{
    private readonly double[] _values = [energy];

    public Problem? Start() => null;

    public Progress AdvanceTo(long sample, CancellationToken stop) => stop.IsCancellationRequested ? Progress.Stopped : Progress.Arrived;

    public ReadOnlySpan<double> Measure(long index) => _values;

    public ReadOnlySpan<double> MeasureLeading() => _values;

    public Snapshot Snapshot() => new([], [], [], energy);

    public void Write(BinaryWriter writer)
    {
    }

    public void Read(BinaryReader reader)
    {
    }
}
