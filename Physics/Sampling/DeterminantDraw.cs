using System.Numerics;
using System.Runtime.CompilerServices;
using OrleansThermostat.Physics.Packets;
using OrleansThermostat.Physics.Vectors;
using static OrleansThermostat.Physics.Vectors.ComplexVector;

namespace OrleansThermostat.Physics.Sampling;

/// <summary>Draws N points b_j, positions or coherent states, with probability ∝ |det⟨b_j|ψ_i⟩|².</summary>
/// <remarks>
/// This is a projection determinantal point process, drawn exactly, one point after the other. With u_i = ⟨b|ψ_i⟩, the next
/// point has the density |u⊥|², where u⊥ is u without its components along the earlier points' vectors. Rejection sampling
/// needs a bound, and with c_k = ⟨b|φ_k⟩,
/// <code>
///   |u⊥|² ≤ |u|² = Σ c_k O_kl c_l* ≤ Σ_k W_k |c_k|²,   W_k = Σ_l |O_kl|.
/// </code>
/// As |u|² also has a ceiling, each term may be cut off there. The bound is then a mixture of Gaussians with flat tops. No tail is
/// left out, and the cost grows neither with the volume that a hot gas fills nor, beyond logarithms, with the W_k of a cold one.
/// </remarks>
internal abstract class DeterminantDraw : Workspace
{
    private readonly int _coordinates;
    private readonly FlatTopGaussian[] _mixture;

    // W_k in the real parts, and where its term is cut off in the imaginary parts.
    private readonly ComplexRow _terms;
    private readonly ComplexRow _amplitudes;

    // The accepted points' vectors u⊥, normalised.
    private readonly ComplexMatrix _directions;
    private double _totalMass;
    private double _ceiling;
    private bool _anyCutOff;

    protected DeterminantDraw(Determinant fermions, int coordinates)
    {
        Fermions = fermions;
        Orbitals = new Orbitals(fermions);
        _coordinates = coordinates;
        _mixture = new FlatTopGaussian[fermions.Count];
        _terms = NewRow(fermions.Vectors);
        _amplitudes = NewRow(fermions.Vectors);
        _directions = NewMatrix(fermions.Count, fermions.Vectors);
    }

    protected Determinant Fermions { get; }

    protected Orbitals Orbitals { get; }

    protected int AxesOfAWidth => Fermions.Widths == 1 ? Fermions.Dimensions : 1;

    /// <summary>Draws the points' coordinates, and returns ln |det⟨b_j|ψ_i⟩|².</summary>
    [MethodImpl(Jit.Loop)]
    protected double DrawPoints(ref RandomStream random, Span<double> points)
    {
        double logProbability = 0;
        for (int drawn = 0; drawn < Fermions.Count;)
        {
            int k = 0;
            for (double rest = random.Uniform() * _totalMass; k < _mixture.Length - 1 && (rest -= _mixture[k].Mass) > 0;)
            {
                k++;
            }

            Span<double> point = points.Slice(drawn * _coordinates, _coordinates);
            if (!_mixture[k].TryPropose(ref random, point))
            {
                continue;
            }

            Place(k, point);
            PacketAmplitudes(point, _amplitudes);
            double threshold = random.Uniform() * Bound();
            if (_anyCutOff && threshold > _ceiling)
            {
                continue;
            }

            double occupation = LoadDirection(drawn);
            if (_anyCutOff && occupation > 1.001 * _ceiling)
            {
                // A ceiling that was only an estimate has turned out too low.
                BuildMixture(2 * occupation);
                (drawn, logProbability) = (0, 0);
            }
            else if (Orthogonalise(drawn, occupation, threshold) is > 0 and var density)
            {
                logProbability += Math.Log(density);
                drawn++;
            }
        }

        return logProbability;
    }

    /// <summary>ln |det⟨b_j|ψ_i⟩|² of given points.</summary>
    protected double LogProbability(ReadOnlySpan<double> points)
    {
        double sum = 0;
        for (int j = 0; j < Fermions.Count; j++)
        {
            PacketAmplitudes(points.Slice(j * _coordinates, _coordinates), _amplitudes);
            sum += Math.Log(Orthogonalise(j, LoadDirection(j), threshold: 1e-280));
        }

        return double.IsNaN(sum) ? double.NegativeInfinity : sum;
    }

    /// <summary>Sets the bound up for the present packets, given the most that |u|² can be.</summary>
    [MethodImpl(Jit.Loop)]
    protected void BuildMixture(double ceiling)
    {
        (_ceiling, _totalMass, _anyCutOff) = (ceiling, 0, false);
        for (int v = 0; v < Fermions.Vectors; v++)
        {
            Vector<double> weights = default;
            for (int l = 0; l < Fermions.Count; l++)
            {
                weights += Vector.SquareRoot(Norm(Fermions.InverseOverlap[l, v]));
            }

            _terms[v] = new(weights, default);
        }

        for (int k = 0; k < _mixture.Length; k++)
        {
            double weight = _terms.Get(k).Real;
            _mixture[k] = new FlatTopGaussian(_coordinates, weight, weight * Peak(k) / ceiling);
            _terms.Set(k, new Complex(weight, _mixture[k].IsCutOff ? ceiling : double.MaxValue));
            _totalMass += _mixture[k].Mass;
            _anyCutOff |= _mixture[k].IsCutOff;
        }
    }

    /// <summary>The largest value of |c_k|², which is a Gaussian of integral 1.</summary>
    protected abstract double Peak(int k);

    /// <summary>Maps coordinates in which |c_k|² is a standard normal distribution to the point's own.</summary>
    protected abstract void Place(int k, Span<double> point);

    protected abstract void PacketAmplitudes(ReadOnlySpan<double> point, ComplexRow amplitudes);

    [MethodImpl(Jit.Inline)]
    private double Bound()
    {
        Vector<double> sum = default;
        for (int v = 0; v < Fermions.Vectors; v++)
        {
            sum += Vector.MinNative(_terms[v].Re * Norm(_amplitudes[v]), _terms[v].Im);
        }

        return Vector.Sum(sum);
    }

    // Writes u, and returns |u|².
    [MethodImpl(Jit.Loop)]
    private double LoadDirection(int point)
    {
        Vector<double> sum = default;
        for (int v = 0; v < Fermions.Vectors; v++)
        {
            sum += Norm(_directions[point, v] = Orbitals.Amplitudes(_amplitudes, v));
        }

        return Vector.Sum(sum);
    }

    // |u⊥|² if it exceeds the threshold, and else 0. Each projection only shortens u, so most proposals fail before the last.
    [MethodImpl(Jit.Loop)]
    private double Orthogonalise(int point, double lengthSquared, double threshold)
    {
        ComplexRow u = _directions[point];
        int vectors = Fermions.Vectors;
        for (int earlier = 0; earlier < point && lengthSquared > threshold; earlier++)
        {
            ComplexVector product = default;
            for (int v = 0; v < vectors; v++)
            {
                product = product.Plus(Conj(_directions[earlier, v]), u[v]);
            }

            ComplexVector component = Sum(product);
            Vector<double> squares = default;
            for (int v = 0; v < vectors; v++)
            {
                squares += Norm(u[v] = u[v].Minus(component, _directions[earlier, v]));
            }

            lengthSquared = Vector.Sum(squares);
        }

        if (!(lengthSquared > threshold))
        {
            return 0;
        }

        for (int v = 0; v < vectors; v++)
        {
            u[v] = 1 / Math.Sqrt(lengthSquared) * u[v];
        }

        return lengthSquared;
    }
}
