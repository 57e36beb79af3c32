using System.Runtime.CompilerServices;
using OrleansThermostat.Physics.Forces;
using OrleansThermostat.Physics.Packets;
using OrleansThermostat.Physics.Systems;
using OrleansThermostat.Physics.Vectors;
using static OrleansThermostat.Physics.Vectors.ComplexVector;
using static OrleansThermostat.Physics.Vectors.Lanes;

namespace OrleansThermostat.Physics.Dynamics;

/// <summary>The pairs within one species: V = ½ Σ v(km, ln) (O_mk O_nl − O_nk O_ml).</summary>
/// <remarks>
/// Swapping the two fermions, or bras and kets, gives nothing new, so the kets have n &lt; m and the bras l &lt; k ≤ m.
/// Each element is followed by its exchange partner v(lm, kn).
/// </remarks>
internal sealed unsafe class LikePairs<TSpace>(MeanField field, IEnumerable<IPacketForce> forces)
    : PairSum(forces, Strips(field.Fermions.Count), vectorsPerStep: 2)
    where TSpace : struct, ISpace
{
    [MethodImpl(Jit.Loop)]
    protected override int Prepare(Strip[] strips, ElementBatch batch)
    {
        Determinant fermions = field.Fermions;
        int element = 0, vectors = fermions.Vectors;
        foreach ((int k, int m, int v, int first, int end) in strips)
        {
            var present = Below(m, v);
            Product* withM = Entry(fermions, 0, m), withN = fermions.Products + v;
            for (int l = first; l < end; l++, element += 2 * Count)
            {
                // An element whose adjoint is in the list too counts half.
                var weight = Of(k == m && l < (v + 1) * Count ? 0.5 : 1) & present;
                Prepare<TSpace>(batch[element], withM + k * vectors, withN + l * vectors, weight, present);
                Prepare<TSpace>(batch[element + Count], withM + l * vectors, withN + k * vectors, weight, present);
            }
        }

        return element;
    }

    [MethodImpl(Jit.Loop)]
    protected override void Accumulate(Strip[] strips, ElementBatch batch)
    {
        Determinant fermions = field.Fermions;
        ComplexMatrix inverse = fermions.InverseOverlap;
        int element = 0, vectors = fermions.Vectors;
        foreach ((int k, int m, int v, int first, int end) in strips)
        {
            Product* withM = Entry(fermions, 0, m), withN = fermions.Products + v;
            Slopes* column = field.Column(m), rows = field.Rows + v, km = column + k, kn = rows + k * vectors;
            ComplexVector mk = inverse[m].Broadcast(k), nk = Conj(inverse[k, v]);
            for (int l = first; l < end; l++, element += 2 * Count)
            {
                Elements direct = batch[element], exchange = batch[element + Count];
                Slopes* lm = column + l, ln = rows + l * vectors;
                ComplexVector ml = inverse[m].Broadcast(l), nl = Conj(inverse[l, v]), value = direct[Part.Value] - exchange[Part.Value];
                km->Field = km->Field.Plus(value, nl);
                kn->Field = kn->Field.Minus(value, ml);
                lm->Field = lm->Field.Minus(value, nk);
                ln->Field = ln->Field.Plus(value, mk);
                ComplexVector density = (mk * nl).Minus(nk, ml);
                AddSlopes<TSpace>(direct, density, withM + k * vectors, withN + l * vectors, ref *km, ref *ln);
                AddSlopes<TSpace>(exchange, -density, withM + l * vectors, withN + k * vectors, ref *lm, ref *kn);
            }
        }
    }

    // For k = m, the bras before a vector give the adjoints of an earlier vector's elements.
    private static IEnumerable<Strip> Strips(int count) =>
        from m in Enumerable.Range(1, count - 1)
        from v in Enumerable.Range(0, VectorsFor(m))
        from k in Enumerable.Range(1, m)
        select new Strip(k, m, v, First: k == m ? v * Count : 0, End: k);
}
