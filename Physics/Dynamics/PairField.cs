using System.Numerics;
using System.Runtime.CompilerServices;
using OrleansThermostat.Physics.Packets;
using OrleansThermostat.Physics.Vectors;
using static OrleansThermostat.Physics.Vectors.ComplexVector;
using static OrleansThermostat.Physics.Vectors.Lanes;

namespace OrleansThermostat.Physics.Dynamics;

/// <summary>Sums the pair force's N⁴ matrix elements into the four N × N matrices that its energy and gradient need.</summary>
/// <remarks>
/// <code>
///   V      = ½ Σ v_klmn ρ_klmn                      ρ_klmn = O_mk O_nl − O_nk O_ml
///   v_klmn = V₀ r₀ S_km S_ln exp(−d²/D) / √D        d = μ_km − μ_ln,  D = r₀² + 2(s_km + s_ln)
/// </code>
/// Swapping the two fermions, or bra and ket, gives nothing new, so only l &lt; k ≤ m and n &lt; m are computed, each with its
/// exchange partner v_lkmn. The lanes run over n: all operands are then rows or broadcasts, and nothing is gathered.
/// The work is three short loops, because the processor cannot overlap the iterations of one long one.
/// </remarks>
internal sealed unsafe class PairField : Workspace
{
    /// <summary>h_km = ∂V/∂O_mk.</summary>
    public readonly ComplexMatrix MeanField;

    /// <summary>Σ_ln vρ, which is ∂V/∂ln S_km at fixed O.</summary>
    public readonly ComplexMatrix ByOverlap;

    /// <summary>Σ_ln vρ · d/D, which is −½ ∂V/∂μ_km.</summary>
    public readonly ComplexMatrix ByMean;

    /// <summary>Σ_ln vρ · (2d²/D − 1)/D, which is ∂V/∂s_km.</summary>
    public readonly ComplexMatrix ByVariance;

    private readonly Determinant _fermions;
    private readonly PairForce _force;
    private readonly Element* _elements;

    // The shares of the entries (k, m), by k, before the sum over their lanes.
    private readonly Shares* _shares;

    public PairField(Determinant fermions, PairForce force)
    {
        _fermions = fermions;
        _force = force;
        int count = fermions.Count;
        MeanField = NewMatrix(count, fermions.Vectors);
        ByOverlap = NewMatrix(count, fermions.Vectors);
        ByMean = NewMatrix(count, fermions.Vectors);
        ByVariance = NewMatrix(count, fermions.Vectors);
        _elements = New<Element>(count * (count - 1));
        _shares = New<Shares>(count);
    }

    /// <summary>V = ½ Σ h_km O_mk.</summary>
    public double Energy
    {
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
        if (_force.Strength == 0)
        {
            return;
        }

        int count = _fermions.Count;
        for (int k = 0; k < count; k++)
        {
            for (int v = 0; v < _fermions.Vectors; v++)
            {
                MeanField[k, v] = ByOverlap[k, v] = ByMean[k, v] = ByVariance[k, v] = default;
            }
        }

        for (int m = 1; m < count; m++)
        {
            for (int v = 0; v < VectorsFor(m); v++)
            {
                PrepareElements(m, v);
                Exponentiate(m * (m + 1));
                Accumulate(m, v);
            }

            CollectShares(m);
        }

        AddAdjoints();
    }

    [MethodImpl(Jit.Loop)]
    private void PrepareElements(int m, int v)
    {
        Determinant fermions = _fermions;
        var strength = Of(_force.Strength * _force.Range) & Below(m, v);
        var rangeSquared = Of(_force.Range * _force.Range);
        for (int k = 0; k <= m; k++)
        {
            ComplexVector width = 2 * fermions.Variance[k].Broadcast(m) + rangeSquared;
            ComplexVector mean = fermions.Mean[k].Broadcast(m), exponent = fermions.Exponent[k].Broadcast(m);
            ComplexVector prefactor = strength * fermions.Prefactor[k].Broadcast(m);
            for (int l = 0; l <= m; l++)
            {
                if (l == k)
                {
                    continue;
                }

                ComplexVector root = InverseRoot(width.Plus(Of(2), fermions.Variance[l, v])), inverseWidth = Square(root);
                ComplexVector distance = mean - fermions.Mean[l, v], slope = distance * inverseWidth;
                Element* element = _elements + (k * m + (l < k ? l : l - 1));
                element->Value = prefactor * fermions.Prefactor[l, v] * root;
                element->Exponent = (exponent + fermions.Exponent[l, v]).Minus(distance, slope);
                element->ByMean = slope;
                element->ByVariance = (slope + slope) * slope - inverseWidth;
            }
        }
    }

    [MethodImpl(Jit.Loop)]
    private void Exponentiate(int count)
    {
        for (Element* element = _elements, end = element + count; element < end; element++)
        {
            element->Value *= Exp(element->Exponent);
        }
    }

    [MethodImpl(Jit.Loop)]
    private void Accumulate(int m, int v)
    {
        ComplexMatrix inverse = _fermions.InverseOverlap;
        for (int k = 1; k <= m; k++)
        {
            // For k = m both an element and its adjoint are in the sum already, and AddAdjoints doubles them.
            var share = Of(k == m ? 0.5 : 1);
            ComplexVector mk = share * inverse[m].Broadcast(k), nk = share * Conj(inverse[k, v]);
            for (int l = 0; l < k; l++)
            {
                Element* direct = _elements + (k * m + l), exchange = _elements + (l * m + k - 1);
                ComplexVector ml = inverse[m].Broadcast(l), nl = Conj(inverse[l, v]);
                ComplexVector value = direct->Value - exchange->Value, shared = share * value;
                _shares[k].MeanField = _shares[k].MeanField.Plus(shared, nl);
                _shares[l].MeanField = _shares[l].MeanField.Minus(value, nk);
                MeanField[l, v] = MeanField[l, v].Plus(value, mk);
                MeanField[k, v] = MeanField[k, v].Minus(shared, ml);
                ComplexVector density = (mk * nl).Minus(nk, ml);
                AddSlopes(direct, density * direct->Value, k, l, v);
                AddSlopes(exchange, default(ComplexVector).Minus(density, exchange->Value), l, k, v);
            }
        }
    }

    [MethodImpl(Jit.Inline)]
    private void AddSlopes(Element* element, ComplexVector weight, int k, int l, int v)
    {
        ComplexVector byMean = weight * element->ByMean, byVariance = weight * element->ByVariance;
        _shares[k].ByOverlap += weight;
        _shares[k].ByMean += byMean;
        _shares[k].ByVariance += byVariance;
        ByOverlap[l, v] += weight;
        ByMean[l, v] -= byMean;
        ByVariance[l, v] += byVariance;
    }

    // Column m is still empty here: the lanes reach it only from the next m on.
    [MethodImpl(Jit.Loop)]
    private void CollectShares(int m)
    {
        for (int k = 0; k <= m; k++)
        {
            MeanField[k].Set(m, Sum(_shares[k].MeanField));
            ByOverlap[k].Set(m, Sum(_shares[k].ByOverlap));
            ByMean[k].Set(m, Sum(_shares[k].ByMean));
            ByVariance[k].Set(m, Sum(_shares[k].ByVariance));
            _shares[k] = default;
        }
    }

    [MethodImpl(Jit.Loop)]
    private void AddAdjoints()
    {
        for (int k = 0; k < _fermions.Count; k++)
        {
            for (int m = 0; m <= k; m++)
            {
                AddAdjoint(MeanField, k, m);
                AddAdjoint(ByOverlap, k, m);
                AddAdjoint(ByMean, k, m);
                AddAdjoint(ByVariance, k, m);
            }
        }
    }

    [MethodImpl(Jit.Inline)]
    private static void AddAdjoint(ComplexMatrix matrix, int k, int m)
    {
        Complex sum = matrix[k].Get(m) + Complex.Conjugate(matrix[m].Get(k));
        matrix[k].Set(m, sum);
        matrix[m].Set(k, Complex.Conjugate(sum));
    }

    private struct Element
    {
        public ComplexVector Value;
        public ComplexVector Exponent;
        public ComplexVector ByMean;
        public ComplexVector ByVariance;
    }

    private struct Shares
    {
        public ComplexVector MeanField;
        public ComplexVector ByOverlap;
        public ComplexVector ByMean;
        public ComplexVector ByVariance;
    }
}
