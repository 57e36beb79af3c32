using System.Runtime.CompilerServices;
using static OrleansThermostat.Physics.Vectors.Lanes;

namespace OrleansThermostat.Physics.Vectors;

/// <summary>A view of a small matrix whose rows are padded with zeros to whole vectors. It checks no bounds.</summary>
internal readonly unsafe struct ComplexMatrix(ComplexVector* vectors, int stride)
{
    private readonly ComplexVector* _vectors = vectors;
    private readonly nint _stride = stride;

    public ComplexRow this[int row]
    {
        [MethodImpl(Jit.Inline)]
        get => new(_vectors + row * _stride);
    }

    public ref ComplexVector this[int row, int vector]
    {
        [MethodImpl(Jit.Inline)]
        get => ref _vectors[row * _stride + vector];
    }

    /// <summary>The block that starts at this row and vector.</summary>
    [MethodImpl(Jit.Inline)]
    public ComplexMatrix From(int row, int vector) => new(_vectors + row * _stride + vector, (int)_stride);

    /// <summary>One vector of a row of the product a·B: Σ_j a_j B[j], over the first <paramref name="count"/> rows of B.</summary>
    [MethodImpl(Jit.Inline)]
    public static ComplexVector Product(ComplexRow a, ComplexMatrix b, int vector, int count)
    {
        // Four separate sums, so that no multiply-add waits for the one before it.
        System.Numerics.Vector<double> reRe = default, imIm = default, reIm = default, imRe = default;
        ComplexVector* right = b._vectors + vector;
        for (int j = 0; j < count; j++, right += b._stride)
        {
            ComplexVector left = a.Broadcast(j);
            reRe = MulAdd(left.Re, right->Re, reRe);
            imIm = MulAdd(left.Im, right->Im, imIm);
            reIm = MulAdd(left.Re, right->Im, reIm);
            imRe = MulAdd(left.Im, right->Re, imRe);
        }

        return new(reRe - imIm, reIm + imRe);
    }

    /// <summary>One vector of a row of the product A†A: Σ_j A[j, column]* A[j], over the first <paramref name="count"/> rows.</summary>
    [MethodImpl(Jit.Inline)]
    public ComplexVector Gram(int column, int vector, int count)
    {
        System.Numerics.Vector<double> reRe = default, imIm = default, reIm = default, imRe = default;
        double* left = this[0].Address(column);
        ComplexVector* right = _vectors + vector;
        nint bytes = _stride * sizeof(ComplexVector);
        for (; count > 0; count--, left = (double*)((byte*)left + bytes), right = (ComplexVector*)((byte*)right + bytes))
        {
            reRe = MulAdd(Of(left[0]), right->Re, reRe);
            imIm = MulAdd(Of(left[Count]), right->Im, imIm);
            reIm = MulAdd(Of(left[0]), right->Im, reIm);
            imRe = MulAdd(Of(left[Count]), right->Re, imRe);
        }

        return new(reRe + imIm, reIm - imRe);
    }
}
