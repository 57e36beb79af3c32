using MathNet.Numerics.Integration;
using MathNet.Numerics.LinearAlgebra;
using OrleansThermostat.Physics.Ensembles;

namespace OrleansThermostat.Validation;

/// <summary>A few electrons in an elliptic layer without a field, by brute force among determinants. In the units of its x axis.</summary>
/// <remarks>The force λ/√(r² + z²) is an integral over waves, with the weight 2πλ exp(−qz)/q, in which each orbital is a product.</remarks>
internal sealed class EllipticDot
{
    private const int Radii = 48, Angles = 16, Iterations = 120;

    private readonly double _omegaY;
    private readonly int _quanta;
    private readonly (int X, int Y)[] _orbitals;

    // For the orbitals a and c, the transform of their product at each wave, times the root of that wave's weight.
    private readonly double[][] _transforms;
    private readonly Dictionary<(int, int), double> _elements = [];

    /// <param name="coulomb">λ.</param>
    /// <param name="thickness">z.</param>
    /// <param name="omegaY">ω_y/ω_x.</param>
    /// <param name="quanta">The most that all electrons have together.</param>
    public EllipticDot(double coulomb, double thickness, double omegaY, int quanta)
    {
        (_omegaY, _quanta) = (omegaY, quanta);
        _orbitals = [.. from n in Enumerable.Range(0, quanta + 1) from x in Enumerable.Range(0, n + 1) select (x, n - x)];
        var radii = new GaussLegendreRule(0, 16, Radii);
        (double Weight, double[,] X, double[,] Y)[] waves =
        [
            .. from node in Enumerable.Range(0, Radii)
               from angle in Enumerable.Range(0, Angles).Select(step => (step + 0.5) * Math.PI / 2 / Angles)
               let q = radii.GetAbscissa(node)
               select (
                   Math.Sqrt(coulomb * Math.Exp(-q * thickness) * radii.GetWeight(node) / Angles),
                   Transforms(q * Math.Cos(angle)), Transforms(q * Math.Sin(angle) / Math.Sqrt(omegaY))),
        ];
        _transforms =
        [
            .. from a in _orbitals
               from c in _orbitals
               select waves.Select(wave => wave.Weight * wave.X[a.X, c.X] * wave.Y[a.Y, c.Y]).ToArray(),
        ];
    }

    /// <summary>The lowest energy of a sector among the states with these parities in x and y.</summary>
    public double Lowest(IReadOnlyList<int> species, int parityX, int parityY)
    {
        // A determinant lists its spin orbitals in order. Those of the second species follow all of the first.
        int[][] basis =
        [
            .. Determinants([.. species.SelectMany((count, spin) => Enumerable.Repeat(spin, count))], [], _quanta).Where(filled =>
                filled.Sum(state => OrbitalOf(state).X) % 2 == parityX && filled.Sum(state => OrbitalOf(state).Y) % 2 == parityY),
        ];
        Dictionary<long, int> places = basis.Index().ToDictionary(entry => KeyOf(entry.Item), entry => entry.Index);
        (int Column, double Value)[][] rows = [.. basis.Select(filled => Row(filled, places).ToArray())];

        // Lanczos' iteration finds the lowest level even though its vectors lose their orthogonality.
        var random = new Random(1);
        Vector<double> now = Vector<double>.Build.Dense(rows.Length, _ => random.NextDouble() - 0.5).Normalize(2), before = 0 * now;
        var tridiagonal = Matrix<double>.Build.Dense(Iterations + 1, Iterations + 1);
        for (int step = 0; step < Iterations; step++)
        {
            double[] present = now.AsArray();
            Vector<double> next = Vector<double>.Build.Dense(rows.Length, row => rows[row].Sum(at => at.Value * present[at.Column]));
            next -= (tridiagonal[step, step] = now * next) * now + (step > 0 ? tridiagonal[step, step - 1] : 0) * before;
            tridiagonal[step, step + 1] = tridiagonal[step + 1, step] = next.L2Norm();
            (before, now) = (now, next.Normalize(2));
        }

        return tridiagonal.SubMatrix(0, Iterations, 0, Iterations).Evd(Symmetricity.Symmetric).EigenValues.Min(value => value.Real);
    }

    private static long KeyOf(IEnumerable<int> filled) => filled.Aggregate(0L, (key, state) => 512 * key + state);

    /// <summary>⟨m|exp(iqx)|n⟩ of the oscillator, without the factor i where m + n is odd.</summary>
    private double[,] Transforms(double q)
    {
        const double Step = 0.1;
        double[,] sums = new double[_quanta + 1, _quanta + 1];
        foreach (double x in Enumerable.Range(-100, 201).Select(node => node * Step))
        {
            (double[] ψ, (double sin, double cos)) = (Oscillator.Eigenfunctions(x, _quanta + 1), Math.SinCos(q * x));
            for (int at = 0; at < sums.Length; at++)
            {
                (int m, int n) = Math.DivRem(at, ψ.Length);
                sums[m, n] += Step * ψ[m] * ψ[n] * ((m + n) % 2 == 0 ? cos : sin);
            }
        }

        return sums;
    }

    private (int X, int Y) OrbitalOf(int state) => _orbitals[state % _orbitals.Length];

    private int QuantaOf(int state) => OrbitalOf(state).X + OrbitalOf(state).Y;

    private IEnumerable<int[]> Determinants(int[] spins, int[] filled, int left) => filled.Length == spins.Length ? [filled] :
        from state in Enumerable.Range(spins[filled.Length] * _orbitals.Length, _orbitals.Length).TakeWhile(at => QuantaOf(at) <= left)
        where filled.Length == 0 || state > filled[^1]
        from whole in Determinants(spins, [.. filled, state], left - QuantaOf(state))
        select whole;

    /// <summary>Each pair of electrons goes to every two states that keep its spins and its parities.</summary>
    private IEnumerable<(int, double)> Row(int[] filled, Dictionary<long, int> places)
    {
        yield return (places[KeyOf(filled)], filled.Sum(state => OrbitalOf(state).X + 0.5 + _omegaY * (OrbitalOf(state).Y + 0.5)));
        foreach ((int i, int j) in from j in Enumerable.Range(0, filled.Length) from i in Enumerable.Range(0, j) select (i, j))
        {
            int[] spins = [filled[i] / _orbitals.Length, filled[j] / _orbitals.Length], moved = [.. filled];
            int left = _quanta - filled.Sum(QuantaOf) + QuantaOf(filled[i]) + QuantaOf(filled[j]);
            foreach (int[] pair in Determinants(spins, [], left))
            {
                (moved[i], moved[j]) = (pair[0], pair[1]);
                if (places.TryGetValue(KeyOf(moved.Order()), out int column))
                {
                    int inversions = moved.Select((state, at) => moved.Take(at).Count(earlier => earlier > state)).Sum();
                    double exchange = spins[0] == spins[1] ? Element(pair[1], filled[i], pair[0], filled[j]) : 0;
                    yield return (column, (inversions % 2 == 0 ? 1 : -1) * (Element(pair[0], filled[i], pair[1], filled[j]) - exchange));
                }
            }
        }
    }

    /// <summary>The force between the products of a with c and of b with d.</summary>
    private double Element(int a, int c, int b, int d)
    {
        int count = _orbitals.Length;
        (int First, int Second) key = (a % count * count + c % count, b % count * count + d % count);
        if (!_elements.TryGetValue(key, out double value))
        {
            _elements[key] = value =
                Vector<double>.Build.Dense(_transforms[key.First]) * Vector<double>.Build.Dense(_transforms[key.Second]);
        }

        return value;
    }
}
