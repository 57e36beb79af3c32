using System.Numerics;
using System.Runtime.CompilerServices;
using OrleansThermostat.Physics.Packets;
using OrleansThermostat.Physics.Vectors;
using static OrleansThermostat.Physics.Vectors.ComplexVector;

namespace OrleansThermostat.Physics.Sampling;

/// <summary>The collapse of a determinant onto N packets of one real α, the labels.</summary>
/// <remarks>
/// A label is a position r and a momentum p on each axis, with β = αr + ip. Its |⟨β|φ⟩|² is the packet's Husimi function, a Gaussian
/// with the covariances σ² + 1/2α, |α_φ|²σ² + α/2 and −σ² Im α_φ. No state is occupied more than once, so the ceiling is 1.
/// </remarks>
internal sealed class CoherentDraw : DeterminantDraw
{
    private readonly double _alpha;
    private readonly double[] _points;
    private readonly (double Spread, double Tilt, double Height)[] _ellipses;

    // By packet: 1/(α + α_φ), and the prefactor of its overlap with a label.
    private readonly ComplexMatrix _overlaps;

    public CoherentDraw(Determinant fermions, double alpha)
        : base(fermions, 2 * fermions.Dimensions)
    {
        _alpha = alpha;
        _points = new double[2 * fermions.Dimensions * fermions.Count];
        _ellipses = new (double, double, double)[fermions.Count];
        _overlaps = NewMatrix(2, fermions.Vectors);
    }

    /// <summary>Draws from the determinant's present packets, and returns the labels' <see cref="LogOverlap"/>.</summary>
    public double Draw(ref RandomStream random, Span<Packet> labels)
    {
        Follow();
        for (int k = 0; k < _ellipses.Length; k++)
        {
            Packet packet = Fermions[k, 0];
            double spread = Math.Sqrt(packet.Variance + 0.5 / _alpha), tilt = -packet.Variance * packet.Alpha.Imaginary / spread;
            _ellipses[k] = (spread, tilt, Math.Sqrt(packet.MomentumVariance + 0.5 * _alpha - tilt * tilt));
        }

        BuildMixture(ceiling: 1);
        double logOverlap = DrawPoints(ref random, _points);
        for (int j = 0; j < Fermions.Count; j++)
        {
            labels[j] = new Packet(_alpha, Beta(j, 0)) { BetaY = Beta(j, 1), BetaZ = Beta(j, 2) };
        }

        return logOverlap;
    }

    /// <summary>ln |⟨Z|Φ⟩|² for the determinant Z of these labels and the present determinant Φ, scaled to norm 1.</summary>
    public double LogOverlap(ReadOnlySpan<Packet> labels)
    {
        Follow();
        for (int at = 0; at < _points.Length; at += 2)
        {
            Complex beta = labels[at / 2 / Fermions.Dimensions].BetaOf(at / 2 % Fermions.Dimensions);
            (_points[at], _points[at + 1]) = (beta.Real / _alpha, beta.Imaginary);
        }

        return LogProbability(_points);
    }

    protected override double Peak(int k) => Math.Pow(_ellipses[k].Spread * _ellipses[k].Height, -Fermions.Dimensions);

    [MethodImpl(Jit.Loop)]
    protected override void Place(int k, Span<double> point)
    {
        (double spread, double tilt, double height) = _ellipses[k];
        for (int axis = 0; axis < Fermions.Dimensions; axis++)
        {
            Packet packet = Fermions[k, axis];
            point[2 * axis + 1] = packet.Momentum + tilt * point[2 * axis] + height * point[2 * axis + 1];
            point[2 * axis] = packet.Position + spread * point[2 * axis];
        }
    }

    [MethodImpl(Jit.Loop)]
    protected override void PacketAmplitudes(ReadOnlySpan<double> point, ComplexRow amplitudes)
    {
        for (int v = 0; v < Fermions.Vectors; v++)
        {
            ComplexVector squared = default;
            var norms = Fermions.Norms[v].Im;
            for (int axis = 0; axis < Fermions.Dimensions; axis++)
            {
                double position = point[2 * axis];
                ComplexVector beta = Fermions.Betas(axis)[v] + new Complex(_alpha * position, -point[2 * axis + 1]);
                squared = squared.Plus(beta, beta);
                norms -= Lanes.Of(0.5 * _alpha * position * position);
            }

            amplitudes[v] = _overlaps[1, v] * Exp(0.5 * squared * _overlaps[0, v] + norms);
        }
    }

    private Complex Beta(int label, int axis) =>
        axis < Fermions.Dimensions && 2 * (label * Fermions.Dimensions + axis) is var at
            ? new(_alpha * _points[at], _points[at + 1])
            : default;

    [MethodImpl(Jit.Loop)]
    private void Follow()
    {
        Orbitals.Update();
        for (int v = 0; v < Fermions.Vectors; v++)
        {
            ComplexVector root = InverseRoot(Fermions.Alphas[v] + Lanes.Of(_alpha));
            _overlaps[0, v] = Square(root);
            _overlaps[1, v] = Fermions.Norms[v].Re * Power(Math.Sqrt(2 * Math.Sqrt(_alpha)) * root, Fermions.Dimensions);
        }
    }
}
