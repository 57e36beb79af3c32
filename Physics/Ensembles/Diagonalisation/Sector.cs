using MathNet.Numerics.LinearAlgebra;

namespace OrleansThermostat.Physics.Ensembles.Diagonalisation;

/// <summary>An eigenstate with the centre of mass in its ground state.</summary>
/// <param name="Energy">In ħω.</param>
/// <param name="OneBody">Its one-body density matrix.</param>
internal sealed record Eigenstate(double Energy, OneBodyMatrix OneBody);

/// <summary>The shells of one parity, which the force does not mix with the others. Their states are numbered in a row.</summary>
internal sealed class Sector
{
    private readonly int _fermions;
    private readonly Shell[] _shells;
    private readonly int[] _firstState;
    private readonly int[] _firstDeterminant;

    // The upper triangle of the force's matrix.
    private readonly double[][] _potential;

    public Sector(int fermions, Shell[] shells, PairBasis pairs)
    {
        _fermions = fermions;
        _shells = shells;
        _firstState = Offsets(shell => shell.States.Length);
        _firstDeterminant = Offsets(shell => shell.Determinants.Length);
        _potential = Rows.Zero(Size, Size);
        foreach ((FockState spectators, int sum) in Spectators(fermions - 2))
        {
            AddPairBeside(spectators, sum, pairs);
        }
    }

    /// <summary>The mean pair energy of the highest shell's states.</summary>
    public double HighestPairEnergy => Enumerable.Range(_firstState[^2], _shells[^1].States.Length).Average(i => _potential[i][i]);

    private int Size => _firstState[^1];

    public IEnumerable<Eigenstate> Diagonalise(int orbitals)
    {
        double[] free = [.. _shells.SelectMany(shell => shell.States.Select(_ => shell.LevelSum + 0.5 * _fermions))];
        var solution = Matrix<double>.Build
            .Dense(Size, Size, (i, j) => _potential[Math.Min(i, j)][Math.Max(i, j)] + (i == j ? free[i] : 0))
            .Evd(Symmetricity.Symmetric);
        Addition[][] additions = [.. Spectators(_fermions - 1).Select(others => Additions(others.State, others.Sum))];
        double[] amplitudes = new double[_firstDeterminant[^1]];
        for (int state = 0; state < Size; state++)
        {
            Expand(solution.EigenVectors.Column(state), amplitudes);
            yield return new Eigenstate(solution.EigenValues[state].Real, OneBody(amplitudes, additions, orbitals));
        }
    }

    // ρ_ab = Σ_s ⟨ψ|a, s⟩⟨b, s|ψ⟩ over the determinants s of the other fermions.
    private static OneBodyMatrix OneBody(double[] amplitudes, Addition[][] additions, int orbitals)
    {
        var matrix = new OneBodyMatrix(orbitals);
        foreach (Addition[] levels in additions)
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

    private int[] Offsets(Func<Shell, int> size) =>
        [.. Enumerable.Range(0, _shells.Length + 1).Select(count => _shells.Take(count).Sum(size))];

    private IEnumerable<(FockState State, int Sum)> Spectators(int count) =>
        from sum in Enumerable.Range(0, _shells[^1].LevelSum + 1)
        from state in FockState.WithSum(count, sum)
        select (state, sum);

    // V = Σ |s, c, r⟩ v_rr′ ⟨s, c, r′| over the spectators s and the pair's centre-of-mass quanta c, which the force leaves alone.
    // In each shell, s and c fix the relative quanta r; those are odd for fermions.
    private void AddPairBeside(FockState spectators, int spectatorSum, PairBasis pairs)
    {
        int most = _shells[^1].LevelSum - spectatorSum;
        double[] amplitudes = new double[Size], weighted = new double[Size];
        for (int centre = most - 1; centre >= 0; centre -= 2)
        {
            int Relative(int shell) => _shells[shell].LevelSum - spectatorSum - centre;
            for (int bra = _shells.Length - 1; bra >= 0 && Relative(bra) > 0; bra--)
            {
                Overlaps(_shells[bra], spectators, Relative(bra) + centre, Relative(bra), pairs, Part(amplitudes, bra));
                for (int ket = bra; ket < _shells.Length; ket++)
                {
                    Part(weighted, ket).Clear();
                    Rows.AddScaled(Part(weighted, ket), pairs.Potential[Relative(bra)][Relative(ket)], Part(amplitudes, ket));
                }

                for (int state = _firstState[bra]; state < _firstState[bra + 1]; state++)
                {
                    Rows.AddScaled(_potential[state].AsSpan(state), amplitudes[state], weighted.AsSpan(state));
                }
            }
        }
    }

    // ⟨s, c, r|state⟩ for each state of a shell.
    private static void Overlaps(
        Shell shell, FockState spectators, int pairQuanta, int relative, PairBasis pairs, Span<double> overlaps)
    {
        overlaps.Clear();
        for (int lower = 0, upper = pairQuanta; lower < upper; lower++, upper--)
        {
            if (!spectators.Holds(lower) && !spectators.Holds(upper))
            {
                double amplitude = spectators.Sign(lower) * spectators.Sign(upper) * pairs.Amplitude(lower, upper, relative);
                Rows.AddScaled(overlaps, amplitude, shell.Amplitudes[shell.RowOf(spectators.With(lower).With(upper))]);
            }
        }
    }

    private Span<double> Part(double[] byState, int shell) => byState.AsSpan(_firstState[shell].._firstState[shell + 1]);

    private Addition[] Additions(FockState others, int sum) =>
    [
        .. from shell in _shells.Index()
           let level = shell.Item.LevelSum - sum
           where level >= 0 && !others.Holds(level)
           select new Addition(level, _firstDeterminant[shell.Index] + shell.Item.RowOf(others.With(level)), others.Sign(level)),
    ];

    private void Expand(Vector<double> eigenvector, double[] amplitudes)
    {
        Array.Clear(amplitudes);
        for (int shell = 0; shell < _shells.Length; shell++)
        {
            foreach ((int index, double[] state) in _shells[shell].States.Index())
            {
                Rows.AddScaled(amplitudes.AsSpan(_firstDeterminant[shell]), eigenvector[_firstState[shell] + index], state);
            }
        }
    }

    /// <summary>A fermion added at a level turns the others into this determinant, with this sign.</summary>
    private readonly record struct Addition(int Level, int Determinant, double Sign);
}
