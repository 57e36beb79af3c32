using System.Runtime.InteropServices;

namespace OrleansThermostat.Physics.Runs;

/// <summary>A run's moments at evenly spaced samples. When it is full, it drops every other one and doubles the spacing.</summary>
internal sealed class TimeSeries(ObservableLayout layout)
{
    private const int Capacity = 512;

    private readonly Moment[] _moments = new Moment[Capacity];
    private int _count;
    private long _spacing = 1;
    private double _fermionExcitationSum;
    private double _thermometerExcitationSum;

    /// <summary>Takes every sample in turn, from the start's, which is number 0.</summary>
    public void Add(long number, double length, ReadOnlySpan<double> sample)
    {
        double fermions = Leading(sample, ObservableLayout.FermionExcitation);
        double thermometer = Leading(sample, ObservableLayout.ThermometerExcitation);
        _fermionExcitationSum += fermions;
        _thermometerExcitationSum += thermometer;
        if (number % _spacing != 0)
        {
            return;
        }

        if (_count == Capacity)
        {
            _count /= 2;
            _spacing *= 2;
            for (int row = 0; row < _count; row++)
            {
                _moments[row] = _moments[2 * row];
            }
        }

        const int P0 = ObservableLayout.FirstOccupation;
        _moments[_count++] = new Moment(
            length, sample[ObservableLayout.Energy], fermions, _fermionExcitationSum / (number + 1),
            thermometer, _thermometerExcitationSum / (number + 1), Leading(sample, P0), Leading(sample, P0 + 3),
            Leading(sample, P0 + 6));
    }

    public Moment[] ToArray() => _moments[.._count];

    public void Write(BinaryWriter writer)
    {
        writer.Write(_count);
        writer.Write(_spacing);
        writer.Write(_fermionExcitationSum);
        writer.Write(_thermometerExcitationSum);
        writer.Write(StoredBytes());
    }

    public void Read(BinaryReader reader)
    {
        _count = reader.ReadInt32();
        _spacing = reader.ReadInt64();
        _fermionExcitationSum = reader.ReadDouble();
        _thermometerExcitationSum = reader.ReadDouble();
        reader.ReadExactly(StoredBytes());
    }

    /// <summary>One of the energies or the occupations; 0 where the run does not record it.</summary>
    private double Leading(ReadOnlySpan<double> sample, int index) => index < layout.FirstDensity ? sample[index] : 0;

    // A moment's fields are the stored format. Once thinned, all rows are stored, so that the size no longer varies.
    private Span<byte> StoredBytes() => MemoryMarshal.AsBytes(_moments.AsSpan(0, _spacing == 1 ? _count : Capacity));
}
