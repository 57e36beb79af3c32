using OrleansThermostat.Physics.Statistics;
using OrleansThermostat.Physics.Systems;
using OrleansThermostat.Physics.Units;

namespace OrleansThermostat.Reports.Results;

/// <summary>A point's single shots in the study's unit of length, as rows: one for each fermion of each shot.</summary>
internal sealed class PointShots(Shots shots, FermionSystem system, TrapUnits trap)
{
    private readonly int[] _species = [.. system.Species.SelectMany((count, index) => Enumerable.Repeat(index, count))];
    private readonly double _length = trap.Length;

    public int Count => shots.Count;

    public int Rows => shots.Count * _species.Length;

    public int ShotOf(int row) => row / _species.Length;

    public int SpeciesOf(int row) => _species[row % _species.Length];

    public float Coordinate(int row, int axis) => (float)(_length * shots.Coordinates[row * system.Dimensions + axis]);
}
