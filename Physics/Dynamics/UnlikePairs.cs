using System.Numerics;
using System.Runtime.CompilerServices;
using OrleansThermostat.Physics.Forces;
using OrleansThermostat.Physics.Packets;
using OrleansThermostat.Physics.Systems;
using OrleansThermostat.Physics.Vectors;
using static OrleansThermostat.Physics.Vectors.Lanes;

namespace OrleansThermostat.Physics.Dynamics;

/// <summary>The pairs between two species: V = Σ v(km, ln) O_mk O_nl, with k and m of the first and l and n of the second.</summary>
/// <remarks>
/// Swapping bras and kets gives the conjugate, so k ≤ m, and the elements with k = m count half. Without exchange the rows of the
/// second species mean nothing, so its entries (l, n) are packed into one list that fills every lane.
/// </remarks>
internal sealed unsafe class UnlikePairs<TSpace> : PairSum
    where TSpace : struct, ISpace
{
    private const int LongestStrip = 32;

    private readonly MeanField _one;
    private readonly MeanField _other;
    private readonly Product* _products;
    private readonly Slopes* _slopes;

    // O_nl.
    private readonly ComplexRow _densities;

    public UnlikePairs(MeanField one, MeanField other, IEnumerable<IPacketForce> forces)
        : base(forces, Strips(one.Fermions.Count, PackedVectors(other)), vectorsPerStep: 1)
    {
        (_one, _other) = (one, other);
        _products = New<Product>(PackedVectors(other));
        _slopes = New<Slopes>(PackedVectors(other));
        _densities = NewRow(PackedVectors(other));
    }

    // These are the doubles of a product, and of its slopes, that pair elements need.
    private static int FirstUsed
    {
        [MethodImpl(Jit.Inline)]
        get => 2 * Count * Slopes.FirstUsed(TSpace.Widths);
    }

    private static int EndOfUsed
    {
        [MethodImpl(Jit.Inline)]
        get => 2 * Count * Slopes.EndOfUsed(TSpace.Dimensions);
    }

    public override void Add(ElementBatch batch)
    {
        Pack();
        base.Add(batch);
        Unpack();
    }

    [MethodImpl(Jit.Loop)]
    protected override int Prepare(Strip[] strips, ElementBatch batch)
    {
        nint element = 0;
        foreach ((int k, int m, _, int first, int end) in strips)
        {
            var weight = Of(k == m ? 0.5 : 1);
            Product* km = Entry(_one.Fermions, k, m);
            for (Product* ln = _products + first; ln < _products + end; ln++, element += Count)
            {
                Prepare<TSpace>(batch[element], km, ln, weight, Vector.GreaterThan<double>(ln->Variance.Re, default));
            }
        }

        return (int)element;
    }

    [MethodImpl(Jit.Loop)]
    protected override void Accumulate(Strip[] strips, ElementBatch batch)
    {
        nint element = 0;
        foreach ((int k, int m, _, int first, int end) in strips)
        {
            Product* km = Entry(_one.Fermions, k, m), ln = _products + first;
            Slopes* ofLn = _slopes + first;
            ref Slopes ofKm = ref _one.Column(m)[k];
            ComplexVector mk = _one.Fermions.InverseOverlap[m].Broadcast(k);
            for (ComplexVector* nl = _densities.Vectors + first, last = _densities.Vectors + end; nl < last; nl++, ln++, ofLn++)
            {
                Elements elements = batch[element];
                ComplexVector value = elements[Part.Value];
                ofKm.Field = ofKm.Field.Plus(value, *nl);
                ofLn->Field = ofLn->Field.Plus(value, mk);
                AddSlopes<TSpace>(elements, mk * *nl, km, ln, ref ofKm, ref *ofLn);
                element += Count;
            }
        }
    }

    private static int PackedVectors(MeanField field) => VectorsFor(field.Fermions.Count * field.Fermions.Count);

    private static IEnumerable<Strip> Strips(int count, int vectors) =>
        from part in Enumerable.Range(0, vectors).Chunk(LongestStrip)
        from m in Enumerable.Range(0, count)
        from k in Enumerable.Range(0, m + 1)
        select new Strip(k, m, Vector: 0, First: part[0], End: part[^1] + 1);

    // The first lane of each field of the view is the list's entry.
    [MethodImpl(Jit.Inline)]
    private static double* Packed<T>(T* list, uint entry)
        where T : unmanaged => (double*)(list + entry / (uint)Count) + entry % (uint)Count;

    [MethodImpl(Jit.Loop)]
    private void Pack()
    {
        Determinant fermions = _other.Fermions;
        for (int l = 0, entry = 0; l < fermions.Count; l++)
        {
            for (int n = 0; n < fermions.Count; n++, entry++)
            {
                double* from = (double*)Entry(fermions, l, n), to = Packed(_products, (uint)entry);
                for (int at = FirstUsed; at < EndOfUsed; at += 2 * Count)
                {
                    (to[at], to[at + Count]) = (from[at], from[at + Count]);
                }

                _densities.Set(entry, fermions.InverseOverlap[n].Get(l));
            }
        }
    }

    [MethodImpl(Jit.Loop)]
    private void Unpack()
    {
        for (int l = 0, entry = 0; l < _other.Fermions.Count; l++)
        {
            for (int n = 0; n < _other.Fermions.Count; n++, entry++)
            {
                double* from = Packed(_slopes, (uint)entry), to = _other.Entry(_other.Rows, l, n).Address(0);
                for (int at = FirstUsed; at < EndOfUsed; at += 2 * Count)
                {
                    to[at] += from[at];
                    to[at + Count] += from[at + Count];
                }
            }
        }

        new Span<Slopes>(_slopes, PackedVectors(_other)).Clear();
    }
}
