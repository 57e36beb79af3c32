using System.Numerics;
using System.Runtime.CompilerServices;
using OrleansThermostat.Physics.Packets;
using OrleansThermostat.Physics.Vectors;
using static OrleansThermostat.Physics.Vectors.ComplexVector;

namespace OrleansThermostat.Physics.Dynamics;

/// <summary>Sums the pair force's N⁴ matrix elements into the four N × N matrices that its energy and gradient need.</summary>
/// <remarks>
/// V = ½ Σ v_klmn ρ_klmn, with ρ_klmn = O_mk O_nl − O_nk O_ml. Each element adds to the entries (k, m) and (l, n).
/// Only half of the elements are computed; the matrices are Hermitian, so adding the adjoints makes up for the others.
/// </remarks>
internal sealed unsafe class PairField : Workspace
{
    /// <summary>h_km = ∂V/∂O_mk.</summary>
    public readonly ComplexMatrix MeanField;

    /// <summary>∂V/∂ln S_km at fixed O.</summary>
    public readonly ComplexMatrix ByOverlap;

    /// <summary>−½ ∂V/∂μ_km.</summary>
    public readonly ComplexMatrix ByMean;

    /// <summary>½ ∂V/∂s_km.</summary>
    public readonly ComplexMatrix ByVariance;

    private const int Matrices = 4;

    private readonly Determinant _fermions;
    private readonly PairElements? _elements;

    // The entries (l, n) of the four matrices, side by side: vector v of row l is at l · Vectors + v.
    private readonly Sums* _rows;

    // The entries (k, m) with k ≤ m, column by column, before the sum over their lanes.
    private readonly Sums* _columns;

    public PairField(Determinant fermions, PairForce force)
    {
        _fermions = fermions;
        _elements = force.Strength == 0 ? null : new PairElements(fermions, force);
        _rows = New<Sums>(fermions.Count * fermions.Vectors);
        _columns = New<Sums>(fermions.Count * (fermions.Count + 1) / 2);
        MeanField = NewMatrix(Matrices * fermions.Count, fermions.Vectors);
        ByOverlap = MeanField.From(fermions.Count, 0);
        ByMean = ByOverlap.From(fermions.Count, 0);
        ByVariance = ByMean.From(fermions.Count, 0);
    }

    /// <summary>V = ½ Σ h_km O_mk.</summary>
    public double Energy
    {
        [MethodImpl(Jit.Loop)]
        get
        {
            Vector<double> sum = default;
            for (int k = 0; k < _fermions.Count; k++)
            {
                for (int v = 0; v < _fermions.Vectors; v++)
                {
                    sum += Dot(_fermions.InverseOverlap[k, v], MeanField[k, v]);
                }
            }

            return 0.5 * Vector.Sum(sum);
        }
    }

    /// <summary>Recomputes the sums for the determinant's present packets. Without a force they stay zero.</summary>
    [MethodImpl(Jit.Loop)]
    public void Update()
    {
        if (_elements is null)
        {
            return;
        }

        for (int m = 1; m < _fermions.Count; m++)
        {
            for (int v = 0; v < Lanes.VectorsFor(m); v++)
            {
                Accumulate(_elements.Compute(m, v), m, v);
            }
        }

        Collect();
    }

    [MethodImpl(Jit.Loop)]
    private void Accumulate(PairElement* direct, int m, int v)
    {
        ComplexMatrix inverse = _fermions.InverseOverlap;
        ComplexRow inverseOfM = inverse[m];
        Sums* column = Column(m), rows = _rows + v;
        int vectors = _fermions.Vectors;
        for (int k = 1; k <= m; k++)
        {
            ComplexVector mk = inverseOfM.Broadcast(k), nk = Conj(inverse[k, v]);
            Sums km = column[k], kn = rows[k * vectors];
            for (int l = PairElements.FirstPartner(k, m, v); l < k; l++, direct += 2)
            {
                PairElement* exchange = direct + 1;
                Sums* lm = column + l, ln = rows + l * vectors;
                ComplexVector ml = inverseOfM.Broadcast(l), nl = Conj(inverse[l, v]), value = direct->Value - exchange->Value;
                km.MeanField = km.MeanField.Plus(value, nl);
                kn.MeanField = kn.MeanField.Minus(value, ml);
                lm->MeanField = lm->MeanField.Minus(value, nk);
                ln->MeanField = ln->MeanField.Plus(value, mk);
                ComplexVector density = (mk * nl).Minus(nk, ml);
                AddSlopes(direct, density * direct->Value, ref km, ref *ln);
                AddSlopes(exchange, -density * exchange->Value, ref *lm, ref kn);
            }

            column[k] = km;
            rows[k * vectors] = kn;
        }
    }

    [MethodImpl(Jit.Inline)]
    private static void AddSlopes(PairElement* element, ComplexVector weight, ref Sums first, ref Sums second)
    {
        ComplexVector byMean = weight * element->ByMean, byVariance = weight * element->ByVariance;
        first.ByOverlap += weight;
        first.ByMean += byMean;
        first.ByVariance += byVariance;
        second.ByOverlap += weight;
        second.ByMean -= byMean;
        second.ByVariance += byVariance;
    }

    // Adds up the shares of each entry and of its adjoint, and clears them for the next time.
    [MethodImpl(Jit.Loop)]
    private void Collect()
    {
        int count = _fermions.Count, matrixLength = count * _fermions.Vectors;
        var lanes = new ComplexRow((ComplexVector*)_columns);
        for (int m = 0; m < count; m++)
        {
            for (int k = 0; k <= m; k++)
            {
                ComplexRow km = Entry(k, m), mk = Entry(m, k), rowK = MeanField[k], rowM = MeanField[m];
                for (int matrix = 0; matrix < Matrices; matrix++, lanes += 1, rowK += matrixLength, rowM += matrixLength)
                {
                    Complex share = Sum(lanes[0]), sum = share + (km + matrix).Get(0) + Complex.Conjugate((mk + matrix).Get(0));
                    sum = k == m ? sum + Complex.Conjugate(share) : sum;
                    lanes[0] = default;
                    rowK.Set(m, sum);
                    rowM.Set(k, Complex.Conjugate(sum));
                }
            }
        }

        for (int i = 0; i < matrixLength; i++)
        {
            _rows[i] = default;
        }
    }

    [MethodImpl(Jit.Inline)]
    private Sums* Column(int m) => _columns + m * (m + 1) / 2;

    // A view of _rows in which the first lane of vector i is the entry (k, m) of matrix i.
    [MethodImpl(Jit.Inline)]
    private ComplexRow Entry(int k, int m) =>
        new((ComplexVector*)((double*)(_rows + k * _fermions.Vectors + (uint)m / (uint)Lanes.Count) + (uint)m % (uint)Lanes.Count));

    private struct Sums
    {
        public ComplexVector MeanField;
        public ComplexVector ByOverlap;
        public ComplexVector ByMean;
        public ComplexVector ByVariance;
    }
}
