using OrleansThermostat.Physics.Ensembles.Blocks;

namespace OrleansThermostat.Physics.Ensembles.Diagonalisation;

/// <summary>⟨c†_a c_b⟩ in the oscillator's levels. It is symmetric, and parity leaves only even a − b.</summary>
internal sealed class OneBodyMatrix(int orbitals)
{
    public int Orbitals => orbitals;

    /// <summary>Row after row.</summary>
    public double[] Elements { get; init; } = new double[Start(orbitals)];

    /// <summary>The elements with b ≤ a, each at b/2; the diagonal one is the last.</summary>
    public Span<double> Row(int a) => Elements.AsSpan(Start(a), a / 2 + 1);

    public void Add(double weight, OneBodyMatrix other) => Rows.AddScaled(Elements, weight, other.Elements);

    /// <summary>Σ (x² + extra) over the fermions. x² has n + ½ on its diagonal, and √(n(n − 1))/2 two places beside it.</summary>
    public double SquaredPositions(double extra) => Enumerable.Range(0, orbitals)
        .Sum(n => (n + 0.5 + extra) * Row(n)[^1] + (n >= 2 ? Math.Sqrt(n * (n - 1.0)) * Row(n)[^2] : 0));

    public double Density(double x)
    {
        double[] ψ = Oscillator.Eigenfunctions(x, orbitals);
        double density = 0;
        for (int a = 0; a < orbitals; a++)
        {
            Span<double> row = Row(a);
            for (int b = a % 2; b <= a; b += 2)
            {
                density += (b < a ? 2 : 1) * row[b / 2] * ψ[a] * ψ[b];
            }
        }

        return density;
    }

    private static int Start(int row) => (row + 1) * (row + 1) / 4;
}
