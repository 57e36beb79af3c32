using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using OrleansThermostat.Physics.Vectors;

namespace OrleansThermostat.Physics.Ensembles.Blocks;

/// <summary>The determinants of one shell of a block, and their combinations that are internal states.</summary>
/// <remarks>
/// Those are the null space of a sparse map Λ, which does three things: it takes a quantum from either mode of the centre of mass, and it
/// raises S_z. The eigenvalues of ΛᵀΛ are small whole numbers, so conjugate gradients find that space in few steps.
/// </remarks>
internal sealed class Shell
{
    private readonly Block _block;
    private readonly int _index;
    private readonly Numbering _images;
    private readonly List<(int From, int To, double Element)> _lowering;

    [MethodImpl(Jit.Loop)]
    public Shell(Block block, int index, Fillings fillings)
    {
        (_block, _index) = (block, index);
        (int up, int down, Quanta total) = (block.Up, block.Down, block.QuantaOf(index));
        (Quanta slow, Quanta fast) = (new(1, 0), new(0, 1));
        Determinants = fillings.Of(up, down, total);
        long images = Fillings.Count(up, down, total - slow) + Fillings.Count(up, down, total - fast)
            + Fillings.Count(up + 1, down - 1, total);
        _images = new((int)images);
        _lowering = new(Determinants.Count * (block.Dimensions * block.Fermions + down) * 3 / 4);
        for (int row = 0; row < Determinants.Count; row++)
        {
            for (int place = 0; place < block.Fermions; place++)
            {
                Orbital orbital = Determinants[row][place];
                Quanta own = orbital.Quanta;
                AddMove(row, place, new(own - slow, orbital.IsDown), square: (double)own.Slow / block.Fermions);
                AddMove(row, place, new(own - fast, orbital.IsDown), square: (double)own.Fast / block.Fermions);
                AddMove(row, place, new(own, isDown: false), square: orbital.IsDown ? 1 : 0);
            }
        }
    }

    public List<SlaterDeterminant> Determinants { get; }

    /// <summary>An orthonormal basis of the internal states.</summary>
    public double[][] InternalStates(CancellationToken stop)
    {
        // Any vectors in general position span the same space; the seed only fixes the rounding.
        var random = new Random(_index);
        var states = new List<double[]>();
        for (long wanted = _block.InternalStates(_index); states.Count < wanted;)
        {
            stop.ThrowIfCancellationRequested();
            double[] vector = [.. Determinants.Select(_ => random.NextDouble() - 0.5)];
            states.ForEach(state => Rows.AddScaled(vector, -Rows.Dot(state, vector), state));
            Project(vector, 1e-13 * Rows.Norm(vector));
            Rows.Scale(vector, 1 / Rows.Norm(vector));
            states.Add(vector);
        }

        return [.. states];
    }

    /// <summary>Removes what is not internal from a vector, until |Λv| is at most <paramref name="rest"/>.</summary>
    /// <remarks>
    /// Conjugate gradients find the y that minimises |v − Λᵀy|, whose residual is the projection. The explicit polynomial projector would
    /// amplify rounding by 2^quanta.
    /// </remarks>
    [MethodImpl(Jit.Loop)]
    public void Project(Span<double> vector, double rest)
    {
        ReadOnlySpan<(int From, int To, double Element)> lowering = CollectionsMarshal.AsSpan(_lowering);
        (double[] lowered, double[]? direction, double[]? raised) = (new double[_images.Count], null, null);
        for (double previous = double.PositiveInfinity; ;)
        {
            foreach ((int from, int to, double element) in lowering)
            {
                lowered[to] += element * vector[from];
            }

            double square = Rows.Dot(lowered, lowered);
            if (!(square > rest * rest))
            {
                return;
            }

            (direction, raised) = (direction ?? new double[lowered.Length], raised ?? new double[vector.Length]);
            Rows.AddScaled(lowered, square / previous, direction);
            (direction, lowered, previous) = (lowered, direction, square);
            foreach ((int from, int to, double element) in lowering)
            {
                raised[from] += element * direction[to];
            }

            Rows.AddScaled(vector, -square / Rows.Dot(raised, raised), raised);
            Array.Clear(lowered);
            Array.Clear(raised);
        }
    }

    /// <summary>Adds the element of Λ that moves one fermion of a determinant, unless it is 0 or the target is taken.</summary>
    [MethodImpl(Jit.Loop)]
    private void AddMove(int row, int place, Orbital target, double square)
    {
        SlaterDeterminant determinant = Determinants[row];
        if (square > 0 && !determinant.Holds(target))
        {
            SlaterDeterminant others = determinant.Without(determinant[place]);
            int sign = 1 - 2 * ((place + others.CountBelow(target)) & 1);
            _lowering.Add((row, _images.Of(others.With(target)), sign * Math.Sqrt(square)));
        }
    }
}
