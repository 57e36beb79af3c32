using System.Numerics;
using System.Runtime.CompilerServices;
using OrleansThermostat.Physics.Forces;
using OrleansThermostat.Physics.Packets;
using OrleansThermostat.Physics.Systems;
using OrleansThermostat.Physics.Vectors;
using static OrleansThermostat.Physics.Vectors.ComplexVector;

namespace OrleansThermostat.Physics.Dynamics;

/// <summary>A sum over pair elements v(km, ln), taken a batch at a time so that it stays in the first-level cache.</summary>
/// <remarks>
/// An element joins the product (k, m), which is the same in all lanes, with products (l, n) that have n across the lanes.
/// Every operand is then a row or a broadcast, and nothing is gathered. The sum knows no force by name.
/// </remarks>
internal abstract unsafe class PairSum : Workspace
{
    // No strip has more elements than this, and so no batch. It is the batch's capacity at the widest vectors.
    private static readonly int Capacity = 2 * FermionSystem.MaxPerSpecies * Lanes.Count;

    private const int UsualBatch = 192;

    private readonly Action<ElementBatch>[] _forces;
    private readonly Strip[][] _batches;

    protected PairSum(IEnumerable<IPacketForce> forces, IEnumerable<Strip> strips, int vectorsPerStep)
    {
        _forces = ElementBatch.LoopsOf(forces);
        List<List<Strip>> batches = [];
        int filled = UsualBatch;
        foreach (Strip strip in _forces.Length > 0 ? strips : [])
        {
            int elements = (strip.End - strip.First) * vectorsPerStep * Lanes.Count;
            if ((filled += elements) > Math.Min(UsualBatch, Capacity))
            {
                batches.Add([]);
                filled = elements;
            }

            batches[^1].Add(strip);
        }

        _batches = [.. batches.Select(batch => batch.ToArray())];
    }

    /// <summary>Adds its shares to the mean fields, for the determinants' present packets.</summary>
    [MethodImpl(Jit.Loop)]
    public virtual void Add(ElementBatch batch)
    {
        foreach (Strip[] strips in _batches)
        {
            batch.Apply(_forces, Prepare(strips, batch));
            Accumulate(strips, batch);
        }
    }

    /// <summary>
    /// Describes the element of the first lane of one product with a vector of others, times a weight that is 0 in padding.
    /// </summary>
    [MethodImpl(Jit.Inline)]
    protected static void Prepare<TSpace>(Elements elements, Product* first, Product* second, Vector<double> weight, Vector<double> present)
        where TSpace : struct, ISpace
    {
        ComplexVector squared = Square(FirstLane(&first->Mean) - second->Mean);
        squared = TSpace.Dimensions / TSpace.Widths > 1 ? squared + Square(FirstLane(&first->MeanY) - second->MeanY) : squared;
        squared = TSpace.Dimensions / TSpace.Widths > 2 ? squared + Square(FirstLane(&first->MeanZ) - second->MeanZ) : squared;
        elements[Part.SquaredDistance] = squared & present;
        elements[Part.Width] = 2 * (FirstLane(&first->Variance) + second->Variance);
        for (int width = 1; width < TSpace.Widths; width++)
        {
            Elements own = elements.OfWidth(width);
            own[Part.SquaredDistance] = Square(FirstLane(&first->Mean + width) - (&second->Mean)[width]) & present;
            own[Part.Width] = 2 * (FirstLane(&first->Variance - width) + second->VarianceOf(width));
        }

        elements[Part.Exponent] = FirstLane(&first->Exponent) + second->Exponent;
        elements[Part.Prefactor] = weight * FirstLane(&first->Prefactor) * second->Prefactor;
    }

    /// <summary>Adds the slopes of density · v to both of the element's entries.</summary>
    [MethodImpl(Jit.Inline)]
    protected static void AddSlopes<TSpace>(
        Elements elements, ComplexVector density, Product* first, Product* second, ref Slopes ofFirst, ref Slopes ofSecond)
        where TSpace : struct, ISpace
    {
        ComplexVector value = density * elements[Part.Value], byWidth = density * elements[Part.ByWidth];
        ComplexVector fall = density * elements[Part.Fall];
        ofFirst.ByOverlap += value;
        ofSecond.ByOverlap += value;
        ofFirst.ByVariance += byWidth;
        ofSecond.ByVariance += byWidth;
        Push(fall * (FirstLane(&first->Mean) - second->Mean), ref ofFirst.ByMean, ref ofSecond.ByMean);
        if (TSpace.Dimensions > 1)
        {
            fall = TSpace.Widths > 1 ? AddWidth(elements.OfWidth(1), density, ref ofFirst.ByVarianceY, ref ofSecond.ByVarianceY) : fall;
            Push(fall * (FirstLane(&first->MeanY) - second->MeanY), ref ofFirst.ByMeanY, ref ofSecond.ByMeanY);
        }

        if (TSpace.Dimensions > 2)
        {
            fall = TSpace.Widths > 2 ? AddWidth(elements.OfWidth(2), density, ref ofFirst.ByVarianceZ, ref ofSecond.ByVarianceZ) : fall;
            Push(fall * (FirstLane(&first->MeanZ) - second->MeanZ), ref ofFirst.ByMeanZ, ref ofSecond.ByMeanZ);
        }
    }

    /// <summary>A view in which the first lane of each field is the product (k, m).</summary>
    [MethodImpl(Jit.Inline)]
    protected static Product* Entry(Determinant fermions, int k, int m) =>
        (Product*)((double*)(fermions.Products + k * fermions.Vectors + (uint)m / (uint)Lanes.Count) + (uint)m % (uint)Lanes.Count);

    /// <returns>The number of elements.</returns>
    protected abstract int Prepare(Strip[] strips, ElementBatch batch);

    protected abstract void Accumulate(Strip[] strips, ElementBatch batch);

    /// <summary>Adds a further width's slope to both entries, and returns the density times its −∂v/∂q.</summary>
    [MethodImpl(Jit.Inline)]
    private static ComplexVector AddWidth(Elements own, ComplexVector density, ref ComplexVector ofFirst, ref ComplexVector ofSecond)
    {
        ComplexVector byWidth = density * own[Part.ByWidth];
        ofFirst += byWidth;
        ofSecond += byWidth;
        return density * own[Part.Fall];
    }

    [MethodImpl(Jit.Inline)]
    private static void Push(ComplexVector force, ref ComplexVector onFirst, ref ComplexVector onSecond)
    {
        onFirst += force;
        onSecond -= force;
    }

    /// <summary>
    /// The elements of one product (K, M) with one vector of kets n, and the bras l (or packed vectors) from First to before End.
    /// </summary>
    protected readonly record struct Strip(int K, int M, int Vector, int First, int End);
}
