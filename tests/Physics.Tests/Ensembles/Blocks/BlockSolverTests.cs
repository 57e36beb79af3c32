using OrleansThermostat.Physics.Ensembles.Blocks;

namespace OrleansThermostat.Physics.Tests.Ensembles.Blocks;

public sealed class BlockSolverTests
{
    private readonly BlockSolver _solver = new(CancellationToken.None);

    // A spring between all pairs stiffens the relative motion alone: V = κr²/2 gives it the frequency √(1 + Nκ).
    [Theory]
    [InlineData(2, 3, 1, 1, 9)]
    [InlineData(2, 4, 0, 2, 6)]
    [InlineData(1, 5, 1, 0, 9)]
    [InlineData(1, 6, 6, 1, 13)]
    public void States_OfASpring_AreTheStiffenedOscillators(int dimensions, int fermions, int twiceSpin, int turns, int cut)
    {
        const double Frequency = 1.02;
        var block = new Block(dimensions, fermions, twiceSpin, turns);
        double κ = (Frequency * Frequency - 1) / fermions, centre = dimensions / 2.0;
        double[] Spring(int wave, int size) => Symmetric(size, (n, lower) =>
            n == lower ? κ * (2 * n + wave + centre) : n == lower + 1 ? κ * Math.Sqrt(n * (n + wave + centre - 1)) : 0);

        double[] energies = _solver.States(new(Basis.Of(block, cut)), Spring, levels: 4).Energies;

        IEnumerable<double> expected = Enumerable.Range(1, 4)
            .Select(count => centre + Frequency * (block.FreeEnergy(block.CutHolding(count)!.Value) - centre));
        Assert.All(expected.Zip(energies), pair => Assert.Equal(pair.First, pair.Second, 1e-6));
    }

    // Nothing is projected out of the plain matrix. It has each multiplet with S ≥ S_z, with every motion of the centre of mass.
    [Theory]
    [InlineData(2, 3, 1, 1, 2)]
    [InlineData(2, 4, 0, 0, 3)]
    [InlineData(1, 4, 0, 1, 4)]
    public void States_WithTheirCopies_AreThoseOfThePlainMatrix(int dimensions, int fermions, int twiceSpin, int turns, int cut)
    {
        var sector = new Block(dimensions, fermions, twiceSpin, turns);
        var basis = Basis.Of(sector, cut);
        double[][] identity = [.. Enumerable.Range(0, basis.Size).Select(row => new double[basis.Size])];
        Array.ForEach([.. Enumerable.Range(0, basis.Size)], row => identity[row][row] = 1);
        double[] plain = Davidson.Dense(new BlockHamiltonian(basis).With(AnyForce, CancellationToken.None)(identity)).Values;

        IEnumerable<double> copies =
            from spin in Enumerable.Range(0, sector.Down + 1)
            from centre in sector.QuantaOf(cut).Shares()
            let left = sector.QuantaOf(cut) - centre
            let ownCut = dimensions == 1 ? left.Slow / 2 : Math.Min(left.Slow, left.Fast)
            let own = sector with { TwiceSpin = twiceSpin + 2 * spin, Turns = left.Total - 2 * ownCut }
            where own.InternalStatesUpTo(ownCut) > 0
            from energy in _solver.States(new(Basis.Of(own, ownCut)), AnyForce, (int)own.InternalStatesUpTo(ownCut)).Energies
            select energy + centre.Total;

        Assert.Equal(plain, copies.Order(), (first, second) => Math.Abs(first - second) < 1e-10);
    }

    // In the lowest shell of a large L, copies with an excited centre of mass lie far below most internal levels.
    [Theory]
    [InlineData(2, 4, 0, 0, 5, 3)]
    [InlineData(2, 4, 2, 12, 2, 8)]
    [InlineData(1, 4, 0, 1, 12, 8)]
    public void States_ByDavidson_AreTheLowestOfTheDenseMatrix(int dimensions, int fermions, int twiceSpin, int turns, int cut, int levels)
    {
        var block = new Block(dimensions, fermions, twiceSpin, turns);
        var hamiltonian = new BlockHamiltonian(Basis.Of(block, cut));

        double[] searched = _solver.States(hamiltonian, AnyForce, levels).Energies;
        double[] dense = _solver.States(hamiltonian, AnyForce, (int)block.InternalStatesUpTo(cut)).Energies;

        Assert.InRange(BlockSolver.DenseCut(block, cut, levels), 0, cut - 1);
        Assert.Equal(dense[..levels], searched, (first, second) => Math.Abs(first - second) < 1e-6);
    }

    [Fact]
    public void States_WhenStopped_End() => Assert.Throws<OperationCanceledException>(() =>
        new BlockSolver(new CancellationToken(canceled: true)).States(new(Basis.Of(new(2, 3, 1, 1), cut: 3)), AnyForce, levels: 1));

    private static double[] AnyForce(int wave, int size) =>
        Symmetric(size, (n, lower) => 0.6 * Math.Cos(wave + 2 * n * lower) / (1 + n - lower) / Math.Sqrt(1 + wave));

    private static double[] Symmetric(int size, Func<int, int, double> element) =>
        [.. from i in Enumerable.Range(0, size) from j in Enumerable.Range(0, size) select element(Math.Max(i, j), Math.Min(i, j))];
}
