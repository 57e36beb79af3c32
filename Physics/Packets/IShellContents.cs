using OrleansThermostat.Physics.Systems;

namespace OrleansThermostat.Physics.Packets;

/// <summary>Counts a determinant's fermions in each of the oscillator's lowest shells.</summary>
internal interface IShellContents
{
    static IShellContents Of(Orbitals orbitals, Trap trap, int shells) =>
        !trap.IsRound ? new StretchedLevelContents(orbitals, [.. trap.Levels().Take(shells).Select(level => level.Quanta)])
        : trap.Dimensions == 1 ? new LevelContents(orbitals)
        : new ShellContents(orbitals.Fermions, shells);

    void Measure(Span<double> contents);
}
