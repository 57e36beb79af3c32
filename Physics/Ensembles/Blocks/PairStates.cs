using System.Runtime.CompilerServices;
using OrleansThermostat.Physics.Vectors;

namespace OrleansThermostat.Physics.Ensembles.Blocks;

/// <summary>A force's matrix between the lowest radial states of two fermions' relative motion, row after row.</summary>
/// <param name="wave">|m| in a plane. On a line it is 0 for the even states, and 1 for the odd.</param>
/// <param name="size">The number of those states.</param>
internal delegate double[] RadialMatrix(int wave, int size);

/// <summary>The states of two fermions that a central force mixes, shell after shell, and that force's action on them.</summary>
/// <remarks>
/// A state is a row, and the first fermion's quanta order the rows of a shell. Each mode is rotated to the relative motion and the centre.
/// The force there only changes the radial quantum number, so it acts along chains of rows, which have one row in each shell.
/// </remarks>
internal sealed class PairStates
{
    /// <summary>The SIMD vectors in a row. Each of their lanes holds the amplitudes of another problem.</summary>
    public const int VectorsInRow = 4;

    private readonly Brackets[] _slow, _fast;

    // The rows of each shell in their own order, and ordered by the fast quanta first.
    private readonly int[] _inOrder, _byFastQuanta;

    private readonly List<(Quanta Lowest, int FirstShell, int[] Rows)> _chains = [];

    public PairStates(Quanta lowest, Quanta step, int shells)
    {
        Shells = [.. Enumerable.Range(0, shells).Select(shell => lowest + shell * step)];
        FirstRows = [.. Enumerable.Range(0, shells + 1).Select(count => Shells.Take(count).Sum(shell => shell.Divisions))];
        (_slow, _fast) = ([.. Shells.Select(shell => Brackets.Of(shell.Slow))], [.. Shells.Select(shell => Brackets.Of(shell.Fast))]);
        _inOrder = [.. Enumerable.Range(0, FirstRows[^1])];
        _byFastQuanta = new int[_inOrder.Length];
        foreach ((int first, Quanta shell) in Shells.Index())
        {
            foreach (Quanta share in shell.Shares())
            {
                _byFastQuanta[FirstRows[first] + share.Fast * (shell.Slow + 1) + share.Slow] = RowOf(first, share);
                if (!(share - step).IsPossible)
                {
                    int[] rows = new int[shells - first];
                    for (int radial = 0; radial < rows.Length; radial++)
                    {
                        rows[radial] = RowOf(first + radial, share + radial * step);
                    }

                    _chains.Add((share, first, rows));
                }
            }
        }
    }

    /// <summary>The pair's quanta in each shell.</summary>
    public Quanta[] Shells { get; }

    /// <summary>That of each shell, and at last the number of rows.</summary>
    public int[] FirstRows { get; }

    /// <summary>The relative quanta at which each chain begins, and its length.</summary>
    public IEnumerable<(Quanta Lowest, int Length)> Chains => _chains.Select(chain => (chain.Lowest, chain.Rows.Length));

    /// <summary>Applies the force to the lowest shells.</summary>
    /// <param name="matrices">The force along each of the <see cref="Chains"/>, with its size, which may exceed the chain's.</param>
    /// <param name="shells">The others are left out.</param>
    /// <param name="amplitudes">They are overwritten.</param>
    /// <param name="result">Takes the product.</param>
    public unsafe void Apply<T>(ReadOnlySpan<(double[] Elements, int Size)> matrices, int shells, T* amplitudes, T* result)
        where T : unmanaged, ILanes<T>
    {
        Rotate(toRelative: true, shells, amplitudes, result);
        for (int chain = 0; chain < _chains.Count && _chains[chain].FirstShell < shells; chain++)
        {
            (_, int first, int[] rows) = _chains[chain];
            Multiply(matrices[chain].Elements, matrices[chain].Size, rows.AsSpan(0, shells - first), amplitudes, result);
        }

        Rotate(toRelative: false, shells, result, amplitudes);
    }

    /// <summary>Multiplies some rows by the upper left corner of a square matrix.</summary>
    [MethodImpl(Jit.Loop)]
    private static unsafe void Multiply<T>(double[] matrix, int size, ReadOnlySpan<int> rows, T* from, T* to)
        where T : unmanaged, ILanes<T>
    {
        for (int i = 0; i < rows.Length; i++)
        {
            ReadOnlySpan<double> factors = matrix.AsSpan(i * size, rows.Length);
            T first = default, second = default, third = default, fourth = default;
            for (int j = 0; j < factors.Length; j++)
            {
                T factor = factors[j];
                T* row = from + VectorsInRow * rows[j];
                first = T.MulAdd(factor, row[0], first);
                second = T.MulAdd(factor, row[1], second);
                third = T.MulAdd(factor, row[2], third);
                fourth = T.MulAdd(factor, row[3], fourth);
            }

            T* sum = to + VectorsInRow * rows[i];
            sum[0] = first;
            sum[1] = second;
            sum[2] = third;
            sum[3] = fourth;
        }
    }

    private int RowOf(int shell, Quanta share) => FirstRows[shell] + Shells[shell].IndexOf(share);

    [MethodImpl(Jit.Loop)]
    private unsafe void Rotate<T>(bool toRelative, int shells, T* amplitudes, T* spare)
        where T : unmanaged, ILanes<T>
    {
        for (int shell = 0; shell < shells; shell++)
        {
            (int slow, int fast) = (Shells[shell].Slow + 1, Shells[shell].Fast + 1);
            double[] ofSlow = toRelative ? _slow[shell].ToRelative : _slow[shell].FromRelative;
            double[] ofFast = toRelative ? _fast[shell].ToRelative : _fast[shell].FromRelative;
            for (int row = FirstRows[shell]; row < FirstRows[shell + 1]; row += slow)
            {
                Multiply(ofSlow, slow, _byFastQuanta.AsSpan(row, slow), amplitudes, spare);
            }

            for (int row = FirstRows[shell]; row < FirstRows[shell + 1]; row += fast)
            {
                Multiply(ofFast, fast, _inOrder.AsSpan(row, fast), spare, amplitudes);
            }
        }
    }
}
