using OrleansThermostat.Physics.Vectors;

namespace OrleansThermostat.Physics.Ensembles.Blocks;

/// <summary>The trap and a pair force in one basis. It stores no matrix, only where each pair of each determinant stands.</summary>
/// <remarks>An instance belongs to one thread.</remarks>
internal sealed unsafe class BlockHamiltonian : Workspace
{
    // Vectors are taken together, which fills the lanes, as long as this many of their amplitudes stay in the cache.
    private const int CachedAmplitudes = 1 << 17;

    private readonly List<PairGroup> _groups = [];
    private readonly Dictionary<Quanta, int> _radialStates;
    private readonly WideLanes* _tile;

    public BlockHamiltonian(Basis basis)
    {
        Basis = basis;
        var fillings = new Fillings();
        for (int downSpins = 0; downSpins <= 2; downSpins++)
        {
            _groups.AddRange(GroupsOf(downSpins, fillings));
        }

        // The force is asked for just the radial states that some pair reaches. An effective force then converges fastest.
        _radialStates = _groups.SelectMany(group => group.States.Chains).GroupBy(chain => chain.Lowest, chain => chain.Length)
            .ToDictionary(wave => wave.Key, wave => wave.Max());
        _tile = New<WideLanes>(2 * PairStates.VectorsInRow * _groups.Select(group => group.States.FirstRows[^1]).Append(0).Max());
    }

    public Basis Basis { get; }

    /// <summary>The map from vectors to their images under the trap's energy plus a pair force.</summary>
    public Func<double[][], double[][]> With(RadialMatrix force, CancellationToken stop)
    {
        Dictionary<Quanta, (double[], int)> byWave =
            _radialStates.ToDictionary(wave => wave.Key, wave => (force(wave.Key.Total, wave.Value), wave.Value));
        (double[], int)[][] matrices = [.. _groups.Select(group => group.States.Chains.Select(chain => byWave[chain.Lowest]).ToArray())];
        return vectors =>
        {
            double[][] images = Array.ConvertAll(vectors, InTheTrap);
            for (int first = 0, batch = Math.Max(1, CachedAmplitudes / Basis.Size); first < vectors.Length; first += batch)
            {
                Range some = first..Math.Min(vectors.Length, first + batch);
                foreach ((PairGroup group, (double[], int)[] ofGroup) in _groups.Zip(matrices))
                {
                    stop.ThrowIfCancellationRequested();
                    if (WideLanes.AreFast)
                    {
                        group.AddImages(ofGroup, vectors.AsSpan(some), images.AsSpan(some), _tile);
                    }
                    else
                    {
                        group.AddImages(ofGroup, vectors.AsSpan(some), images.AsSpan(some), (NativeLanes*)_tile);
                    }
                }
            }

            return images;
        };
    }

    private double[] InTheTrap(double[] vector)
    {
        double[] image = new double[vector.Length];
        for (int shell = 0; shell <= Basis.Cut; shell++)
        {
            Rows.AddScaled(Basis.Part(image, shell), Basis.Block.FreeEnergy(shell), Basis.Part(vector, shell));
        }

        return image;
    }

    /// <summary>The pairs with this many down spins, grouped by the lowest quanta that their spectators leave them.</summary>
    private IEnumerable<PairGroup> GroupsOf(int downSpins, Fillings fillings)
    {
        Block block = Basis.Block;
        (int up, int down) = (block.Up - (2 - downSpins), block.Down - downSpins);
        Quanta top = block.QuantaOf(Basis.Cut);
        return
            from taken in top.Shares()
            where Fillings.Count(up, down, taken) > 0
            let shells = Enumerable.Range(0, Basis.Cut + 1).Count(shell => (block.QuantaOf(shell) - taken).IsPossible)
            orderby shells descending
            group (Shells: shells, All: fillings.Of(up, down, taken)) by top - taken - (shells - 1) * block.Step into sets
            select new PairGroup(Basis, downSpins, new PairStates(sets.Key, block.Step, sets.First().Shells), [.. sets]);
    }
}
