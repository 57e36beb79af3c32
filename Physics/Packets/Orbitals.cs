using System.Numerics;
using System.Runtime.CompilerServices;
using OrleansThermostat.Physics.Vectors;
using static OrleansThermostat.Physics.Vectors.ComplexVector;
using static OrleansThermostat.Physics.Vectors.Lanes;

namespace OrleansThermostat.Physics.Packets;

/// <summary>A determinant's orthonormal orbitals ψ_i.</summary>
/// <remarks>For any bra ⟨b|, the packets' amplitudes ⟨b|φ_k⟩ give the orbitals' ⟨b|ψ_i⟩, and Σ_i |⟨b|ψ_i⟩|² is b's occupation.</remarks>
internal sealed class Orbitals : Workspace
{
    // R†: row k holds φ_k's coefficient in every orbital.
    private readonly ComplexMatrix _coefficients;
    private readonly ComplexRow _amplitudes;
    private readonly double _normalisation;

    public Orbitals(Determinant fermions)
    {
        Fermions = fermions;
        _coefficients = NewMatrix(fermions.Count, fermions.Vectors);
        _amplitudes = NewRow(fermions.Vectors);
        _normalisation = Math.Pow(Math.PI, -0.25 * fermions.Dimensions);
    }

    public Determinant Fermions { get; }

    /// <summary>Follows the determinant's present packets.</summary>
    [MethodImpl(Jit.Loop)]
    public void Update()
    {
        for (int i = 0; i < Fermions.Count; i++)
        {
            for (int k = 0; k <= i; k++)
            {
                _coefficients[k].Set(i, Complex.Conjugate(Fermions.Orthonormaliser[i].Get(k)));
            }
        }
    }

    /// <summary>One vector of the orbitals' amplitudes, from the packets'.</summary>
    [MethodImpl(Jit.Inline)]
    public ComplexVector Amplitudes(ComplexRow ofPackets, int v) =>
        ComplexMatrix.Product(ofPackets, _coefficients, v, Math.Min(Fermions.Count, (v + 1) * Count));

    [MethodImpl(Jit.Inline)]
    public double Occupation(ComplexRow ofPackets)
    {
        Vector<double> sum = default;
        for (int v = 0; v < Fermions.Vectors; v++)
        {
            sum += Norm(Amplitudes(ofPackets, v));
        }

        return Vector.Sum(sum);
    }

    /// <summary>Writes the packets' values φ_k(x).</summary>
    [MethodImpl(Jit.Loop)]
    public void PacketsAt(ReadOnlySpan<double> position, ComplexRow values)
    {
        Determinant fermions = Fermions;
        for (int v = 0; v < fermions.Vectors; v++)
        {
            ComplexVector exponent = new(fermions.Norms[v].Im, default), alpha = default;
            for (int axis = 0; axis < position.Length; axis++)
            {
                alpha = axis < fermions.Widths ? fermions.Alphas(axis)[v] : alpha;
                exponent = exponent.Plus(Of(position[axis]), fermions.Betas(axis)[v].Plus(Of(-0.5 * position[axis]), alpha));
            }

            values[v] = SinCos(exponent.Im, Of(_normalisation) * fermions.Norms[v].Re * Lanes.Exp(exponent.Re));
        }
    }

    /// <summary>The fermions per unit length, area or volume.</summary>
    [MethodImpl(Jit.Loop)]
    public double Density(ReadOnlySpan<double> position)
    {
        PacketsAt(position, _amplitudes);
        return Occupation(_amplitudes);
    }

    /// <summary>Adds the fermions per unit length at evenly spaced places on an axis, integrated over the other axes.</summary>
    /// <remarks>Each product φ_k* φ_l leaves its Gaussian along that axis.</remarks>
    [MethodImpl(Jit.Loop)]
    public unsafe void AddAxisDensity(int axis, double first, double spacing, Span<double> densities)
    {
        Determinant fermions = Fermions;
        for (int at = 0; at < fermions.Count * fermions.Vectors; at++)
        {
            Product* product = fermions.Products + at;
            ComplexVector root = InverseRoot(product->VarianceOf(fermions.WidthOf(axis))), decay = 0.5 * Square(root);
            ComplexVector lk = Conj(fermions.InverseOverlap[at / fermions.Vectors, at % fermions.Vectors]);
            ComplexVector height = 1 / Math.Sqrt(Math.Tau) * root * product->Prefactor * lk;
            for (int point = 0; point < densities.Length; point++)
            {
                ComplexVector distance = (&product->Mean)[axis] - Of(first + point * spacing);
                densities[point] += Vector.Sum((height * Exp(product->Exponent.Minus(decay, Square(distance)))).Re);
            }
        }
    }
}
