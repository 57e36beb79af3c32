namespace OrleansThermostat.Physics.Ensembles.Diagonalisation;

/// <summary>
/// The determinants with one number of quanta, and an orthonormal basis of their combinations that leave the centre of mass in its
/// ground state. Those are the null space of A = Σ a_i, which takes a quantum from the centre of mass.
/// </summary>
internal sealed class Shell
{
    private readonly Dictionary<FockState, int> _rows;

    /// <param name="fermions">N.</param>
    /// <param name="below">The shell with one quantum less; null for the lowest.</param>
    public Shell(int fermions, Shell? below)
    {
        Quanta = below is null ? 0 : below.Quanta + 1;
        LevelSum = FockState.LowestSum(fermions) + Quanta;
        Determinants = [.. FockState.WithSum(fermions, LevelSum)];
        _rows = Determinants.Index().ToDictionary(entry => entry.Item, entry => entry.Index);
        States = below is null ? [[1]] : NullSpace(Lowering(below), below.Determinants.Length);
        Amplitudes = [.. Determinants.Select((_, row) => States.Select(state => state[row]).ToArray())];
    }

    /// <summary>Above the lowest determinant's.</summary>
    public int Quanta { get; }

    /// <summary>The sum of each determinant's levels.</summary>
    public int LevelSum { get; }

    public FockState[] Determinants { get; }

    /// <summary>By state and determinant.</summary>
    public double[][] States { get; }

    /// <summary>The same by determinant and state.</summary>
    public double[][] Amplitudes { get; }

    public int RowOf(FockState determinant) => _rows[determinant];

    // Conjugate gradients for the y that minimises |v − A†y|; the residual v − A†y has Av = 0. The explicit polynomial
    // projector would amplify rounding by 2^quanta.
    private static void Project(double[] vector, (int From, int To, double Element)[] lowering, int sizeBelow)
    {
        double[] lowered = new double[sizeBelow], direction = new double[sizeBelow], raised = new double[vector.Length];
        double goal = 1e-26 * Rows.Dot(vector, vector), previous = double.PositiveInfinity;
        while (true)
        {
            Array.Clear(lowered);
            foreach ((int from, int to, double element) in lowering)
            {
                lowered[to] += element * vector[from];
            }

            double norm = Rows.Dot(lowered, lowered);
            if (norm <= goal)
            {
                return;
            }

            Rows.AddScaled(lowered, norm / previous, direction);
            (direction, lowered, previous) = (lowered, direction, norm);
            Array.Clear(raised);
            foreach ((int from, int to, double element) in lowering)
            {
                raised[from] += element * direction[to];
            }

            Rows.AddScaled(vector, -norm / Rows.Dot(raised, raised), raised);
        }
    }

    // A fermion that steps down to an empty level passes no other, so there is no sign.
    private (int From, int To, double Element)[] Lowering(Shell below) =>
    [
        .. from determinant in Determinants
           from level in determinant.Levels
           where level > 0 && !determinant.Holds(level - 1)
           select (RowOf(determinant), below.RowOf(determinant.Without(level).With(level - 1)), Math.Sqrt(level)),
    ];

    private double[][] NullSpace((int From, int To, double Element)[] lowering, int sizeBelow)
    {
        // Any vectors in general position span the same space; the seed only fixes the rounding.
        var random = new Random(Quanta);
        var states = new List<double[]>();
        while (states.Count < Determinants.Length - sizeBelow)
        {
            double[] vector = [.. Determinants.Select(_ => random.NextDouble() - 0.5)];
            states.ForEach(state => Rows.AddScaled(vector, -Rows.Dot(state, vector), state));
            Project(vector, lowering, sizeBelow);
            double norm = Math.Sqrt(Rows.Dot(vector, vector));
            states.Add([.. vector.Select(amplitude => amplitude / norm)]);
        }

        return [.. states];
    }
}
