using System.Runtime.CompilerServices;
using OrleansThermostat.Physics.Vectors;

namespace OrleansThermostat.Physics.Packets;

/// <summary>The fermions in each level of an oscillator on a line, from the packets' expansions in its states.</summary>
internal sealed class LevelContents(Orbitals orbitals) : IShellContents
{
    /// <summary>Higher levels count as empty once fewer fermions than this are left for them.</summary>
    public const double NegligibleRest = 1e-11;

    private readonly AxisExpansion _expansion = new(orbitals.Fermions, axis: 0);

    [MethodImpl(Jit.Loop)]
    public void Measure(Span<double> occupations)
    {
        _expansion.Start();
        for (double rest = orbitals.Fermions.Count; _expansion.Quanta < occupations.Length && rest > NegligibleRest; _expansion.Raise())
        {
            rest -= occupations[_expansion.Quanta] = orbitals.Occupation(_expansion.Amplitudes);
        }

        occupations[_expansion.Quanta..].Clear();
    }
}
