using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using OrleansThermostat.Physics.Vectors;

namespace OrleansThermostat.Physics.Ensembles.Blocks;

/// <summary>Lists and counts the determinants that have given numbers of up and down spins, and given quanta in all.</summary>
/// <remarks>An instance remembers the lists of each spin, and belongs to one thread.</remarks>
internal sealed class Fillings
{
    private static readonly ConcurrentDictionary<(int Up, int Down), long[,]> Counts = new();

    private readonly Dictionary<(int Fermions, bool IsDown, Quanta Total), List<SlaterDeterminant>> _ofOneSpin = [];

    /// <summary>The most that can be counted and listed.</summary>
    public static Quanta Most { get; } = new(Slow: 200, Fast: 40);

    /// <summary>The length of <see cref="Of"/>, at no cost; 0 for a negative number of spins or of quanta.</summary>
    public static long Count(int up, int down, Quanta total) =>
        up < 0 || down < 0 || !total.IsPossible ? 0 : Table(up, down)[total.Slow, total.Fast];

    [MethodImpl(Jit.Loop)]
    public List<SlaterDeterminant> Of(int up, int down, Quanta total)
    {
        var all = new List<SlaterDeterminant>((int)Count(up, down, total));
        foreach (Quanta share in total.Shares().Where(share => Count(up, 0, share) > 0 && Count(down, 0, total - share) > 0))
        {
            List<SlaterDeterminant> downs = OfOneSpin(down, isDown: true, total - share);
            foreach (SlaterDeterminant ups in OfOneSpin(up, isDown: false, share))
            {
                foreach (SlaterDeterminant lower in downs)
                {
                    SlaterDeterminant both = ups;
                    for (int place = 0; place < down; place++)
                    {
                        both = both.With(lower[place]);
                    }

                    all.Add(both);
                }
            }
        }

        return all;
    }

    private static long[,] Table(int up, int down) => Counts.GetOrAdd((up, down), static spins => Tabulate(spins.Up, spins.Down));

    // The generating functions obey n Z_n = Σ_k (−1)^(k+1) Z_(n−k)/((1 − x^k)(1 − y^k)), for either spin.
    private static long[,] Tabulate(int up, int down)
    {
        long[,] counts = new long[Most.Slow + 1, Most.Fast + 1];
        counts[0, 0] = up + down == 0 ? 1 : 0;
        int fermions = down > 0 ? down : up;
        for (int k = 1; k <= fermions; k++)
        {
            long[,] term = (long[,])(down > 0 ? Table(up, down - k) : Table(up - k, 0)).Clone();
            foreach (Quanta step in (Quanta[])[new(k, 0), new(0, k)])
            {
                foreach (Quanta below in (Most - step).Shares())
                {
                    term[below.Slow + step.Slow, below.Fast + step.Fast] += term[below.Slow, below.Fast];
                }
            }

            foreach ((int slow, int fast) in Most.Shares())
            {
                long sum = counts[slow, fast] + (k % 2 == 1 ? term[slow, fast] : -term[slow, fast]);
                counts[slow, fast] = k == fermions ? sum / fermions : sum;
            }
        }

        return counts;
    }

    private List<SlaterDeterminant> OfOneSpin(int fermions, bool isDown, Quanta total)
    {
        if (_ofOneSpin.TryGetValue((fermions, isDown, total), out List<SlaterDeterminant>? known))
        {
            return known;
        }

        List<SlaterDeterminant> all = fermions == 0 ? [SlaterDeterminant.Empty] : [];

        // The first fermion has the fewest slow quanta.
        foreach (Quanta first in total.Shares().TakeWhile(first => fermions * first.Slow <= total.Slow))
        {
            var orbital = new Orbital(first, isDown);
            if (Count(fermions - 1, 0, total - first) > 0)
            {
                // The others are ordered by their own first orbital.
                List<SlaterDeterminant> others = OfOneSpin(fermions - 1, isDown, total - first);
                int from = others.FindLastIndex(rest => rest[0].Code <= orbital.Code) + 1;
                all.AddRange(others.Skip(from).Select(rest => rest.With(orbital)));
            }
        }

        return _ofOneSpin[(fermions, isDown, total)] = all;
    }
}
