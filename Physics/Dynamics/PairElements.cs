using System.Numerics;
using System.Runtime.CompilerServices;
using OrleansThermostat.Physics.Packets;
using OrleansThermostat.Physics.Vectors;
using static OrleansThermostat.Physics.Vectors.ComplexVector;
using static OrleansThermostat.Physics.Vectors.Lanes;

namespace OrleansThermostat.Physics.Dynamics;

/// <summary>The pair force's matrix elements between packets, for one ket m and one vector of kets n at a time.</summary>
/// <remarks>
/// <code>
///   v_klmn = V₀ r₀ S_km S_ln exp(−d²/D) / √D,   d = μ_km − μ_ln,   D = r₀² + 2(s_km + s_ln)
///   1/√D   = (D + |D|)* / √(2|D|²(Re D + |D|))
/// </code>
/// Swapping the two fermions, or bra and ket, gives nothing new, so the kets have n &lt; m and the bras l &lt; k ≤ m.
/// With n across the lanes, every operand is a row or a broadcast and nothing is gathered. The work is split into two loops
/// with one root and one division each: the processor overlaps the iterations of short loops, but not those of a long one.
/// </remarks>
internal sealed unsafe class PairElements : Workspace
{
    private readonly Determinant _fermions;
    private readonly PairForce _force;
    private readonly PairElement* _elements;

    // By bra: its factor with the ket m, and with the kets n.
    private readonly Factor* _withM;
    private readonly Factor* _withN;

    public PairElements(Determinant fermions, PairForce force)
    {
        _fermions = fermions;
        _force = force;
        _elements = New<PairElement>(fermions.Count * (fermions.Count - 1));
        _withM = New<Factor>(fermions.Count);
        _withN = New<Factor>(fermions.Count);
    }

    /// <summary>
    /// The first bra l that goes with a bra k. For k = m, the earlier ones give the adjoints of an earlier vector's elements.
    /// </summary>
    [MethodImpl(Jit.Inline)]
    public static int FirstPartner(int k, int m, int vector) => k == m ? vector * Count : 0;

    /// <summary>
    /// For each k ≤ m and each l from its <see cref="FirstPartner"/> to k − 1: v_klmn, then its exchange partner v_lkmn.
    /// Lanes with n ≥ m are zero, and elements whose adjoint is in the list too are halved.
    /// </summary>
    [MethodImpl(Jit.Inline)]
    public PairElement* Compute(int m, int vector)
    {
        LoadFactors(m, vector);
        Finish(Prepare(m, vector));
        return _elements;
    }

    [MethodImpl(Jit.Loop)]
    private void LoadFactors(int m, int v)
    {
        Determinant fermions = _fermions;
        var strength = Of(_force.Strength * _force.Range) & Below(m, v);
        var rangeSquared = Of(_force.Range * _force.Range);
        for (int k = 0; k <= m; k++)
        {
            _withN[k].Width = 2 * fermions.Variance[k, v] + rangeSquared;
            _withN[k].Mean = fermions.Mean[k, v];
            _withN[k].Exponent = fermions.Exponent[k, v];
            _withN[k].Prefactor = strength * fermions.Prefactor[k, v];
            if (v == 0)
            {
                _withM[k].Width = 2 * fermions.Variance[k].Broadcast(m);
                _withM[k].Mean = fermions.Mean[k].Broadcast(m);
                _withM[k].Exponent = fermions.Exponent[k].Broadcast(m);
                _withM[k].Prefactor = fermions.Prefactor[k].Broadcast(m);
            }
        }
    }

    [MethodImpl(Jit.Loop)]
    private PairElement* Prepare(int m, int v)
    {
        PairElement* element = _elements;
        Factor* withM = _withM, withN = _withN;
        for (int k = 1; k <= m; k++)
        {
            for (int l = FirstPartner(k, m, v); l < k; l++)
            {
                // Dividing by √8 in place of √2 halves an element.
                var divisor = k == m && l < (v + 1) * Count ? Of(8) : Of(2);
                Prepare(element++, withM + k, withN + l, divisor);
                Prepare(element++, withM + l, withN + k, divisor);
            }
        }

        return element;
    }

    [MethodImpl(Jit.Inline)]
    private static void Prepare(PairElement* element, Factor* first, Factor* second, Vector<double> divisor)
    {
        ComplexVector width = first->Width + second->Width, distance = first->Mean - second->Mean;
        var norm = Norm(width);
        ComplexVector root = Conj(width) + Vector.SquareRoot(norm), inverseWidth = Of(1) / norm * Conj(width);
        ComplexVector slope = distance * inverseWidth;
        element->Value = first->Prefactor * second->Prefactor * root;
        element->SquaredDivisor = divisor * norm * root.Re;
        element->Exponent = (first->Exponent + second->Exponent).Minus(distance, slope);
        element->ByMean = slope;
        element->ByVariance = Square(slope).Plus(Of(-0.5), inverseWidth);
    }

    [MethodImpl(Jit.Loop)]
    private void Finish(PairElement* end)
    {
        for (PairElement* element = _elements; element < end; element++)
        {
            element->Value = Of(1) / Vector.SquareRoot(element->SquaredDivisor) * element->Value * Exp(element->Exponent);
        }
    }

    /// <summary>What one fermion's bra and ket bring to an element.</summary>
    private struct Factor
    {
        public ComplexVector Width;
        public ComplexVector Mean;
        public ComplexVector Exponent;
        public ComplexVector Prefactor;
    }
}

/// <summary>v_klmn across n, with its logarithmic derivatives.</summary>
internal struct PairElement
{
    /// <summary>v, once it has been multiplied by exp(Exponent)/√SquaredDivisor.</summary>
    public ComplexVector Value;

    /// <summary>d/D = −½ ∂ln v/∂μ_km = +½ ∂ln v/∂μ_ln.</summary>
    public ComplexVector ByMean;

    /// <summary>d²/D² − 1/2D = ½ ∂ln v/∂s, for either s.</summary>
    public ComplexVector ByVariance;

    public ComplexVector Exponent;
    public Vector<double> SquaredDivisor;
}
