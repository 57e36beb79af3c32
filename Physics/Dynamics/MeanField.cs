using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using OrleansThermostat.Physics.Packets;
using OrleansThermostat.Physics.Vectors;
using static OrleansThermostat.Physics.Vectors.ComplexVector;

namespace OrleansThermostat.Physics.Dynamics;

/// <summary>How the pair energy V depends on one entry (k, m) of a species' matrices, or a share of that.</summary>
/// <remarks>What a trap uses of it lies in one piece, and in the same places as in a <see cref="Product"/>.</remarks>
[StructLayout(LayoutKind.Sequential)]
internal struct Slopes
{
    /// <summary>½ ∂V/∂s_km. A round trap has only the last.</summary>
    public ComplexVector ByVarianceZ, ByVarianceY, ByVariance;

    /// <summary>The mean field h_km = ∂V/∂O_mk.</summary>
    public ComplexVector Field;

    /// <summary>∂V/∂ln S_km at fixed O.</summary>
    public ComplexVector ByOverlap;

    /// <summary>−½ ∂V/∂μ_km on the first axis. The other axes follow, so that a pointer to it reaches them.</summary>
    public ComplexVector ByMean, ByMeanY, ByMeanZ;

    [MethodImpl(Jit.Inline)]
    public static int FirstUsed(int widths) => 3 - widths;

    [MethodImpl(Jit.Inline)]
    public static int EndOfUsed(int dimensions) => 5 + dimensions;
}

/// <summary>What the N⁴ pair elements come to for one species: the N × N matrices that its energy and gradient need.</summary>
/// <remarks>Only half of the elements are computed. The matrices are Hermitian, so adding the adjoints makes up for the others.</remarks>
internal sealed unsafe class MeanField : Workspace
{
    public readonly Determinant Fermions;

    /// <summary>The whole matrices: vector v of row k is at k · Vectors + v.</summary>
    public readonly Slopes* Totals;

    /// <summary>The shares of elements that have the entry across their lanes, laid out like <see cref="Totals"/>.</summary>
    public readonly Slopes* Rows;

    // The shares of elements that have one entry (k ≤ m) in all their lanes, column by column.
    private readonly Slopes* _columns;

    public MeanField(Determinant fermions)
    {
        Fermions = fermions;
        Totals = New<Slopes>(fermions.Count * fermions.Vectors);
        Rows = New<Slopes>(fermions.Count * fermions.Vectors);
        _columns = New<Slopes>(fermions.Count * (fermions.Count + 1) / 2);
    }

    /// <summary>This species' part of V: ½ Σ h_km O_mk.</summary>
    public double Energy
    {
        [MethodImpl(Jit.Loop)]
        get
        {
            Vector<double> sum = default;
            Slopes* total = Totals;
            for (int k = 0; k < Fermions.Count; k++)
            {
                for (int v = 0; v < Fermions.Vectors; v++, total++)
                {
                    sum += Dot(Fermions.InverseOverlap[k, v], total->Field);
                }
            }

            return 0.5 * Vector.Sum(sum);
        }
    }

    /// <summary>The shares of the entries (k, m) for k from 0 to m, before the sum over their lanes.</summary>
    [MethodImpl(Jit.Inline)]
    public Slopes* Column(int m) => _columns + m * (m + 1) / 2;

    /// <summary>A view in which the first lane of each field is the entry (k, m).</summary>
    [MethodImpl(Jit.Inline)]
    public ComplexRow Entry(Slopes* matrices, int k, int m) =>
        new((ComplexVector*)((double*)(matrices + k * Fermions.Vectors + (uint)m / (uint)Lanes.Count) + (uint)m % (uint)Lanes.Count));

    /// <summary>Adds up the shares of each entry and of its adjoint, and clears them for the next time.</summary>
    [MethodImpl(Jit.Loop)]
    public void Collect()
    {
        int count = Fermions.Count, first = Slopes.FirstUsed(Fermions.Widths), end = Slopes.EndOfUsed(Fermions.Dimensions);
        Slopes* column = _columns;
        for (int m = 0; m < count; m++)
        {
            for (int k = 0; k <= m; k++, column++)
            {
                ComplexRow km = Entry(Rows, k, m), mk = Entry(Rows, m, k), totalKm = Entry(Totals, k, m), totalMk = Entry(Totals, m, k);
                for (int field = first; field < end; field++)
                {
                    ComplexVector* lanes = (ComplexVector*)column + field;
                    Complex share = Sum(*lanes), sum = share + (km + field).Get(0) + Complex.Conjugate((mk + field).Get(0));
                    sum = k == m ? sum + Complex.Conjugate(share) : sum;
                    *lanes = default;
                    (totalKm + field).Set(0, sum);
                    (totalMk + field).Set(0, Complex.Conjugate(sum));
                }
            }
        }

        for (Slopes* row = Rows; row < Rows + count * Fermions.Vectors; row++)
        {
            for (int field = first; field < end; field++)
            {
                ((ComplexVector*)row)[field] = default;
            }
        }
    }
}
