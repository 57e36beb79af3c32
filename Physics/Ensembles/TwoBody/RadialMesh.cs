using OrleansThermostat.Physics.Forces;

namespace OrleansThermostat.Physics.Ensembles.TwoBody;

/// <summary>A step in the distance, with r² and the force's potential at its two Gauss points.</summary>
internal readonly record struct RadialStep(double Start, double Length, double NearSquare, double FarSquare, double Near, double Far);

/// <summary>
/// Steps in the distance of two fermions that resolve every state below an energy. Near the origin they grow in proportion to the
/// distance, so a force of any range costs only the logarithm of that range.
/// </summary>
internal sealed class RadialMesh
{
    /// <summary>The Gauss points lie this share of a step from its ends.</summary>
    public const double GaussOffset = 0.21132486540518713;

    private const int MostSteps = 100_000;

    // At the finest: a step's share of its distance, and the phase that it spans.
    private const double Growth = 0.03;
    private const double Phase = 0.25;

    // The mesh begins where r² times any energy is below the first, and ends where ψ has fallen by the exponential of the second.
    private const double Flat = 1e-6;
    private const double Decay = 16;

    // An attractive contact binds within 2/|g|. The mesh begins within this share of that distance, or it would miss the bound state.
    private const double WithinBinding = 0.25;

    private readonly IReadOnlyList<IForce> _forces;

    private RadialMesh(IReadOnlyList<IForce> forces, double ceiling) => (_forces, Ceiling) = (forces, ceiling);

    public double Ceiling { get; }

    public RadialStep[] Steps { get; private set; } = [];

    /// <summary>g of the contact force, which is a boundary condition at the origin.</summary>
    public double Contact => _forces.Sum(force => force.ContactStrength);

    /// <summary>Null if the force would need too many steps.</summary>
    /// <param name="forces">They add.</param>
    /// <param name="ceiling">The highest energy of relative motion, in ħω.</param>
    /// <param name="coarseness">Stretches every step.</param>
    public static RadialMesh? Below(IReadOnlyList<IForce> forces, double ceiling, double coarseness)
    {
        var mesh = new RadialMesh(forces, ceiling);
        List<RadialStep> steps = [];
        for (double r = mesh.FirstDistance(), decayed = 0; decayed < Decay; r += steps[^1].Length)
        {
            if (steps.Count == MostSteps)
            {
                return null;
            }

            double waveNumber = Math.Sqrt(Math.Max(ceiling - r * r / 4 - mesh.Potential(r), 25));
            double length = coarseness * Math.Min(Growth * r, Phase / waveNumber);
            (double near, double far) = (r + GaussOffset * length, r + (1 - GaussOffset) * length);
            steps.Add(new(r, length, near * near, far * far, mesh.Potential(near), mesh.Potential(far)));

            // Without the repulsive forces the potential only rises, so no well lies beyond the end.
            double floor = r * r / 4 + forces.Sum(force => Math.Min(0, force.Potential(r)));
            decayed += length * Math.Sqrt(Math.Max(0, floor - ceiling));
        }

        mesh.Steps = [.. steps];
        return mesh;
    }

    public double Potential(double distance) => _forces.Sum(force => force.Potential(distance));

    private double FirstDistance()
    {
        double r = 0.01 * _forces.Where(force => !force.HasNoRange).Select(force => force.Range).Append(1).Min();
        while (r * r * (Math.Abs(Ceiling) + _forces.Sum(force => Math.Abs(force.Potential(r)))) > Flat || -r * Contact / 2 > WithinBinding)
        {
            r /= 2;
        }

        return r;
    }
}
