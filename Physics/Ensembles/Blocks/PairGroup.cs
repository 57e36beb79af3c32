using System.Runtime.CompilerServices;
using OrleansThermostat.Physics.Vectors;

namespace OrleansThermostat.Physics.Ensembles.Blocks;

/// <summary>All ways to complete other fermions, the spectators, to determinants of a basis by a pair with the same states.</summary>
/// <remarks>
/// Spectators with fewer quanta leave the pair more shells, and come first. Two like fermions have opposite amplitudes in a row and in
/// its mirror row, where they are swapped, so only the first half of each shell is listed for them.
/// </remarks>
internal sealed class PairGroup
{
    // A place is four times a determinant's row, plus the index of its sign. One that Pauli's principle forbids has the sign 0.
    private const int Forbidden = 2;

    private readonly bool _isLike;
    private readonly int[] _rows, _mirrorRows, _listedBelow;
    private readonly List<(int Shells, int FirstPlace)> _spectators = [];
    private readonly int[] _places;

    /// <param name="basis">Numbers the determinants.</param>
    /// <param name="downSpins">Of the pair: 0, 1 or 2.</param>
    /// <param name="states">Of the pair.</param>
    /// <param name="spectators">Each set with the number of the pair's shells that it leaves, from the most on.</param>
    [MethodImpl(Jit.Loop)]
    public PairGroup(Basis basis, int downSpins, PairStates states, IReadOnlyList<(int Shells, List<SlaterDeterminant> All)> spectators)
    {
        (States, _isLike) = (states, downSpins != 1);
        (int Shell, int Index, Quanta Share)[] listed =
        [
            .. from shell in states.Shells.Index()
               from share in shell.Item.Shares().Take(_isLike ? shell.Item.Divisions / 2 : int.MaxValue).Index()
               select (shell.Index, share.Index, share.Item),
        ];
        _rows = [.. listed.Select(state => states.FirstRows[state.Shell] + state.Index)];
        _mirrorRows = [.. listed.Select(state => states.FirstRows[state.Shell + 1] - 1 - state.Index)];
        _listedBelow = [.. states.FirstRows.Select(first => _rows.Count(row => row < first))];
        Orbital[] firsts = [.. listed.Select(state => new Orbital(state.Share, isDown: downSpins == 2))];
        Orbital[] seconds = [.. listed.Select(state => new Orbital(states.Shells[state.Shell] - state.Share, isDown: downSpins > 0))];

        _places = new int[spectators.Sum(set => set.All.Count * _listedBelow[set.Shells])];
        int next = 0;
        foreach ((int shells, List<SlaterDeterminant> all) in spectators)
        {
            foreach (SlaterDeterminant others in all)
            {
                _spectators.Add((shells, next));
                for (int state = 0; state < _listedBelow[shells]; state++)
                {
                    (Orbital first, Orbital second) = (firsts[state], seconds[state]);
                    _places[next++] = others.Holds(first) || others.Holds(second)
                        ? Forbidden
                        : 4 * basis.RowOf(others.With(first).With(second)) + (others.CountBelow(first) + others.CountBelow(second)) % 2;
                }
            }
        }
    }

    public PairStates States { get; }

    private static ReadOnlySpan<double> Signs => [1, -1, 0, 0];

    /// <summary>Adds the force within these pairs, applied to each vector, to its image.</summary>
    /// <param name="matrices">As <see cref="PairStates.Apply"/> takes them.</param>
    /// <param name="vectors">Amplitudes of the basis.</param>
    /// <param name="images">One for each vector.</param>
    /// <param name="tile">Room for twice the pair's rows.</param>
    [MethodImpl(Jit.Loop)]
    public unsafe void AddImages<T>(
        (double[] Elements, int Size)[] matrices, ReadOnlySpan<double[]> vectors, ReadOnlySpan<double[]> images, T* tile)
        where T : unmanaged, ILanes<T>
    {
        // Each lane takes one vector beside one set of spectators.
        int width = PairStates.VectorsInRow * T.Count, problems = _spectators.Count * vectors.Length;
        for (int begun = 0; begun < problems; begun += width)
        {
            int shells = _spectators[begun / vectors.Length].Shells, lanes = Math.Min(width, problems - begun);
            int used = PairStates.VectorsInRow * States.FirstRows[shells];
            new Span<T>(tile, used).Clear();
            for (int lane = 0; lane < lanes; lane++)
            {
                (int spectators, int vector) = Math.DivRem(begun + lane, vectors.Length);
                Gather(PlacesBeside(spectators), vectors[vector], (double*)tile + lane, width);
            }

            for (int state = 0; _isLike && state < _listedBelow[shells]; state++)
            {
                for (int part = 0; part < PairStates.VectorsInRow; part++)
                {
                    tile[PairStates.VectorsInRow * _mirrorRows[state] + part] = -tile[PairStates.VectorsInRow * _rows[state] + part];
                }
            }

            States.Apply(matrices, shells, tile, tile + used);
            for (int lane = 0; lane < lanes; lane++)
            {
                (int spectators, int vector) = Math.DivRem(begun + lane, vectors.Length);
                Scatter(PlacesBeside(spectators), (double*)(tile + used) + lane, width, images[vector]);
            }
        }
    }

    private ReadOnlySpan<int> PlacesBeside(int spectators) =>
        _places.AsSpan(_spectators[spectators].FirstPlace, _listedBelow[_spectators[spectators].Shells]);

    [MethodImpl(Jit.Loop)]
    private unsafe void Gather(ReadOnlySpan<int> places, double[] vector, double* lane, int width)
    {
        ReadOnlySpan<int> rows = _rows.AsSpan(0, places.Length);
        for (int state = 0; state < places.Length; state++)
        {
            lane[rows[state] * width] = Signs[places[state] & 3] * vector[places[state] >> 2];
        }
    }

    [MethodImpl(Jit.Loop)]
    private unsafe void Scatter(ReadOnlySpan<int> places, double* lane, int width, double[] image)
    {
        ReadOnlySpan<int> rows = _rows.AsSpan(0, places.Length);
        for (int state = 0; state < places.Length; state++)
        {
            image[places[state] >> 2] += Signs[places[state] & 3] * lane[rows[state] * width];
        }
    }
}
