using System.Numerics;
using System.Runtime.CompilerServices;
using OrleansThermostat.Physics.Vectors;

namespace OrleansThermostat.Physics.Forces;

/// <summary>What is known of a pair element v = S_km S_ln f(q, w).</summary>
/// <remarks>Packets with several widths have a q and a w for each, with their slopes: see <see cref="Elements.OfWidth"/>.</remarks>
internal enum Part
{
    /// <summary>q = (μ_km − μ_ln)².</summary>
    SquaredDistance,

    /// <summary>w = 2(s_km + s_ln).</summary>
    Width,

    /// <summary>S_km S_ln = Prefactor · exp(Exponent). A force adds its own exponent first: apart, the factors can be 0 and ∞.</summary>
    Exponent,
    Prefactor,

    /// <summary>v, summed over the forces.</summary>
    Value,

    /// <summary>−∂v/∂q.</summary>
    Fall,

    /// <summary>∂v/∂w.</summary>
    ByWidth,

    // What a force keeps between its loops.
    Argument,
    InverseWidth,
    Amplitude,
    Shape,
    ShapeFall,
    Root,
    Plain,
    Decayed,
}

/// <summary>Pair elements on their way from the packets, through the forces, into the sums.</summary>
/// <remarks>
/// They lie in blocks of eight, part by part, so that the sums' short rows and the forces' wide vectors see the same memory.
/// Forces work in several short loops: the processor overlaps the iterations of those, but not of a long one.
/// </remarks>
internal sealed unsafe class ElementBatch : Workspace
{
    public const int BlockLanes = 8;
    /// <summary>The most elements.</summary>
    public const int Capacity = 48 * BlockLanes;

    /// <summary>From the parts of one width to those of the next.</summary>
    public const int WidthStride = (Capacity / BlockLanes + 1) * BlockDoubles;

    private const int BlockDoubles = 2 * BlockLanes * ((int)Part.Decayed + 1);

    private readonly double* _blocks;

    public ElementBatch(int dimensions, int widths)
    {
        (Dimensions, Widths) = (dimensions, widths);
        _blocks = New<double>(widths * WidthStride);
    }

    public int Dimensions { get; }

    /// <summary>Those of each packet: 1, or one for each axis.</summary>
    public int Widths { get; }

    /// <summary>How far a force that softens has got, from 0 at the start of a cooling to 1.</summary>
    public double Onset { get; set; }

    /// <summary>The elements, padded to whole blocks.</summary>
    public int Count { get; private set; }

    /// <summary>False while the sums are still those of an earlier batch.</summary>
    public bool HasSums { get; private set; }

    /// <summary>The elements from this one on.</summary>
    public Elements this[nint first]
    {
        [MethodImpl(Jit.Inline)]
        get => new(_blocks + (first >> 3) * BlockDoubles + (first & (BlockLanes - 1)));
    }

    /// <summary>The forces' loops at the widest vectors that there are, looked up once for all batches.</summary>
    public static Action<ElementBatch>[] LoopsOf(params IEnumerable<IPacketForce> forces) =>
    [
        .. forces.Select<IPacketForce, Action<ElementBatch>>(force =>
            WideLanes.AreFast ? force.AddElements<WideLanes> : force.AddElements<NativeLanes>),
    ];

    /// <summary>Replaces the sums of the first <paramref name="count"/> elements by those of these forces.</summary>
    [MethodImpl(Jit.Loop)]
    public void Apply(Action<ElementBatch>[] forces, int count)
    {
        for (; count % BlockLanes != 0; count += Lanes.Count)
        {
            Elements padding = this[count];
            padding[Part.Exponent] = padding[Part.Prefactor] = default;
            for (int width = 0; width < Widths; width++)
            {
                Elements own = padding.OfWidth(width);
                (own[Part.SquaredDistance], own[Part.Width]) = (default, Complex.One);
            }
        }

        (Count, HasSums) = (count, false);
        foreach (Action<ElementBatch> addElements in forces)
        {
            addElements(this);
            HasSums = true;
        }
    }
}

/// <summary>A view of one vector of a batch's elements.</summary>
[method: MethodImpl(Jit.Inline)]
internal readonly unsafe struct Elements(double* lanes)
{
    private const int Lanes = ElementBatch.BlockLanes;

    public ComplexVector this[Part part]
    {
        [MethodImpl(Jit.Inline)]
        get => new(*(Vector<double>*)(lanes + 2 * Lanes * (int)part), *(Vector<double>*)(lanes + 2 * Lanes * (int)part + Lanes));

        [MethodImpl(Jit.Inline)]
        set
        {
            *(Vector<double>*)(lanes + 2 * Lanes * (int)part) = value.Re;
            *(Vector<double>*)(lanes + 2 * Lanes * (int)part + Lanes) = value.Im;
        }
    }

    /// <summary>The parts of a width. Those that belong to the whole element, such as its value, are the first width's.</summary>
    [MethodImpl(Jit.Inline)]
    public Elements OfWidth(int width) => new(lanes + width * ElementBatch.WidthStride);

    [MethodImpl(Jit.Inline)]
    public ComplexLanes<T> Get<T>(Part part)
        where T : unmanaged, ILanes<T> => new(*(T*)(lanes + 2 * Lanes * (int)part), *(T*)(lanes + 2 * Lanes * (int)part + Lanes));

    [MethodImpl(Jit.Inline)]
    public void Set<T>(Part part, ComplexLanes<T> value)
        where T : unmanaged, ILanes<T>
    {
        *(T*)(lanes + 2 * Lanes * (int)part) = value.Re;
        *(T*)(lanes + 2 * Lanes * (int)part + Lanes) = value.Im;
    }

    /// <summary>Enters one force's element and its two slopes.</summary>
    [MethodImpl(Jit.Inline)]
    public void Add<T>(bool hasSums, ComplexLanes<T> value, ComplexLanes<T> fall, ComplexLanes<T> byWidth)
        where T : unmanaged, ILanes<T>
    {
        if (hasSums)
        {
            value += Get<T>(Part.Value);
            fall += Get<T>(Part.Fall);
            byWidth += Get<T>(Part.ByWidth);
        }

        Set(Part.Value, value);
        Set(Part.Fall, fall);
        Set(Part.ByWidth, byWidth);
    }
}
