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
/// With n across the lanes, every operand is a row or a broadcast and nothing is gathered. The work is split into two loops
/// with one root and one division each: the processor overlaps the iterations of short loops, but not those of a long one.
/// </remarks>
internal sealed unsafe class PairElements : Workspace
{
    private readonly Determinant _fermions;
    private readonly PairForce _force;
    private readonly PairElement* _elements;
    private readonly Factor* _second;

    public PairElements(Determinant fermions, PairForce force)
    {
        _fermions = fermions;
        _force = force;
        _elements = New<PairElement>(fermions.Count * (fermions.Count - 1));
        _second = New<Factor>(fermions.Count);
    }

    /// <summary>For each k ≤ m in turn, the m elements with l ≤ m and l ≠ k. Lanes with n ≥ m are zero.</summary>
    [MethodImpl(Jit.Inline)]
    public PairElement* Compute(int m, int vector)
    {
        Prepare(m, vector);
        Finish(m * (m + 1));
        return _elements;
    }

    [MethodImpl(Jit.Loop)]
    private void Prepare(int m, int v)
    {
        Determinant fermions = _fermions;
        var strength = Of(_force.Strength * _force.Range) & Below(m, v);
        var rangeSquared = Of(_force.Range * _force.Range);
        Factor* seconds = _second;
        for (int l = 0; l <= m; l++)
        {
            seconds[l].Width = 2 * fermions.Variance[l, v] + rangeSquared;
            seconds[l].Mean = fermions.Mean[l, v];
            seconds[l].Exponent = fermions.Exponent[l, v];
            seconds[l].Prefactor = strength * fermions.Prefactor[l, v];
        }

        PairElement* element = _elements;
        for (int k = 0; k <= m; k++)
        {
            ComplexVector firstWidth = 2 * fermions.Variance[k].Broadcast(m), mean = fermions.Mean[k].Broadcast(m);
            ComplexVector exponent = fermions.Exponent[k].Broadcast(m), prefactor = fermions.Prefactor[k].Broadcast(m);
            for (Factor* second = seconds, last = seconds + m, same = seconds + k; second <= last; second++)
            {
                if (second == same)
                {
                    continue;
                }

                ComplexVector width = firstWidth + second->Width, distance = mean - second->Mean;
                var norm = Norm(width);
                ComplexVector root = Conj(width) + Vector.SquareRoot(norm), inverseWidth = Of(1) / norm * Conj(width);
                ComplexVector slope = distance * inverseWidth;
                element->Value = prefactor * second->Prefactor * root;
                element->SquaredDivisor = (norm + norm) * root.Re;
                element->Exponent = (exponent + second->Exponent).Minus(distance, slope);
                element->ByMean = slope;
                element->ByVariance = Square(slope).Plus(Of(-0.5), inverseWidth);
                element++;
            }
        }
    }

    [MethodImpl(Jit.Loop)]
    private void Finish(int count)
    {
        for (PairElement* element = _elements, end = element + count; element < end; element++)
        {
            element->Value = Of(1) / Vector.SquareRoot(element->SquaredDivisor) * element->Value * Exp(element->Exponent);
        }
    }

    /// <summary>What the second fermion's bra l and kets n bring to an element.</summary>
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
