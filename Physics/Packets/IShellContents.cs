namespace OrleansThermostat.Physics.Packets;

/// <summary>Counts a determinant's fermions in each of the oscillator's lowest shells.</summary>
internal interface IShellContents
{
    void Measure(Span<double> contents);
}
