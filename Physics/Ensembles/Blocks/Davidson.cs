using MathNet.Numerics.LinearAlgebra;

namespace OrleansThermostat.Physics.Ensembles.Blocks;

/// <summary>The lowest eigenvectors of a large symmetric matrix, by Davidson's method for several vectors at once.</summary>
/// <param name="multiply">Gives the images of some vectors.</param>
/// <param name="precondition">Turns the residual of the level with this number into a direction of search, in place.</param>
internal sealed class Davidson(Func<double[][], double[][]> multiply, Action<int, double[]> precondition)
{
    // A spare level with a smaller residual than this has settled.
    private const double SpareResidual = 0.02;

    private const int MostIterations = 400;

    // The subspace is orthonormal, and the projected matrix is its lower triangle.
    private List<double[]> _subspace = [], _images = [], _projected = [];

    /// <summary>The most vectors that the subspace holds, for a search that starts with this many.</summary>
    public static int Capacity(int started) => 3 * started + 4;

    /// <summary>The eigenvalues, ascending, and in its columns the eigenvectors of a matrix of which the lower triangle is given.</summary>
    public static (double[] Values, Matrix<double> Vectors) Dense(IReadOnlyList<double[]> lower)
    {
        var solved = Symmetric(lower).Evd(Symmetricity.Symmetric);
        return ([.. solved.EigenValues.Select(value => value.Real)], solved.EigenVectors);
    }

    /// <param name="start">More vectors than are wanted. The others make sure that no level slips past the last wanted one.</param>
    /// <param name="wanted">The number of eigenvectors.</param>
    /// <param name="residual">The largest |Hv − Ev| that they may have.</param>
    /// <returns>As many as were started.</returns>
    /// <exception cref="ArithmeticException">They have not converged.</exception>
    public (double[] Values, double[][] Vectors) Lowest(double[][] start, int wanted, double residual)
    {
        int[] tracked = [.. Enumerable.Range(0, start.Length)];
        Matrix<double>? previous = null;
        Add(start);
        for (int iteration = 0; iteration < MostIterations; iteration++)
        {
            (double[] values, Matrix<double> ritz) = Dense(_projected);
            double[][] residuals = Combine(_images, ritz, tracked.Length);
            Rows.AddCombinations(residuals, (level, j) => -values[level] * ritz[j, level], _subspace);

            // An eigenvalue lies within its residual of each level, so a spare one counts only if that reaches the wanted ones.
            double[] norms = Array.ConvertAll(residuals, vector => Rows.Norm(vector));
            bool IsOpen(int level) => level < wanted
                ? norms[level] > residual
                : norms[level] > SpareResidual && values[level] - norms[level] < values[wanted - 1];
            int[] open = [.. tracked.Where(IsOpen)];
            if (open.Length == 0)
            {
                return (values, Combine(_subspace, ritz, tracked.Length));
            }

            Matrix<double> current = ritz.SubMatrix(0, ritz.RowCount, 0, tracked.Length);
            bool isFull = _subspace.Count + open.Length > Capacity(tracked.Length);
            previous = isFull ? Restart(current, previous!, open) : current;
            Array.ForEach(open, level => precondition(level, residuals[level]));
            Add([.. open.Select(level => residuals[level])]);
        }

        throw new ArithmeticException("The levels do not converge.");
    }

    private static Matrix<double> Symmetric(IReadOnlyList<double[]> lower) =>
        Matrix<double>.Build.Dense(lower.Count, lower.Count, (i, j) => lower[Math.Max(i, j)][Math.Min(i, j)]);

    private static double[][] Combine(List<double[]> vectors, Matrix<double> columns, int count)
    {
        double[][] combined = Rows.Zero(count, vectors[0].Length);
        Rows.AddCombinations(combined, (column, j) => columns.At(j, column), vectors);
        return combined;
    }

    /// <summary>Keeps the present vectors and the last ones of the open levels, whose difference is the best direction there is.</summary>
    /// <returns>The present vectors in the new subspace.</returns>
    private Matrix<double> Restart(Matrix<double> current, Matrix<double> previous, int[] open)
    {
        Matrix<double> last = Matrix<double>.Build.Dense(
            current.RowCount, open.Length, (row, column) => row < previous.RowCount ? previous[row, open[column]] : 0);
        Matrix<double> kept = current.Append(last).QR().Q;
        _projected = [.. kept.TransposeThisAndMultiply(Symmetric(_projected) * kept).ToRowArrays()];
        _subspace = [.. Combine(_subspace, kept, kept.ColumnCount)];
        _images = [.. Combine(_images, kept, kept.ColumnCount)];
        return kept.TransposeThisAndMultiply(current);
    }

    private void Add(double[][] directions)
    {
        // The second round removes what rounding has left where the first one cancelled much.
        double[][] added = Orthonormal(directions, out double leastLeft);
        added = leastLeft < 0.01 ? Orthonormal(added, out _) : added;
        double[][] images = multiply(added);
        _subspace.AddRange(added);
        _images.AddRange(images);
        _projected.AddRange(Rows.Overlaps(images, _subspace));
    }

    /// <summary>Makes the directions orthonormal to the subspace and to each other, and drops those that add nothing.</summary>
    private double[][] Orthonormal(double[][] directions, out double leastLeft)
    {
        Array.ForEach(directions, direction => Rows.Scale(direction, 1 / Rows.Norm(direction)));
        double[][] overlaps = Rows.Overlaps(directions, _subspace);
        Rows.AddCombinations(directions, (i, j) => -overlaps[i][j], _subspace);
        List<double[]> kept = [];
        leastLeft = 1;
        foreach (double[] direction in directions)
        {
            kept.ForEach(earlier => Rows.AddScaled(direction, -Rows.Dot(earlier, direction), earlier));
            if (Rows.Norm(direction) is > 1e-4 and double left)
            {
                leastLeft = Math.Min(leastLeft, left);
                Rows.Scale(direction, 1 / left);
                kept.Add(direction);
            }
        }

        return [.. kept];
    }
}
