using System.Runtime.CompilerServices;
using OrleansThermostat.Physics.Vectors;

namespace OrleansThermostat.Physics.Walks;

/// <summary>A small complex matrix in each lane, inverted by Gauss-Jordan elimination.</summary>
/// <remarks>Each lane swaps its own rows, under a mask, and only where a pivot would cost more than two digits.</remarks>
internal sealed unsafe class LaneMatrix<T> : Workspace
    where T : unmanaged, ILanes<T>
{
    private const double LargestGrowth = 1e4;

    private readonly T* _swapMasks;
    private readonly (int Row, int Other)[] _swaps;

    public LaneMatrix(int largest)
    {
        Entries = New<ComplexLanes<T>>(Math.Max(largest * largest, 18));
        _swapMasks = New<T>(largest * largest / 2);
        _swaps = new (int, int)[largest * largest / 2];
    }

    /// <summary>Row after row, without gaps.</summary>
    public ComplexLanes<T>* Entries { get; }

    /// <summary>Replaces an n × n matrix by its inverse, and returns ln |det|².</summary>
    [MethodImpl(Jit.Inline)]
    public T Invert(int n) => n == 3 ? Elementary.Log(InvertThree(Entries).Norm) : InvertAny(n, null);

    /// <summary>The same, but returns the determinant itself, apart from a real factor whose square it adds to a logarithm.</summary>
    [MethodImpl(Jit.Inline)]
    public ComplexLanes<T> Invert(int n, ref T logSquaredFactor)
    {
        if (n <= 3)
        {
            return n == 3 ? InvertThree(Entries) : InvertSmall(Entries, n);
        }

        ComplexLanes<T> phase = new(1, 0);
        logSquaredFactor += InvertAny(n, &phase);
        return phase;
    }

    [MethodImpl(Jit.Loop)]
    private static ComplexLanes<T> InvertSmall(ComplexLanes<T>* entries, int n)
    {
        ComplexLanes<T> first = entries[0];
        if (n == 1)
        {
            entries[0] = first.Inverse();
            return first;
        }

        ComplexLanes<T> determinant = (first * entries[3]).Minus(entries[1], entries[2]), inverse = determinant.Inverse();
        (entries[0], entries[3]) = (inverse * entries[3], inverse * first);
        (entries[1], entries[2]) =
            (default(ComplexLanes<T>).Minus(inverse, entries[1]), default(ComplexLanes<T>).Minus(inverse, entries[2]));
        return determinant;
    }

    // By cofactors: the closed shell of a dot is so common, and elimination waits for one division after the other.
    [MethodImpl(Jit.Loop)]
    private static ComplexLanes<T> InvertThree(ComplexLanes<T>* entries)
    {
        ComplexLanes<T>* cofactors = entries + 9;
        for (int row = 0, next = 3, last = 6; row < 3; row++, (next, last) = (last, 9 - next - last))
        {
            cofactors[row] = (entries[next + 1] * entries[last + 2]).Minus(entries[next + 2], entries[last + 1]);
            cofactors[3 + row] = (entries[next + 2] * entries[last]).Minus(entries[next], entries[last + 2]);
            cofactors[6 + row] = (entries[next] * entries[last + 1]).Minus(entries[next + 1], entries[last]);
        }

        ComplexLanes<T> determinant = (entries[0] * cofactors[0]).Plus(entries[1], cofactors[3]).Plus(entries[2], cofactors[6]);
        ComplexLanes<T> inverse = determinant.Inverse();
        for (int entry = 0; entry < 9; entry++)
        {
            entries[entry] = inverse * cofactors[entry];
        }

        return determinant;
    }

    // Multiplies the phase, if there is one, by that of the determinant.
    [MethodImpl(Jit.Loop)]
    private T InvertAny(int n, ComplexLanes<T>* phase)
    {
        ComplexLanes<T>* entries = Entries;
        T logDeterminant = default, product = 1;
        int swaps = 0;
        for (int j = 0; j < n; j++)
        {
            ComplexLanes<T>* row = entries + j * n;
            T size = row[j].Norm;
            for (int i = j + 1; i < n; i++)
            {
                T larger = entries[i * n + j].Norm > LargestGrowth * size;
                if (T.Any(larger))
                {
                    _swapMasks[swaps] = larger;
                    _swaps[swaps++] = (j, i);
                    Swap(row, entries + i * n, n, 1, _swapMasks + swaps - 1);
                    size = row[j].Norm;
                    if (phase != null)
                    {
                        *phase = T.Select(larger, -1, 1) * *phase;
                    }
                }
            }

            if (phase != null)
            {
                *phase *= row[j];
            }

            Eliminate(entries, n, j);

            // Four pivots together stay far from underflow.
            product *= size;
            if (j % 4 == 3 || j == n - 1)
            {
                logDeterminant += Elementary.Log(product);
                if (phase != null)
                {
                    *phase = 1 / T.Sqrt(product) * *phase;
                }

                product = 1;
            }
        }

        while (swaps-- > 0)
        {
            Swap(entries + _swaps[swaps].Row, entries + _swaps[swaps].Other, n, n, _swapMasks + swaps);
        }

        return logDeterminant;
    }

    [MethodImpl(Jit.Inline)]
    private static void Eliminate(ComplexLanes<T>* entries, int n, int j)
    {
        ComplexLanes<T>* pivotRow = entries + j * n;
        ComplexLanes<T> inverse = pivotRow[j].Inverse();
        for (int c = 0; c < n; c++)
        {
            pivotRow[c] *= inverse;
        }

        pivotRow[j] = inverse;
        for (ComplexLanes<T>* row = entries, end = entries + n * n; row < end; row += n)
        {
            if (row != pivotRow)
            {
                ComplexLanes<T> factor = row[j];
                row[j] = default;
                for (int c = 0; c < n; c++)
                {
                    row[c] = row[c].Minus(factor, pivotRow[c]);
                }
            }
        }
    }

    [MethodImpl(Jit.Loop)]
    private static void Swap(ComplexLanes<T>* first, ComplexLanes<T>* second, int count, int stride, T* lanes)
    {
        T mask = *lanes;
        for (; count > 0; count--, first += stride, second += stride)
        {
            ComplexLanes<T> kept = *first;
            *first = kept.Unless(mask, *second);
            *second = second->Unless(mask, kept);
        }
    }
}
