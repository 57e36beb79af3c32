using System.Numerics;
using System.Runtime.CompilerServices;
using OrleansThermostat.Physics.Packets;
using OrleansThermostat.Physics.Vectors;
using static OrleansThermostat.Physics.Vectors.ComplexVector;

namespace OrleansThermostat.Physics.Dynamics;

/// <summary>Sums the pair force's N⁴ matrix elements into the four N × N matrices that its energy and gradient need.</summary>
/// <remarks>
/// V = ½ Σ v_klmn ρ_klmn, with ρ_klmn = O_mk O_nl − O_nk O_ml. Swapping the two fermions, or bra and ket, gives nothing new,
/// so only l &lt; k ≤ m and n &lt; m are visited, each with its exchange partner v_lkmn, and the adjoints are added at the end.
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

    // The entries (k, m) for the present m, before the sum over their lanes.
    private readonly Sums* _column;

    public PairField(Determinant fermions, PairForce force)
    {
        _fermions = fermions;
        _elements = force.Strength == 0 ? null : new PairElements(fermions, force);
        _rows = New<Sums>(fermions.Count * fermions.Vectors);
        _column = New<Sums>(fermions.Count);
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

            CollectColumn(m);
        }

        AddAdjoints();
    }

    [MethodImpl(Jit.Loop)]
    private void Accumulate(PairElement* elements, int m, int v)
    {
        ComplexMatrix inverse = _fermions.InverseOverlap;
        ComplexRow inverseOfM = inverse[m];
        int vectors = _fermions.Vectors;
        for (int k = 1; k <= m; k++)
        {
            // For k = m the adjoint elements are visited too, and must not count twice.
            var share = Lanes.Of(k == m ? 0.5 : 1);
            ComplexVector mk = share * inverseOfM.Broadcast(k), nk = share * Conj(inverse[k, v]);
            Sums km = _column[k], kn = _rows[k * vectors + v];
            PairElement* direct = elements + k * m, exchange = elements + (k - 1);
            Sums* lm = _column, ln = _rows + v;
            for (int l = 0; l < k; l++, direct++, exchange += m, lm++, ln += vectors)
            {
                ComplexVector ml = inverseOfM.Broadcast(l), nl = Conj(inverse[l, v]);
                ComplexVector value = direct->Value - exchange->Value, shared = share * value;
                km.MeanField = km.MeanField.Plus(shared, nl);
                kn.MeanField = kn.MeanField.Minus(shared, ml);
                lm->MeanField = lm->MeanField.Minus(value, nk);
                ln->MeanField = ln->MeanField.Plus(value, mk);
                ComplexVector density = (mk * nl).Minus(nk, ml);
                AddSlopes(direct, density * direct->Value, ref km, ref *ln);
                AddSlopes(exchange, -density * exchange->Value, ref *lm, ref kn);
            }

            _column[k] = km;
            _rows[k * vectors + v] = kn;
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

    // Column m is still empty here: the lanes reach it only from the next m on.
    [MethodImpl(Jit.Loop)]
    private void CollectColumn(int m)
    {
        for (int k = 0; k <= m; k++)
        {
            var lanes = new ComplexRow((ComplexVector*)(_column + k));
            ComplexRow entry = Entry(k, m);
            for (int matrix = 0; matrix < Matrices; matrix++)
            {
                (entry + matrix).Set(0, Sum(lanes[matrix]));
                lanes[matrix] = default;
            }
        }
    }

    [MethodImpl(Jit.Loop)]
    private void AddAdjoints()
    {
        int count = _fermions.Count, vectors = _fermions.Vectors, matrixLength = count * vectors;
        for (int k = 0; k < count; k++)
        {
            for (int m = 0; m <= k; m++)
            {
                ComplexRow km = Entry(k, m), mk = Entry(m, k), rowK = MeanField[k], rowM = MeanField[m];
                for (int matrix = 0; matrix < Matrices; matrix++, km += 1, mk += 1, rowK += matrixLength, rowM += matrixLength)
                {
                    Complex sum = km.Get(0) + Complex.Conjugate(mk.Get(0));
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
