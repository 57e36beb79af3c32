using System.Numerics;
using System.Runtime.CompilerServices;
using OrleansThermostat.Physics.Packets;
using OrleansThermostat.Physics.Vectors;
using static OrleansThermostat.Physics.Vectors.ComplexVector;

namespace OrleansThermostat.Physics.Sampling;

/// <summary>The collapse of a determinant onto N packets of one real α, the labels. In a stretched trap, axis e has αω_e.</summary>
/// <remarks>
/// A label is a position r and a momentum p on each axis, with β = αr + ip. Its |⟨β|φ⟩|² is the packet's Husimi function, a Gaussian
/// with the covariances σ² + 1/2α, |α_φ|²σ² + α/2 and −σ² Im α_φ. No state is occupied more than once, so the ceiling is 1.
/// </remarks>
internal sealed class CoherentDraw : DeterminantDraw
{
    // By width.
    private readonly double[] _alphas;
    private readonly double[] _points;

    // By packet, then by axis.
    private readonly Ellipse[] _ellipses;

    // By packet: the prefactor of its overlap with a label, and then 1/(α + α_φ) for each width.
    private readonly ComplexMatrix _overlaps;

    public CoherentDraw(Determinant fermions, double alpha)
        : base(fermions, 2 * fermions.Dimensions)
    {
        _alphas = [.. Enumerable.Range(0, fermions.Widths).Select(width => alpha * fermions.Omega(width))];
        _points = new double[2 * fermions.Dimensions * fermions.Count];
        _ellipses = new Ellipse[fermions.Count * fermions.Dimensions];
        _overlaps = NewMatrix(1 + fermions.Widths, fermions.Vectors);
    }

    /// <summary>Draws from the determinant's present packets, and returns the labels' <see cref="LogOverlap"/>.</summary>
    public double Draw(ref RandomStream random, Span<Packet> labels)
    {
        Follow();
        for (int k = 0, at = 0; k < Fermions.Count; k++)
        {
            for (int axis = 0; axis < Fermions.Dimensions; axis++)
            {
                _ellipses[at++] = Ellipse.Of(Fermions[k, axis], _alphas[Fermions.WidthOf(axis)]);
            }
        }

        BuildMixture(ceiling: 1);
        double logOverlap = DrawPoints(ref random, _points);
        for (int j = 0; j < Fermions.Count; j++)
        {
            labels[j] = Label(_points.AsSpan(2 * j * Fermions.Dimensions));
        }

        return logOverlap;
    }

    /// <summary>ln |⟨Z|Φ⟩|² for the determinant Z of these labels and the present determinant Φ, scaled to norm 1.</summary>
    public double LogOverlap(ReadOnlySpan<Packet> labels)
    {
        Follow();
        for (int at = 0; at < _points.Length; at += 2)
        {
            (int label, int axis) = Math.DivRem(at / 2, Fermions.Dimensions);
            Complex beta = labels[label].BetaOf(axis);
            (_points[at], _points[at + 1]) = (beta.Real / _alphas[Fermions.WidthOf(axis)], beta.Imaginary);
        }

        return LogProbability(_points);
    }

    protected override double Peak(int k)
    {
        double peak = 1;
        foreach (Ellipse ellipse in _ellipses.AsSpan(k * Fermions.Dimensions, Fermions.Widths))
        {
            peak *= Math.Pow(ellipse.Spread * ellipse.Height, -AxesOfAWidth);
        }

        return peak;
    }

    [MethodImpl(Jit.Loop)]
    protected override void Place(int k, Span<double> point)
    {
        for (int axis = 0; axis < Fermions.Dimensions; axis++)
        {
            ref Ellipse ellipse = ref _ellipses[k * Fermions.Dimensions + axis];
            point[2 * axis + 1] = ellipse.Momentum + ellipse.Tilt * point[2 * axis] + ellipse.Height * point[2 * axis + 1];
            point[2 * axis] = ellipse.Position + ellipse.Spread * point[2 * axis];
        }
    }

    [MethodImpl(Jit.Loop)]
    protected override void PacketAmplitudes(ReadOnlySpan<double> point, ComplexRow amplitudes)
    {
        (Determinant fermions, int lastWidth) = (Fermions, _alphas.Length - 1);
        for (int v = 0; v < fermions.Vectors; v++)
        {
            // The squares of one width's axes add up before they enter the exponent.
            ComplexVector exponent = default, squared = default;
            var norms = fermions.Norms[v].Im;
            for (int axis = 0; axis < fermions.Dimensions; axis++)
            {
                double position = point[2 * axis], alpha = _alphas[Math.Min(axis, lastWidth)];
                ComplexVector beta = fermions.Betas(axis)[v] + new Complex(alpha * position, -point[2 * axis + 1]);
                squared = squared.Plus(beta, beta);
                norms -= Lanes.Of(0.5 * alpha * position * position);
                if (axis < lastWidth)
                {
                    (exponent, squared) = (exponent + 0.5 * squared * _overlaps[1 + axis, v], default);
                }
            }

            amplitudes[v] = _overlaps[0, v] * Exp(0.5 * squared * _overlaps[1 + lastWidth, v] + (exponent + norms));
        }
    }

    private Packet Label(ReadOnlySpan<double> point)
    {
        InlineArray3<Complex> alphas = default, betas = default;
        for (int axis = 0; axis < Fermions.Dimensions; axis++)
        {
            double alpha = _alphas[Fermions.WidthOf(axis)];
            (alphas[axis], betas[axis]) = (alpha, new(alpha * point[2 * axis], point[2 * axis + 1]));
        }

        return Packet.Of(alphas[.._alphas.Length], betas);
    }

    [MethodImpl(Jit.Loop)]
    private void Follow()
    {
        Orbitals.Update();
        for (int width = 0; width < _alphas.Length; width++)
        {
            for (int v = 0; v < Fermions.Vectors; v++)
            {
                ComplexVector root = InverseRoot(Fermions.Alphas(width)[v] + Lanes.Of(_alphas[width]));
                ComplexVector factor = Power(Math.Sqrt(2 * Math.Sqrt(_alphas[width])) * root, AxesOfAWidth);
                _overlaps[0, v] = width == 0 ? Fermions.Norms[v].Re * factor : _overlaps[0, v] * factor;
                _overlaps[1 + width, v] = Square(root);
            }
        }
    }

    /// <summary>A packet's Husimi function along one axis: its centre, and the Cholesky factor of its covariances.</summary>
    private readonly record struct Ellipse(double Position, double Momentum, double Spread, double Tilt, double Height)
    {
        [MethodImpl(Jit.Inline)]
        public static Ellipse Of(Packet packet, double alpha)
        {
            double spread = Math.Sqrt(packet.Variance + 0.5 / alpha), tilt = -packet.Variance * packet.Alpha.Imaginary / spread;
            return new(packet.Position, packet.Momentum, spread, tilt, Math.Sqrt(packet.MomentumVariance + 0.5 * alpha - tilt * tilt));
        }
    }
}
