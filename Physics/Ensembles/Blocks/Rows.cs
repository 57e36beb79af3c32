using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using OrleansThermostat.Physics.Vectors;

namespace OrleansThermostat.Physics.Ensembles.Blocks;

/// <summary>In-place algebra on long rows and on their parts, which MathNet's vectors would copy.</summary>
internal static class Rows
{
    // Sets of rows are combined piece by piece, so that each piece comes from memory once.
    private const int Piece = 512;

    public static double[][] Zero(int rows, int columns) => [.. Enumerable.Range(0, rows).Select(_ => new double[columns])];

    /// <summary>target += factor · source, over the length of the source.</summary>
    [MethodImpl(Jit.Loop)]
    public static void AddScaled(Span<double> target, double factor, ReadOnlySpan<double> source)
    {
        Span<Vector<double>> wideTarget = MemoryMarshal.Cast<double, Vector<double>>(target[..source.Length]);
        ReadOnlySpan<Vector<double>> wideSource = MemoryMarshal.Cast<double, Vector<double>>(source);
        for (int i = 0; i < wideSource.Length; i++)
        {
            wideTarget[i] += factor * wideSource[i];
        }

        for (int i = wideSource.Length * Vector<double>.Count; i < source.Length; i++)
        {
            target[i] += factor * source[i];
        }
    }

    [MethodImpl(Jit.Loop)]
    public static void Scale(Span<double> row, double factor)
    {
        foreach (ref double value in row)
        {
            value *= factor;
        }
    }

    /// <summary>Over the length of the first.</summary>
    [MethodImpl(Jit.Loop)]
    public static double Dot(ReadOnlySpan<double> first, ReadOnlySpan<double> second)
    {
        ReadOnlySpan<Vector<double>> left = MemoryMarshal.Cast<double, Vector<double>>(first);
        ReadOnlySpan<Vector<double>> right = MemoryMarshal.Cast<double, Vector<double>>(second[..first.Length]);
        Vector<double> even = default, odd = default;
        int at = 0;
        for (; at + 1 < left.Length; at += 2)
        {
            even += left[at] * right[at];
            odd += left[at + 1] * right[at + 1];
        }

        double sum = Vector.Sum(even + odd);
        for (int i = at * Vector<double>.Count; i < first.Length; i++)
        {
            sum += first[i] * second[i];
        }

        return sum;
    }

    public static double Norm(ReadOnlySpan<double> row) => Math.Sqrt(Dot(row, row));

    /// <summary>The product of each row of the first set with each of the second.</summary>
    public static double[][] Overlaps(IReadOnlyList<double[]> first, IReadOnlyList<double[]> second)
    {
        double[][] overlaps = Zero(first.Count, second.Count);
        ForEachPiece(first, second, (i, j, piece) => overlaps[i][j] += Dot(first[i].AsSpan(piece), second[j].AsSpan(piece)));
        return overlaps;
    }

    /// <summary>Adds Σ_j factor(i, j) · sources[j] to each of the targets.</summary>
    public static void AddCombinations(IReadOnlyList<double[]> targets, Func<int, int, double> factor, IReadOnlyList<double[]> sources) =>
        ForEachPiece(targets, sources, (i, j, piece) => AddScaled(targets[i].AsSpan(piece), factor(i, j), sources[j].AsSpan(piece)));

    private static void ForEachPiece(IReadOnlyList<double[]> first, IReadOnlyList<double[]> second, Action<int, int, Range> use)
    {
        int length = first.Count > 0 ? first[0].Length : 0;
        for (int from = 0; from < length; from += Piece)
        {
            for (int i = 0; i < first.Count; i++)
            {
                for (int j = 0; j < second.Count; j++)
                {
                    use(i, j, from..Math.Min(length, from + Piece));
                }
            }
        }
    }
}
