using System.Numerics;
using System.Runtime.CompilerServices;
using OrleansThermostat.Physics.Vectors;
using static OrleansThermostat.Physics.Vectors.ComplexVector;
using static OrleansThermostat.Physics.Vectors.Lanes;

namespace OrleansThermostat.Physics.Packets;

/// <summary>The fermions in each shell of a round trap in two or three dimensions, without a sum over the shell's many states.</summary>
/// <remarks>
/// They are the Taylor coefficients of Σ O_lk ⟨k|tⁿ|l⟩, with n the number of quanta. A packet is c·exp(−w a†²/2 + b·a†)|0⟩, and
/// <code>
///   ⟨k|tⁿ|l⟩ = c_k* c_l D^(−d/2) exp[(t b_k*·b_l − t² (w_k* b_l² + w_l b_k*²)/2)/D],   D = 1 − t² w_k* w_l.
/// </code>
/// A Fourier sum over M points of a circle picks the coefficients out. It adds shell n + M to shell n, damped by |t|ᴹ.
/// </remarks>
internal sealed unsafe class ShellContents : Workspace, IShellContents
{
    private const double Damping = 1e-4;

    private readonly Determinant _fermions;
    private readonly Complex[] _circle;
    private readonly ComplexRow _values;

    // By shell: e^(−2πin/M), and |t|⁻ⁿ/M in the real parts.
    private readonly ComplexRow _turns;
    private readonly ComplexRow _scales;

    // By packet: w, b², c's prefactor, c's exponent, and b for each axis.
    private readonly ComplexMatrix _packets;

    public ShellContents(Determinant fermions, int shells)
    {
        // The lower half of the circle gives the conjugates.
        int half = Math.Max(shells, 16);
        double radius = Math.Pow(Damping, 0.5 / half);
        _fermions = fermions;
        _circle = [.. Enumerable.Range(0, half + 1).Select(point => Complex.FromPolarCoordinates(radius, Math.PI * point / half))];
        _values = NewRow(half + 1);
        _turns = NewRow(VectorsFor(shells));
        _scales = NewRow(VectorsFor(shells));
        _packets = NewMatrix(4 + fermions.Dimensions, fermions.Vectors);
        for (int shell = 0; shell < shells; shell++)
        {
            _turns.Set(shell, Complex.FromPolarCoordinates(1, -Math.PI * shell / half));
            _scales.Set(shell, Math.Pow(radius, -shell) / half);
        }
    }

    [MethodImpl(Jit.Loop)]
    public void Measure(Span<double> contents)
    {
        Expand();
        new Span<ComplexVector>(_values.Vectors, _circle.Length).Clear();
        for (int k = 0; k < _fermions.Count; k++)
        {
            for (int v = 0; v < _fermions.Vectors; v++)
            {
                AddTerms(k, v);
            }
        }

        for (int point = 0; point < _circle.Length; point++)
        {
            _values[point] = (point == 0 || point == _circle.Length - 1 ? 0.5 : 1) * Sum(_values[point]);
        }

        for (int v = 0; v < VectorsFor(contents.Length); v++)
        {
            ComplexVector sum = default;
            for (int point = _circle.Length - 1; point >= 0; point--)
            {
                sum = _values[point].Plus(sum, _turns[v]);
            }

            var content = Vector.Max(sum.Re * _scales[v].Re, default);
            for (int lane = 0; lane < Count && v * Count + lane < contents.Length; lane++)
            {
                contents[v * Count + lane] = content[lane];
            }
        }
    }

    [MethodImpl(Jit.Loop)]
    private void Expand()
    {
        for (int v = 0; v < _fermions.Vectors; v++)
        {
            ComplexVector sum = _fermions.Alphas(0)[v] + Of(1), root = InverseRoot(sum), inverse = Square(root), squared = default;
            for (int axis = 0; axis < _fermions.Dimensions; axis++)
            {
                ComplexVector b = _packets[4 + axis, v] = Math.Sqrt(2) * _fermions.Betas(axis)[v] * inverse;
                squared = squared.Plus(b, b);
            }

            _packets[0, v] = (_fermions.Alphas(0)[v] - Of(1)) * inverse;
            _packets[1, v] = squared;
            _packets[2, v] = _fermions.Norms[v].Re * Power(Math.Sqrt(2) * root, _fermions.Dimensions);
            _packets[3, v] = 0.25 * sum * squared + _fermions.Norms[v].Im;
        }
    }

    [MethodImpl(Jit.Loop)]
    private void AddTerms(int k, int v)
    {
        ComplexVector braW = Conj(_packets[0].Broadcast(k)), linear = default;
        for (int axis = 0; axis < _fermions.Dimensions; axis++)
        {
            linear = linear.Plus(Conj(_packets[4 + axis].Broadcast(k)), _packets[4 + axis, v]);
        }

        AddTerms(
            weight: Conj(_fermions.InverseOverlap[k, v] * _packets[2].Broadcast(k)) * _packets[2, v],
            exponent: Conj(_packets[3].Broadcast(k)) + _packets[3, v],
            linear,
            quadratic: 0.5 * (braW * _packets[1, v]).Plus(_packets[0, v], Conj(_packets[1].Broadcast(k))),
            squeezing: braW * _packets[0, v]);
    }

    [MethodImpl(Jit.Loop)]
    private void AddTerms(
        ComplexVector weight, ComplexVector exponent, ComplexVector linear, ComplexVector quadratic, ComplexVector squeezing)
    {
        for (int point = 0; point < _circle.Length; point++)
        {
            ComplexVector t = _circle[point], divisor = -(Square(t) * squeezing - Of(1)), inverse = Inverse(divisor);
            ComplexVector power = _fermions.Dimensions == 2 ? inverse : inverse * InverseRoot(divisor);
            _values[point] = _values[point].Plus(weight * power, Exp(exponent.Plus(t * inverse, linear.Minus(t, quadratic))));
        }
    }
}
