using System.Collections.Concurrent;
using MathNet.Numerics.LinearAlgebra;

namespace OrleansThermostat.Physics.Ensembles.Blocks;

/// <summary>A level whose centre of mass is in its ground state, in oscillator units.</summary>
/// <param name="Energy">Without a field's −νL.</param>
/// <param name="SquaredRadii">Σ⟨r²⟩.</param>
internal readonly record struct BlockLevel(double Energy, double SquaredRadii);

/// <summary>Finds the lowest internal states of blocks. An instance may be shared between threads.</summary>
/// <remarks>
/// The internal states of the lowest shells are diagonalised as a dense matrix. Where most levels of a basis are wanted, those are all of
/// its shells. Otherwise their eigenvectors start Davidson's method, which goes on through ever larger bases.
/// </remarks>
/// <param name="stop">Ends the work within a fraction of a second.</param>
internal sealed class BlockSolver(CancellationToken stop)
{
    /// <summary>The most memory that an instance keeps between its blocks.</summary>
    public const long MostKeptBytes = 256L << 20;

    // H and the preconditioner keep a vector internal, but they amplify what rounding has added. A direction is kept this pure.
    private const double Impurity = 1e-6;

    // A level is off by the square of its residual, over the distance to the levels that this mixes in.
    private const double Residual = 3e-4;

    // A search starts from the rough solution in a basis that is this many times smaller.
    private const int Coarsening = 5;
    private const double RoughResidual = 1e-2;

    private readonly ConcurrentDictionary<(Block, int Shell), double[][]> _internalStates = new();
    private long _keptBytes;

    /// <summary>The vectors with which the search for this many levels starts.</summary>
    public static int Started(int levels) => levels + 1 + levels / 8;

    /// <summary>The cut up to which the matrix is dense.</summary>
    public static int DenseCut(Block block, int cut, int levels) =>
        block.InternalStatesUpTo(cut) <= 2 * Davidson.Capacity(Started(levels)) ? cut
        : Math.Min(cut, block.CutHolding(Started(levels) * 3 / 2)!.Value);

    /// <summary>The lowest levels, ascending. The basis must hold that many.</summary>
    public BlockLevel[] Levels(Block block, int cut, int levels, EffectiveForce force)
    {
        var hamiltonian = new BlockHamiltonian(Basis.Of(block, cut));
        (double[] energies, double[][] states) = States(hamiltonian, force.Matrix, levels);

        // Σr² = ∂H/∂ω. The trap's own part is ω times a constant matrix, so that it is its own derivative at ω = 1.
        double[][] images = hamiltonian.With(force.Slope, stop)(states);
        return [.. energies.Select((energy, level) => new BlockLevel(energy, Rows.Dot(states[level], images[level])))];
    }

    /// <summary>The lowest energies, ascending, and their amplitudes in the basis.</summary>
    public (double[] Energies, double[][] States) States(BlockHamiltonian hamiltonian, RadialMatrix force, int levels)
    {
        (double[] energies, double[][] states) = Search(hamiltonian, force, levels, Residual);
        return (energies[..levels], states[..levels]);
    }

    /// <summary>Gives the spare vectors too, where the basis has them.</summary>
    private (double[] Energies, double[][] States) Search(BlockHamiltonian hamiltonian, RadialMatrix force, int levels, double residual)
    {
        (Basis basis, Block block) = (hamiltonian.Basis, hamiltonian.Basis.Block);
        int denseCut = DenseCut(block, basis.Cut, levels);
        if (denseCut == basis.Cut)
        {
            return Dense(hamiltonian, force, Started(levels));
        }

        int cheaper = Enumerable.Range(0, basis.Cut).LastOrDefault(cut => block.DeterminantsUpTo(cut) <= basis.Size / Coarsening);
        var coarse = new BlockHamiltonian(basis.UpTo(Math.Max(denseCut, cheaper)));
        double[][] start = Search(coarse, force, levels, RoughResidual).States;
        for (int level = 0; level < start.Length; level++)
        {
            Array.Resize(ref start[level], basis.Size);
        }

        var search = new Davidson(hamiltonian.With(force, stop), (level, direction) => Precondition(basis, level, direction));
        return search.Lowest(start, levels, residual);
    }

    /// <summary>Divides each shell by how far it lies above the level's own without the force.</summary>
    private static void Precondition(Basis basis, int level, double[] residual)
    {
        int own = basis.Block.CutHolding(level + 1)!.Value;
        double allowed = Impurity * Rows.Norm(residual);
        for (int shell = 0; shell <= basis.Cut; shell++)
        {
            basis.Shells[shell].Project(basis.Part(residual, shell), allowed);
            Rows.Scale(basis.Part(residual, shell), 1.0 / (1 + Math.Max(0, shell - own)));
        }
    }

    private (double[] Energies, double[][] States) Dense(BlockHamiltonian hamiltonian, RadialMatrix force, int levels)
    {
        const int Batch = 32;
        Basis basis = hamiltonian.Basis;
        (int Shell, double[] Amplitudes)[] internals =
            [.. Enumerable.Range(0, basis.Cut + 1).SelectMany(shell => InternalStates(basis, shell), (shell, state) => (shell, state))];
        double[] Combination(IEnumerable<int> states, Func<int, double> factor)
        {
            double[] vector = new double[basis.Size];
            foreach (int state in states)
            {
                Rows.AddScaled(basis.Part(vector, internals[state].Shell), factor(state), internals[state].Amplitudes);
            }

            return vector;
        }

        Func<double[][], double[][]> multiply = hamiltonian.With(force, stop);
        IEnumerable<int> all = Enumerable.Range(0, internals.Length);
        List<double[]> lower = [];
        foreach (int[] batch in all.Chunk(Batch))
        {
            double[][] images = multiply([.. batch.Select(state => Combination([state], _ => 1))]);
            double[][] rows = Rows.Zero(batch.Length, batch[^1] + 1);
            for (int state = 0; state <= batch[^1]; state++)
            {
                foreach ((double[] row, double[] image) in rows.Zip(images))
                {
                    row[state] = Rows.Dot(internals[state].Amplitudes, basis.Part(image, internals[state].Shell));
                }
            }

            lower.AddRange(rows);
        }

        (double[] energies, Matrix<double> vectors) = Davidson.Dense(lower);
        return (energies, [.. all.Take(levels).Select(level => Combination(all, state => vectors.At(state, level)))]);
    }

    private double[][] InternalStates(Basis basis, int shell)
    {
        if (!_internalStates.TryGetValue((basis.Block, shell), out double[][]? states))
        {
            states = basis.Shells[shell].InternalStates(stop);
            if (Interlocked.Add(ref _keptBytes, states.Sum(state => (long)state.Length * sizeof(double))) > MostKeptBytes)
            {
                _internalStates.Clear();
                Interlocked.Exchange(ref _keptBytes, 0);
            }
            else
            {
                _internalStates[(basis.Block, shell)] = states;
            }
        }

        return states;
    }
}
