using System.Runtime.CompilerServices;
using OrleansThermostat.Physics.Vectors;

namespace OrleansThermostat.Physics.Packets;

/// <summary>The fermions in single levels of a stretched trap. A packet's amplitude in one is a product over the axes.</summary>
internal sealed class StretchedLevelContents : Workspace, IShellContents
{
    private readonly Orbitals _orbitals;
    private readonly int[][] _levels;
    private readonly AxisExpansion[] _axes;

    // For each axis, row n holds ⟨n|φ_k⟩.
    private readonly ComplexMatrix[] _factors;
    private readonly ComplexRow _amplitudes;

    /// <param name="orbitals">Of one species.</param>
    /// <param name="levels">The quanta of each, by rising energy.</param>
    public StretchedLevelContents(Orbitals orbitals, int[][] levels)
    {
        (_orbitals, _levels) = (orbitals, levels);
        Determinant fermions = orbitals.Fermions;
        _axes = [.. Enumerable.Range(0, fermions.Dimensions).Select(axis => new AxisExpansion(fermions, axis))];
        _factors = [.. _axes.Select((_, axis) => NewMatrix(1 + levels.Select(level => level[axis]).Append(0).Max(), fermions.Vectors))];
        _amplitudes = NewRow(fermions.Vectors);
    }

    [MethodImpl(Jit.Loop)]
    public void Measure(Span<double> occupations)
    {
        Array.ForEach(_axes, axis => axis.Start());
        int level = 0, vectors = _orbitals.Fermions.Vectors;
        for (double rest = _orbitals.Fermions.Count; level < occupations.Length && rest > LevelContents.NegligibleRest; level++)
        {
            for (int axis = 0; axis < _axes.Length; axis++)
            {
                ComplexRow factors = FactorsOf(axis, _levels[level][axis]);
                for (int v = 0; v < vectors; v++)
                {
                    _amplitudes[v] = axis == 0 ? factors[v] : _amplitudes[v] * factors[v];
                }
            }

            rest -= occupations[level] = _orbitals.Occupation(_amplitudes);
        }

        occupations[level..].Clear();
    }

    // The levels ask for an axis's quanta in order, so each row is computed when it is first needed.
    [MethodImpl(Jit.Inline)]
    private ComplexRow FactorsOf(int axis, int quanta)
    {
        if (quanta == _axes[axis].Quanta)
        {
            _axes[axis].Amplitudes.CopyTo(_factors[axis][quanta], _orbitals.Fermions.Vectors);
            _axes[axis].Raise();
        }

        return _factors[axis][quanta];
    }
}
