using OrleansThermostat.Physics.Ensembles.Blocks;

namespace OrleansThermostat.Physics.Ensembles.FewBody;

/// <summary>One diagonalisation, and what it costs. Only counts enter, so that every machine decides alike what to solve.</summary>
/// <param name="Block">What to solve.</param>
/// <param name="Cut">The highest shell of the basis.</param>
/// <param name="Levels">The lowest are wanted.</param>
internal sealed record BlockTask(Block Block, int Cut, int Levels)
{
    /// <summary>The seconds on one core of a recent server, to within a factor of about two, and the most bytes in use.</summary>
    public (double Seconds, double Bytes) Cost()
    {
        const double Iterations = 12;
        int denseCut = BlockSolver.DenseCut(Block, Cut, Levels), started = BlockSolver.Started(Levels);
        double size = Block.DeterminantsUpTo(Cut), denseSize = Block.DeterminantsUpTo(denseCut), dense = Block.InternalStatesUpTo(denseCut);
        double subspace = denseCut < Cut ? Davidson.Capacity(started) : 0, searched = denseCut < Cut ? Iterations * started : 0;

        // A pair's amplitude is gathered, and rotated among as many others as its shell has quanta.
        double pairs = Block.Fermions * (Block.Fermions - 1) / 2.0;
        double product = 1e-9 * pairs * (2.5 + 0.8 * Block.QuantaOf(Cut).Total / Block.Fermions);
        double setUp = 1e-3 + 2e-5 * Cut * Cut * Block.Dimensions + 8e-8 * pairs * size;
        double matrix = dense * denseSize * (product + 1e-10 * dense) + 2e-9 * Math.Pow(dense, 3);
        double search = searched * size * 8e-10 * subspace + 2e-9 * Iterations * Math.Pow(subspace, 3);

        double vectors = size * (2 * subspace + 5 * started) + denseSize * (dense + 64) + 4 * dense * dense;
        double tables = size * (150 + 50 * Block.Fermions + 8 * pairs);
        return (setUp + matrix + search + (searched + Levels) * size * product, 8 * vectors + tables);
    }
}
