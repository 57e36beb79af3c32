using System.Runtime.CompilerServices;
using OrleansThermostat.Physics.Vectors;

namespace OrleansThermostat.Physics.Ensembles.Blocks;

/// <summary>The determinants of a block up to a cut, numbered shell after shell.</summary>
/// <remarks>So a vector of a smaller basis is the beginning of one of a larger basis.</remarks>
internal sealed class Basis
{
    private readonly int[] _firstRows;
    private readonly Numbering _rows;

    public Basis(Block block, IReadOnlyList<Shell> shells)
    {
        (Block, Shells) = (block, shells);
        _firstRows = [.. Enumerable.Range(0, shells.Count + 1).Select(count => shells.Take(count).Sum(shell => shell.Determinants.Count))];
        _rows = new(Size);
        foreach (SlaterDeterminant determinant in shells.SelectMany(shell => shell.Determinants))
        {
            _rows.Of(determinant);
        }
    }

    public Block Block { get; }

    public IReadOnlyList<Shell> Shells { get; }

    public int Cut => Shells.Count - 1;

    public int Size => _firstRows[^1];

    public static Basis Of(Block block, int cut)
    {
        var fillings = new Fillings();
        return new(block, [.. Enumerable.Range(0, cut + 1).Select(shell => new Shell(block, shell, fillings))]);
    }

    /// <summary>The same with a lower cut.</summary>
    public Basis UpTo(int cut) => cut == Cut ? this : new(Block, [.. Shells.Take(cut + 1)]);

    [MethodImpl(Jit.Inline)]
    public int RowOf(SlaterDeterminant determinant) => _rows.Of(determinant);

    /// <summary>A vector's amplitudes in one shell.</summary>
    public Span<double> Part(double[] vector, int shell) => vector.AsSpan(_firstRows[shell].._firstRows[shell + 1]);
}
