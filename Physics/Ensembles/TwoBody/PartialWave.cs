using MathNet.Numerics.RootFinding;

namespace OrleansThermostat.Physics.Ensembles.TwoBody;

/// <summary>A radial function u and its slope u′ at one distance.</summary>
internal readonly record struct Amplitude(double Value, double Slope);

/// <summary>
/// The radial equation of one angular momentum l, or on a line of one parity: −u″ + (c/r² + ω²r²/4 + V) u = E u, with
/// c = (D − 1)(D − 3)/4 and D = d + 2l. Without a force its levels are ω (2n + D/2).
/// </summary>
/// <remarks>
/// u is carried outwards and inwards by the fourth-order Magnus method, which stays stable inside a hard core. The phases of the two
/// solutions add up to (n + 1)π at level n, so no level can be missed.
/// </remarks>
internal sealed class PartialWave
{
    private const double Commutator = 0.14433756729740643; // √3/12

    private readonly RadialMesh _mesh;
    private readonly int _dimension;
    private readonly double _centrifugal;
    private readonly int _first;
    private readonly int _meeting;

    public PartialWave(RadialMesh mesh, int dimensions, int angularMomentum)
    {
        _mesh = mesh;
        _dimension = dimensions + 2 * angularMomentum;
        _centrifugal = (_dimension - 1.0) * (_dimension - 3) / 4;
        RadialStep[] steps = mesh.Steps;

        // Under the centrifugal barrier a wrong start dies out like r^(−2ν), so a high wave need not begin at the origin.
        double ν = _dimension / 2.0 - 1, inside = ν * Math.Min(0.5, Math.Exp(-12 / ν));
        _first = ν < 2 ? 0 : Math.Max(0, Array.FindIndex(steps, step => step.NearSquare * (mesh.Ceiling - step.Near) > inside * inside));

        // The solutions meet at the bottom of the outermost well that holds a level, where both oscillate.
        _meeting = Enumerable.Range(_first, steps.Length - _first).MinBy(i => Bottom(steps[i]));
        for (int i = steps.Length - 2; i > _meeting; i--)
        {
            if (Bottom(steps[i]) < mesh.Ceiling && Bottom(steps[i]) <= Math.Min(Bottom(steps[i - 1]), Bottom(steps[i + 1])))
            {
                _meeting = i;
            }
        }
    }

    /// <summary>The number of levels below the mesh's ceiling.</summary>
    public int Count => (int)Math.Floor(Phase(_mesh.Ceiling, 1) / Math.PI);

    /// <summary>Level n in a trap of frequency ω, searched for around a guess.</summary>
    public double Level(int n, double ω, double guess)
    {
        double Miss(double energy) => Phase(energy, ω) - (n + 1) * Math.PI;
        double atGuess = Miss(guess), direction = atGuess > 0 ? -1 : 1;

        // A free level is π in phase from the next, which lies 2 above it.
        double near = guess, reach = 1e-9 * (1 + Math.Abs(guess)) + Math.Abs(atGuess);
        while (direction * Miss(guess + direction * reach) < 0)
        {
            (near, reach) = (guess + direction * reach, 4 * reach);
        }

        double far = guess + direction * reach;
        Brent.TryFindRoot(Miss, Math.Min(near, far), Math.Max(near, far), 1e-12, 400, out double level);
        return level;
    }

    /// <summary>The solution of a level at the start of each step and at the end of the last, up to a factor.</summary>
    public Amplitude[] State(double level, double ω)
    {
        RadialStep[] steps = _mesh.Steps;
        double Excess(double square, double potential) => _centrifugal / square + ω * ω / 4 * square + potential - level;

        // A solution grows by many orders of magnitude under a barrier, so each amplitude carries the logarithm of its size apart.
        Amplitude[] Towards(int start, int direction, double u, double slope)
        {
            var path = new (double U, double Slope, double LogSize)[Math.Abs(_meeting - start) + 1];
            path[0] = (u, slope, 0);
            for (int done = 1; done < path.Length; done++)
            {
                RadialStep step = steps[direction > 0 ? start + done - 1 : start - done];
                (double near, double far) = (Excess(step.NearSquare, step.Near), Excess(step.FarSquare, step.Far));
                Advance(ref u, ref slope, step.Length, direction > 0 ? near : far, direction > 0 ? far : near);
                double size = Math.Abs(u) + Math.Abs(slope);
                (u, slope) = (u / size, slope / size);
                path[done] = (u, slope, path[done - 1].LogSize + Math.Log(size) + LogOfOmittedFactor(step.Length, near, far));
            }

            double end = path[^1].LogSize;
            return [.. from point in path
                       let size = Math.Exp(point.LogSize - end)
                       select new Amplitude(size * point.U, direction * size * point.Slope)];
        }

        (double value, double rise) = Origin(steps[_first].Start, level);
        (Amplitude[] inner, Amplitude[] outer) = (Towards(_first, direction: 1, value, rise), Towards(steps.Length, direction: -1, 0, 1));
        double Product(Amplitude other) => outer[^1].Value * other.Value + outer[^1].Slope * other.Slope;
        double match = Product(inner[^1]) / Product(outer[^1]);
        IEnumerable<Amplitude> matched = Enumerable.Reverse(outer).Skip(1).Select(at => new Amplitude(match * at.Value, match * at.Slope));
        return [.. new Amplitude[_first], .. inner, .. matched];
    }

    /// <summary>ln cosh √z, which <see cref="Advance"/> leaves out.</summary>
    private static double LogOfOmittedFactor(double h, double first, double second)
    {
        double twist = Commutator * h * h * (first - second), z = twist * twist + 0.5 * h * h * (first + second);
        double root = Math.Sqrt(Math.Abs(z));
        return z > 0 ? root + Math.Log((1 + Math.Exp(-2 * root)) / 2) : Math.Log(Math.Cos(Math.Min(root, 1.5)));
    }

    /// <summary>Carries (u, u′) over a step, forwards or mirrored, up to a positive factor. Returns 1 if u has a node there.</summary>
    private static int Advance(ref double u, ref double slope, double h, double first, double second)
    {
        // exp Ω is proportional to 1 + Ω tanh(√z)/√z, where Ω² = z. The fraction is Padé's, good to 1e-10 for |z| < 1.
        double mean = 0.5 * h * (first + second), twist = Commutator * h * h * (first - second), z = twist * twist + h * mean;
        double ratio = Math.Abs(z) < 1 ? (10395 + z * (1260 + 21 * z)) / (10395 + z * (4725 + z * (210 + z)))
            : z > 0 ? Math.Tanh(Math.Sqrt(z)) / Math.Sqrt(z)
            : Math.Tan(Math.Min(Math.Sqrt(-z), 1.5)) / Math.Sqrt(-z);
        bool wasNegative = u < 0;
        (u, slope) = (u + ratio * (twist * u + h * slope), slope + ratio * (mean * u - twist * slope));
        if (Math.Abs(u) > 1e100)
        {
            (u, slope) = (1e-100 * u, 1e-100 * slope);
        }

        return u < 0 == wasNegative ? 0 : 1;
    }

    private static double Angle(double u, double slope, double waveNumber) =>
        u < 0 ? Math.Atan2(-waveNumber * u, -slope) : Math.Atan2(waveNumber * u, slope);

    // Langer's c + ¼, plus a little, keeps the bottom off the origin.
    private double Bottom(RadialStep step) => (_centrifugal + 0.5) / step.NearSquare + step.NearSquare / 4 + step.Near;

    private double Phase(double energy, double ω)
    {
        RadialStep[] steps = _mesh.Steps;
        double stiffness = ω * ω / 4;
        double Excess(double square, double potential) => _centrifugal / square + stiffness * square + potential - energy;

        (double u, double slope) = Origin(steps[_first].Start, energy);
        int nodes = u < 0 ? 1 : 0;
        foreach (RadialStep step in steps.AsSpan(_first.._meeting))
        {
            nodes += Advance(ref u, ref slope, step.Length, Excess(step.NearSquare, step.Near), Excess(step.FarSquare, step.Far));
        }

        (double outer, double outerSlope) = (0, 1);
        for (int i = steps.Length - 1; i >= _meeting; i--)
        {
            RadialStep step = steps[i];
            nodes += Advance(ref outer, ref outerSlope, step.Length, Excess(step.FarSquare, step.Far), Excess(step.NearSquare, step.Near));
        }

        double waveNumber = Math.Sqrt(Math.Max(1, energy - Bottom(steps[_meeting])));
        return nodes * Math.PI + Angle(u, slope, waveNumber) + Angle(outer, outerSlope, waveNumber);
    }

    /// <summary>u = r^((D − 1)/2) f, with f′ = r^(1 − D) ∫ (V − E) r^(D − 1) dr from the origin, and g/2 more for a contact.</summary>
    private (double Value, double Slope) Origin(double r, double energy)
    {
        double Integrand(double share) => (_mesh.Potential(share * r) - energy) * Math.Pow(share, _dimension - 1);
        double kink = _dimension == 1 ? _mesh.Contact / 2 : 0, value = 1 + kink * r;
        double bend = _first == 0 ? r * (Integrand(RadialMesh.GaussOffset) + Integrand(1 - RadialMesh.GaussOffset)) / 2 : 0;
        return (value, (_dimension - 1) / (2 * r) * value + kink + bend);
    }
}
