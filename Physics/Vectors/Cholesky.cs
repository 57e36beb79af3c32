using System.Numerics;
using System.Runtime.CompilerServices;

namespace OrleansThermostat.Physics.Vectors;

/// <summary>Cholesky elimination of a Hermitian, positive definite matrix A with further columns B beside it.</summary>
internal static unsafe class Cholesky
{
    /// <summary>
    /// Turns [A | B] into [U | (U†)⁻¹B] in place, where A = U†U. Only A's upper triangle is read, and only U's is meaningful.
    /// Row p's diagonal element stands in column diagonal[p], which lets A skip padding. False unless A is positive definite.
    /// </summary>
    [MethodImpl(Jit.Loop)]
    public static bool TryEliminate(ComplexMatrix matrix, ReadOnlySpan<int> diagonal, int vectors)
    {
        for (int p = 0; p < diagonal.Length; p++)
        {
            int column = diagonal[p], first = (int)((uint)column / (uint)Lanes.Count);
            ComplexRow row = matrix[p];
            row[first] -= matrix.Gram(column, first, p);
            double pivot = *row.Address(column);
            if (!(pivot > 0))
            {
                return false;
            }

            // The root and the division run side by side.
            var scale = Lanes.Of(Math.Sqrt(pivot) * (1 / pivot));
            row[first] = scale * row[first];
            for (int v = first + 1; v < vectors; v++)
            {
                row[v] = scale * (row[v] - matrix.Gram(column, v, p));
            }
        }

        return true;
    }

    /// <summary>After the elimination, solves A x = b for the right-hand side in one column, which it overwrites.</summary>
    [MethodImpl(Jit.Loop)]
    public static void BackSubstitute(ComplexMatrix matrix, ReadOnlySpan<int> diagonal, int rightHandSide, ComplexRow solution)
    {
        for (int p = diagonal.Length - 1; p >= 0; p--)
        {
            int column = diagonal[p];
            Complex x = matrix[p].Get(rightHandSide) * (1 / *matrix[p].Address(column));
            solution.Set(column, x);
            for (int i = p - 1; i >= 0; i--)
            {
                ComplexRow row = matrix[i];
                row.Set(rightHandSide, row.Get(rightHandSide) - row.Get(column) * x);
            }
        }
    }
}
