using System.Runtime.CompilerServices;
using OrleansThermostat.Physics.Packets;
using OrleansThermostat.Physics.Vectors;

namespace OrleansThermostat.Physics.Sampling;

/// <summary>Draws the positions of one species' fermions from the square of their determinant.</summary>
/// <remarks>
/// The density has no ceiling in closed form. Twice its largest value at a packet's centre stands in, and a draw that meets a
/// higher density raises the ceiling and starts again.
/// </remarks>
internal sealed class PositionDraw(Determinant fermions) : DeterminantDraw(fermions, fermions.Dimensions)
{
    private readonly double[] _centres = new double[fermions.Count * fermions.Dimensions];
    private readonly double[] _spreads = new double[fermions.Count * fermions.Dimensions];

    /// <summary>Follows the determinant's present packets.</summary>
    public void Update()
    {
        Orbitals.Update();
        double densest = 0;
        for (int k = 0; k < Fermions.Count; k++)
        {
            Span<double> centre = _centres.AsSpan(k * Fermions.Dimensions, Fermions.Dimensions);
            for (int axis = 0; axis < centre.Length; axis++)
            {
                Packet packet = Fermions[k, axis];
                (centre[axis], _spreads[k * centre.Length + axis]) = (packet.Position, Math.Sqrt(packet.Variance));
            }

            densest = Math.Max(densest, Orbitals.Density(centre));
        }

        BuildMixture(2 * densest);
    }

    /// <summary>Writes the coordinates, fermion after fermion.</summary>
    public void Draw(ref RandomStream random, Span<double> positions) => DrawPoints(ref random, positions);

    protected override double Peak(int k)
    {
        double peak = 1;
        foreach (double spread in _spreads.AsSpan(k * Fermions.Dimensions, Fermions.Widths))
        {
            peak *= Math.Pow(Math.Sqrt(Math.Tau) * spread, -AxesOfAWidth);
        }

        return peak;
    }

    [MethodImpl(Jit.Loop)]
    protected override void Place(int k, Span<double> point)
    {
        for (int axis = 0; axis < point.Length; axis++)
        {
            point[axis] = _centres[k * point.Length + axis] + _spreads[k * point.Length + axis] * point[axis];
        }
    }

    protected override void PacketAmplitudes(ReadOnlySpan<double> point, ComplexRow amplitudes) => Orbitals.PacketsAt(point, amplitudes);
}
