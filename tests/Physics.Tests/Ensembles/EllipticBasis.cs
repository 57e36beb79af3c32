using System.Numerics;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;
using OrleansThermostat.Physics.Ensembles;

namespace OrleansThermostat.Physics.Tests.Ensembles;

/// <summary>One particle in an elliptic trap, a field and a potential, by brute force. It is in the units of the x axis.</summary>
/// <remarks>It takes the symmetric gauge, which the product does not, and the states with up to a number of quanta.</remarks>
internal sealed class EllipticBasis
{
    private readonly double[] _omegas;
    private readonly double _field;
    private readonly (int X, int Y)[] _states;
    private readonly Matrix<Complex> _angularMomentum;

    public EllipticBasis(double omegaY, double field, int quanta)
    {
        (_omegas, _field) = ([double.Hypot(1, field / 2), double.Hypot(omegaY, field / 2)], field);
        _states = [.. from x in Enumerable.Range(0, quanta + 1) from y in Enumerable.Range(0, quanta + 1 - x) select (x, y)];
        Complex X(int axis, int m, int n) => Math.Abs(m - n) == 1 ? Math.Sqrt(Math.Max(m, n) / (2 * _omegas[axis])) : 0;
        Complex P(int axis, int m, int n) => new Complex(0, (m - n) * _omegas[axis]) * X(axis, m, n);
        _angularMomentum = Build((a, b) => X(0, a.X, b.X) * P(1, a.Y, b.Y) - X(1, a.Y, b.Y) * P(0, a.X, b.X));
    }

    /// <summary>All levels of the states with an even or an odd number of quanta, for a potential of the radius.</summary>
    public Level[] Solve(int parity, Func<double, double>? potential = null)
    {
        Matrix<Complex> energy = Build((a, b) => a == b ? (a.X + 0.5) * _omegas[0] + (a.Y + 0.5) * _omegas[1] : 0);
        energy += (potential is null ? 0 * energy : Elements(potential)) - _field / 2 * _angularMomentum;
        int[] kept = [.. Enumerable.Range(0, _states.Length).Where(at => (_states[at].X + _states[at].Y) % 2 == parity)];
        Evd<Complex> solved = Matrix<Complex>.Build.Dense(kept.Length, kept.Length, (i, j) => energy[kept[i], kept[j]])
            .Evd(Symmetricity.Hermitian);
        Matrix<Complex> squares = Build((a, b) => (a.Y == b.Y ? Square(0, a.X, b.X) : 0) + (a.X == b.X ? Square(1, a.Y, b.Y) : 0));
        return
        [
            .. solved.EigenValues.Select((value, index) =>
            {
                var state = MathNet.Numerics.LinearAlgebra.Vector<Complex>.Build.Dense(_states.Length);
                Array.ForEach([.. kept.Index()], entry => state[entry.Item] = solved.EigenVectors[entry.Index, index]);
                double Mean(Matrix<Complex> of) => state.ConjugateDotProduct(of * state).Real;
                return new Level(value.Real, Mean(_angularMomentum), Mean(squares), [.. state]);
            }),
        ];
    }

    /// <summary>A level's density along an axis, integrated over the other.</summary>
    public double Density(Level level, int axis, double position)
    {
        double[] values = Functions(axis, position);
        var byOtherAxis = new Complex[values.Length];
        foreach (((int x, int y), Complex amplitude) in _states.Zip(level.State))
        {
            byOtherAxis[axis == 0 ? y : x] += amplitude * values[axis == 0 ? x : y];
        }

        return byOtherAxis.Sum(amplitude => amplitude.Magnitude * amplitude.Magnitude);
    }

    private double[] Functions(int axis, double x) =>
        [.. Oscillator.Eigenfunctions(x * Math.Sqrt(_omegas[axis]), _states[^1].X + 1).Select(ψ => ψ * Math.Pow(_omegas[axis], 0.25))];

    private double Square(int axis, int m, int n) =>
        (m == n ? 2 * n + 1 : Math.Abs(m - n) == 2 ? Math.Sqrt(Math.Max(m, n) * (Math.Max(m, n) - 1)) : 0) / (2 * _omegas[axis]);

    // By the trapezoidal rule, one axis after the other.
    private Matrix<Complex> Elements(Func<double, double> potential)
    {
        const double Step = 0.05;
        int count = _states[^1].X + 1;
        double[] places = [.. Enumerable.Range(-200, 401).Select(node => node * Step)];
        Matrix<double> Products(int axis) => Matrix<double>.Build.DenseOfRowArrays(
            from x in places
            let ψ = Functions(axis, x)
            select (from m in ψ from n in ψ select Step * m * n).ToArray());

        var values = Matrix<double>.Build.Dense(places.Length, places.Length, (i, j) => potential(double.Hypot(places[i], places[j])));
        Matrix<double> all = Products(0).TransposeThisAndMultiply(values) * Products(1);
        return Build((a, b) => all[a.X * count + b.X, a.Y * count + b.Y]);
    }

    private Matrix<Complex> Build(Func<(int X, int Y), (int X, int Y), Complex> element) =>
        Matrix<Complex>.Build.Dense(_states.Length, _states.Length, (i, j) => element(_states[i], _states[j]));

    /// <summary>A level with its ⟨L_z⟩ and ⟨r²⟩.</summary>
    public sealed record Level(double Energy, double AngularMomentum, double SquaredRadius, Complex[] State);
}
