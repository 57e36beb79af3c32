using System.Numerics;
using System.Runtime.CompilerServices;

namespace OrleansThermostat.Physics.Vectors;

/// <summary>A view of consecutive vectors, addressed by vector or by column. It checks no bounds.</summary>
[method: MethodImpl(Jit.Inline)]
internal readonly unsafe struct ComplexRow(ComplexVector* vectors)
{
    public readonly ComplexVector* Vectors = vectors;

    public ref ComplexVector this[int vector]
    {
        [MethodImpl(Jit.Inline)]
        get => ref Vectors[vector];
    }

    /// <summary>The row from a later vector on.</summary>
    [MethodImpl(Jit.Inline)]
    public static ComplexRow operator +(ComplexRow row, int vectors) => new(row.Vectors + vectors);

    /// <summary>The address of a column's real part. Its imaginary part lies one vector further.</summary>
    [MethodImpl(Jit.Inline)]
    public double* Address(int column) => (double*)Vectors + (column + (column & -Lanes.Count));

    [MethodImpl(Jit.Inline)]
    public Complex Get(int column)
    {
        double* re = Address(column);
        return new(re[0], re[Lanes.Count]);
    }

    [MethodImpl(Jit.Inline)]
    public void Set(int column, Complex value)
    {
        double* re = Address(column);
        re[0] = value.Real;
        re[Lanes.Count] = value.Imaginary;
    }

    [MethodImpl(Jit.Inline)]
    public void CopyTo(ComplexRow target, int vectors)
    {
        for (int v = 0; v < vectors; v++)
        {
            target[v] = Vectors[v];
        }
    }

    /// <summary>One column's number in every lane.</summary>
    [MethodImpl(Jit.Inline)]
    public ComplexVector Broadcast(int column)
    {
        double* re = Address(column);
        return new(Lanes.Of(re[0]), Lanes.Of(re[Lanes.Count]));
    }
}
