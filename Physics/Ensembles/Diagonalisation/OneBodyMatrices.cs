using System.Runtime.CompilerServices;
using OrleansThermostat.Physics.Ensembles.Blocks;
using OrleansThermostat.Physics.Vectors;

namespace OrleansThermostat.Physics.Ensembles.Diagonalisation;

/// <summary>Finds the one-body density matrices of states of one species on a line.</summary>
internal sealed class OneBodyMatrices
{
    private readonly Basis _basis;
    private readonly int _orbitals;

    // For each determinant of the other fermions, the levels at which one more completes it.
    private readonly Addition[][] _additions;

    /// <param name="basis">That of the states.</param>
    /// <param name="orbitals">The levels that it reaches.</param>
    public OneBodyMatrices(Basis basis, int orbitals)
    {
        (_basis, _orbitals) = (basis, orbitals);
        var fillings = new Fillings();
        _additions =
        [
            .. from taken in basis.Block.QuantaOf(basis.Cut).Shares()
               from others in fillings.Of(basis.Block.Fermions - 1, down: 0, taken)
               select Additions(others, taken),
        ];
    }

    /// <summary>ρ_ab = Σ_s ⟨ψ|a, s⟩⟨b, s|ψ⟩ over the determinants s of the other fermions.</summary>
    [MethodImpl(Jit.Loop)]
    public OneBodyMatrix Of(double[] amplitudes)
    {
        var matrix = new OneBodyMatrix(_orbitals);
        foreach (Addition[] levels in _additions)
        {
            for (int i = 0; i < levels.Length; i++)
            {
                double amplitude = levels[i].Sign * amplitudes[levels[i].Determinant];
                Span<double> row = matrix.Row(levels[i].Level);
                foreach (Addition lower in levels.AsSpan(0, i + 1))
                {
                    row[lower.Level / 2] += amplitude * lower.Sign * amplitudes[lower.Determinant];
                }
            }
        }

        return matrix;
    }

    /// <summary>The sum over the parts of these states in one shell, which is diagonal.</summary>
    public OneBodyMatrix OfShell(double[][] states, int shell)
    {
        var matrix = new OneBodyMatrix(_orbitals);
        foreach (SlaterDeterminant determinant in _basis.Shells[shell].Determinants)
        {
            int row = _basis.RowOf(determinant);
            double weight = states.Sum(state => state[row] * state[row]);
            for (int place = 0; place < _basis.Block.Fermions; place++)
            {
                matrix.Row(determinant[place].Quanta.Slow)[^1] += weight;
            }
        }

        return matrix;
    }

    private Addition[] Additions(SlaterDeterminant others, Quanta taken) =>
    [
        .. from shell in Enumerable.Range(0, _basis.Cut + 1)
           let left = _basis.Block.QuantaOf(shell) - taken
           where left.IsPossible
           let orbital = new Orbital(left, isDown: false)
           where !others.Holds(orbital)
           select new Addition(left.Slow, _basis.RowOf(others.With(orbital)), others.CountBelow(orbital) % 2 == 0 ? 1 : -1),
    ];

    /// <summary>A fermion added at a level turns the others into this determinant, with this sign.</summary>
    private readonly record struct Addition(int Level, int Determinant, double Sign);
}
