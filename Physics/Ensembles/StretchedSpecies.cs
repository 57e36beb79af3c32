using OrleansThermostat.Physics.Systems;

namespace OrleansThermostat.Physics.Ensembles;

/// <summary>One species of free fermions in a trap that is not round, with or without a magnetic field.</summary>
/// <remarks>Without a field each axis is a mode. A field mixes the quanta of the two axes into a slow and a fast mode.</remarks>
internal sealed class StretchedSpecies : IFreeSpecies
{
    // Below this temperature the levels' exponents lose their digits.
    private const double Frozen = 1e-6;

    // No run records more levels, and a hot gas would have millions.
    private const int MostLevels = 8000;

    private readonly Trap _trap;
    private readonly int _count;
    private readonly double _temperature;
    private readonly double[] _modes;
    private readonly ModeGas _gas;
    private readonly double[] _quanta;
    private readonly Lazy<double[]> _occupations;

    public StretchedSpecies(Trap trap, int count, double temperature)
    {
        (_trap, _count, _temperature, _modes) = (trap, count, Math.Max(temperature, Frozen), trap.Modes);
        _gas = new(_modes, count, _temperature);
        _quanta = [.. _modes.Select((_, own) => _gas.Mean(ByMode(mode => mode == own ? ModeFunction.Quanta : ModeFunction.One)))];
        _occupations = new(() => [.. _gas.Occupations().Take(MostLevels).TakeWhile(occupation => occupation > 1e-15)]);
    }

    public int Shells => _occupations.Value.Length;

    public double Energy => _count * _trap.ZeroPoint + _modes.Zip(_quanta, (frequency, quanta) => frequency * quanta).Sum();

    public double FreeEnergy => _count * _trap.ZeroPoint - _temperature * _gas.LogSum;

    public double HeatCapacity
    {
        get
        {
            double step = 1e-3 * _temperature;
            double At(double shift) => new StretchedSpecies(_trap, _count, _temperature + shift).Energy;
            return Math.Max(0, (At(step) - At(-step)) / (2 * step));
        }
    }

    // ⟨L⟩ = −∂E/∂ν at fixed quanta.
    public double AngularMomentum =>
        _trap.AngularMomentum(_trap.Rotation / Splitting * (_quanta[0] - _quanta[1]), Squares(0), Squares(1));

    private double Splitting => 0.5 * (_modes[1] - _modes[0]);

    public double Occupation(int shell) => shell < Shells ? _occupations.Value[shell] : 0;

    /// <summary>⟨Σx²⟩ along an axis.</summary>
    public double Squares(int axis) =>
        (0.5 * _count + _quanta.Select((n, mode) => n * _trap.ShareOfMode(axis, mode)).Sum()) / _trap.Frequencies[axis];

    /// <summary>The fermions per unit length along an axis, integrated over the others.</summary>
    /// <remarks>
    /// It is the Fourier transform of ⟨Σ exp(iqX)⟩ with X = x√ω. That is a product over the modes, each of which moves X by its share.
    /// The trapezoidal rule is exact for it, once its period holds the whole cloud.
    /// </remarks>
    public double[] Density(int axis, IEnumerable<double> positions)
    {
        double scale = Math.Sqrt(_trap.Frequencies[axis]);
        double reach = Oscillator.Reach(_count + (int)(35 * _temperature / _trap.SlowFrequency)), step = Math.PI / reach;
        double[] transform =
        [
            .. from node in Enumerable.Range(0, (int)(2 * Oscillator.Reach(_count) / step))
               let q = node * step
               select (node == 0 ? 0.5 : 1) * _gas.Mean(ByMode(mode => Displacement(0.5 * q * q * _trap.ShareOfMode(axis, mode)))),
        ];
        double At(double x) => Math.Abs(x) > reach ? 0 : transform.Select((value, node) => value * Math.Cos(node * step * x)).Sum();
        return [.. positions.Select(x => Math.Max(0, scale / reach * At(scale * x)))];
    }

    /// <summary>⟨n|exp(iqX)|n⟩ = exp(−y/2) L_n(y) of one oscillator, with y = q²/2.</summary>
    private static ModeFunction Displacement(double y)
    {
        List<double> values = [Math.Exp(-y / 2), (1 - y) * Math.Exp(-y / 2)];
        double At(int quanta)
        {
            for (int n = values.Count - 1; n < quanta; n++)
            {
                values.Add(((2 * n + 1 - y) * values[n] - n * values[n - 1]) / (n + 1));
            }

            return values[quanta];
        }

        return y == 0 ? ModeFunction.One : new(At, t => Math.Exp(-y / 2 * (1 + t) / (1 - t)) / (1 - t));
    }

    private ModeFunction[] ByMode(Func<int, ModeFunction> factor) => [.. Enumerable.Range(0, _modes.Length).Select(factor)];
}
