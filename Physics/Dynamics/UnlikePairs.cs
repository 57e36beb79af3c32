using System.Runtime.CompilerServices;
using OrleansThermostat.Physics.Forces;
using OrleansThermostat.Physics.Packets;
using OrleansThermostat.Physics.Systems;
using OrleansThermostat.Physics.Vectors;
using static OrleansThermostat.Physics.Vectors.ComplexVector;
using static OrleansThermostat.Physics.Vectors.Lanes;

namespace OrleansThermostat.Physics.Dynamics;

/// <summary>The pairs between two species: V = Σ v(km, ln) O_mk O_nl, with k and m of the first and l and n of the second.</summary>
/// <remarks>Swapping bras and kets gives the conjugate, so k ≤ m, and the elements with k = m count half.</remarks>
internal sealed unsafe class UnlikePairs<TSpace>(MeanField one, MeanField other, IEnumerable<IForce> forces)
    : PairSum(forces, Strips(one.Fermions.Count, other.Fermions.Count), vectorsPerStep: 1)
    where TSpace : struct, ISpace
{
    [MethodImpl(Jit.Loop)]
    protected override int Prepare(Strip[] strips, ElementBatch batch)
    {
        int element = 0, vectors = other.Fermions.Vectors;
        foreach ((int k, int m, int v, int first, int end) in strips)
        {
            var present = Below(other.Fermions.Count, v);
            var weight = Of(k == m ? 0.5 : 1);
            Product* km = Entry(one.Fermions, k, m), ln = other.Fermions.Products + v;
            for (int l = first; l < end; l++, element += Count, ln += vectors)
            {
                Prepare<TSpace>(batch[element], km, ln, weight, present);
            }
        }

        return element;
    }

    [MethodImpl(Jit.Loop)]
    protected override void Accumulate(Strip[] strips, ElementBatch batch)
    {
        ComplexMatrix inverse = other.Fermions.InverseOverlap;
        int element = 0, vectors = other.Fermions.Vectors;
        foreach ((int k, int m, int v, int first, int end) in strips)
        {
            Product* km = Entry(one.Fermions, k, m), ln = other.Fermions.Products + v;
            Slopes* ofKm = one.Column(m) + k, ofLn = other.Rows + v;
            ComplexVector mk = one.Fermions.InverseOverlap[m].Broadcast(k);
            for (int l = first; l < end; l++, element += Count, ln += vectors, ofLn += vectors)
            {
                Elements elements = batch[element];
                ComplexVector nl = Conj(inverse[l, v]), value = elements[Part.Value];
                ofKm->Field = ofKm->Field.Plus(value, nl);
                ofLn->Field = ofLn->Field.Plus(value, mk);
                AddSlopes<TSpace>(elements, mk * nl, km, ln, ofKm, ofLn);
            }
        }
    }

    private static IEnumerable<Strip> Strips(int count, int otherCount) =>
        from v in Enumerable.Range(0, VectorsFor(otherCount))
        from m in Enumerable.Range(0, count)
        from k in Enumerable.Range(0, m + 1)
        select new Strip(k, m, v, First: 0, End: otherCount);
}
