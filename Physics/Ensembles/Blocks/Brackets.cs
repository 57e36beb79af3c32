namespace OrleansThermostat.Physics.Ensembles.Blocks;

/// <summary>
/// For one mode, the change from two fermions' own quanta to those of their relative motion, in (x₁ − x₂)/√2, and of their centre.
/// </summary>
internal sealed class Brackets
{
    private static readonly List<Brackets> Known = [new([[1]])];

    private readonly double[][] _rows;

    private Brackets(double[][] rows)
    {
        _rows = rows;
        ToRelative = [.. rows.SelectMany(row => row)];
        FromRelative = [.. Enumerable.Range(0, rows.Length).SelectMany(column => rows.Select(row => row[column]))];
    }

    /// <summary>An orthogonal matrix, with a row for each number of relative quanta and a column for each of the first fermion's.</summary>
    public double[] ToRelative { get; }

    /// <summary>Its transpose.</summary>
    public double[] FromRelative { get; }

    /// <summary>Those of a pair with this many quanta in the mode.</summary>
    public static Brackets Of(int quanta)
    {
        lock (Known)
        {
            while (Known.Count <= quanta)
            {
                Known.Add(new(Raise(Known[^1]._rows)));
            }

            return Known[quanta];
        }
    }

    // P |c, r⟩ = √c C†|c − 1, r⟩ + √r R†|c, r − 1⟩, with C†, R† = (a₁† ± a₂†)/√2. Either term alone would amplify rounding.
    private static double[][] Raise(double[][] below)
    {
        int quanta = below.Length;
        double[][] raised = Rows.Zero(quanta + 1, quanta + 1);
        for (int r = 0; r < quanta; r++)
        {
            double centre = Math.Sqrt((quanta - r) / 2.0) / quanta, relative = Math.Sqrt((r + 1) / 2.0) / quanta;
            for (int a = 0; a < quanta; a++)
            {
                double first = Math.Sqrt(a + 1) * below[r][a], second = Math.Sqrt(quanta - a) * below[r][a];
                raised[r][a + 1] += centre * first;
                raised[r][a] += centre * second;
                raised[r + 1][a + 1] += relative * first;
                raised[r + 1][a] -= relative * second;
            }
        }

        return raised;
    }
}
