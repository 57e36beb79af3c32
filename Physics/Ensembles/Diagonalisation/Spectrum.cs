using OrleansThermostat.Physics.Dynamics;
using OrleansThermostat.Physics.Ensembles.Blocks;
using OrleansThermostat.Physics.Ensembles.FewBody;
using OrleansThermostat.Physics.Systems;

namespace OrleansThermostat.Physics.Ensembles.Diagonalisation;

/// <summary>An eigenstate with the centre of mass in its ground state.</summary>
/// <param name="Level">Its energy and its labels.</param>
/// <param name="OneBody">Its one-body density matrix.</param>
internal sealed record Eigenstate(Level Level, OneBodyMatrix OneBody)
{
    public double Energy => Level.Energy;
}

/// <summary>The ideal gas's states of relative motion with one number of quanta, and the sum of their one-body matrices.</summary>
internal sealed record FreeShell(int Quanta, int States, OneBodyMatrix OneBody);

/// <summary>All internal states of one species on a line within a number of quanta, from the blocks of the two parities.</summary>
/// <remarks>The force is the true one. An effective force would give the same levels, but not the true occupations and density.</remarks>
internal sealed class Spectrum
{
    private static readonly Trap Line = new(Dimensions: 1);

    private readonly List<Eigenstate> _states = [];
    private readonly List<FreeShell> _freeShells = [];
    private readonly List<double> _highestPairEnergies = [];

    public Spectrum(int fermions, PairForce force, int quanta)
    {
        (Fermions, Quanta) = (fermions, quanta);
        int most = LowestSum + quanta;
        double[][] potential = force.Strength == 0 ? Rows.Zero(most + 1, most + 1) : Integrate(force, most + 1);
        double[] Matrix(int wave, int size) =>
            [.. from row in Enumerable.Range(0, size)
                from column in Enumerable.Range(0, size)
                select potential[2 * row + wave][2 * column + wave]];

        for (int parity = 0; parity < 2; parity++)
        {
            AddBlock(new Block(Dimensions: 1, fermions, TwiceSpin: fermions, parity), cut: (most - parity) / 2, Matrix);
        }

        States = [.. _states.OrderBy(state => state.Energy)];
        LowestLevels = Level.Lowest(Line, States.Select(state => state.Level));
    }

    public int Fermions { get; }

    public int Quanta { get; }

    /// <summary>The number of oscillator levels that the basis reaches.</summary>
    public int Orbitals => Fermions + Quanta;

    /// <summary>By ascending energy.</summary>
    public IReadOnlyList<Eigenstate> States { get; }

    /// <summary>Of the whole system, with the centre of mass's excitations.</summary>
    public IReadOnlyList<Level> LowestLevels { get; }

    /// <summary>The mean pair energy at the cut.</summary>
    public double HighestPairEnergy => _highestPairEnergies.Average();

    /// <summary>The same basis without the force.</summary>
    public IReadOnlyList<FreeShell> FreeShells => _freeShells;

    /// <summary>The fewest quanta that Pauli's principle allows.</summary>
    private int LowestSum => Fermions * (Fermions - 1) / 2;

    /// <summary>⟨r|V₀ exp(−2x²/r₀²)|r′⟩ between the oscillator's levels in x = (x₁ − x₂)/√2.</summary>
    /// <remarks>The trapezoidal rule is exact to rounding once its grid resolves the integrand's highest wave number.</remarks>
    private static double[][] Integrate(PairForce force, int levels)
    {
        double reach = Oscillator.Reach(levels), step = Math.Tau / (2 * reach + 18 / force.Range);
        double[][] potential = Rows.Zero(levels, levels);
        for (int point = -(int)(reach / step); point * step <= reach; point++)
        {
            double weight = step * force.Strength * Math.Exp(-2 * Math.Pow(point * step / force.Range, 2));
            double[] ψ = Oscillator.Eigenfunctions(point * step, levels);
            for (int r = 0; r < levels; r++)
            {
                Rows.AddScaled(potential[r], weight * ψ[r], ψ);
            }
        }

        return potential;
    }

    private void AddBlock(Block block, int cut, RadialMatrix force)
    {
        int[] shells = [.. Enumerable.Range(0, cut + 1).Where(shell => block.InternalStates(shell) > 0)];
        if (shells.Length == 0)
        {
            return;
        }

        var basis = Basis.Of(block, shells[^1]);
        (double[] energies, double[][] states) =
            new BlockSolver(CancellationToken.None).States(new(basis), force, (int)block.InternalStatesUpTo(cut));
        var oneBody = new OneBodyMatrices(basis, Orbitals);
        _states.AddRange(energies.Zip(states, (energy, state) =>
            new Eigenstate(Level.Internal(Line, energy, Fermions / 2.0, block.Turns), oneBody.Of(state))));

        // The eigenstates are complete, so a sum over a shell's internal states is one over their parts in that shell.
        _freeShells.AddRange(shells.Select(shell =>
            new FreeShell(block.QuantaOf(shell).Slow - LowestSum, (int)block.InternalStates(shell), oneBody.OfShell(states, shell))));
        double trace = energies.Zip(states, (energy, state) => energy * Math.Pow(Rows.Norm(basis.Part(state, basis.Cut)), 2)).Sum();
        _highestPairEnergies.Add(trace / block.InternalStates(basis.Cut) - block.FreeEnergy(basis.Cut));
    }
}
