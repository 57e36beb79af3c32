using OrleansThermostat.Physics.Forces;

namespace OrleansThermostat.Physics.Ensembles.TwoBody;

/// <summary>How two fermions avoid each other within a range R, beyond which they heal (Pandharipande's condition).</summary>
/// <remarks>
/// J = exp u is the lowest solution of −J″ − (D − 1)J′/r + VJ = μJ with J(R) = 1 and J′(R) = 0. D is d for unlike fermions, and d + 2 for
/// like ones, whose determinant already vanishes like r. A contact force is the condition J′(0)/J(0) = g/2.
/// It is solved on finite volumes between the nodes r = R (i/n)², for J′/J, which no hard core can make overflow.
/// </remarks>
internal sealed class PairFactor
{
    public const int Cells = 512;

    private readonly double[] _volumes = new double[Cells];
    private readonly double[] _potentials = new double[Cells];
    private readonly double[] _areas = new double[Cells];
    private readonly double _contact;

    // At each inner node: the flux r^(D − 1) J′ over J of the cell below, and J of the cell above over that.
    private readonly double[] _fluxes = new double[Cells + 1];
    private readonly double[] _ratios = new double[Cells];

    public PairFactor(IReadOnlyList<IForce> forces, int dimensions, bool like, double range)
    {
        int power = dimensions + (like ? 2 : 0);
        Range = range;
        _contact = like ? 0 : forces.Sum(force => force.ContactStrength);
        double integral = 0.5 * _contact;
        for (int cell = 0; cell < Cells; cell++)
        {
            double middle = 0.5 * (Node(cell) + Node(cell + 1));
            _volumes[cell] = (Math.Pow(Node(cell + 1), power) - Math.Pow(Node(cell), power)) / power;
            _areas[cell] = Math.Pow(Node(cell + 1), power - 1);
            _potentials[cell] = forces.Sum(force => force.Potential(middle));
            integral += _volumes[cell] * _potentials[cell];
        }

        FirstOrder = integral * power / Math.Pow(range, power);
        Energy = Bisect();

        // Leaves the fluxes of the solution.
        _ = IsTooHigh(Energy);
        double logAbove = 0;
        for (int node = Cells - 1; node > 0; node--)
        {
            double mean = 0.5 * (1 + _ratios[node]), logBelow = logAbove - Math.Log(_ratios[node]);
            (Exponents[node], Slopes[node]) = (logBelow + Math.Log(mean), _fluxes[node] / _areas[node - 1] / mean);
            logAbove = logBelow;
        }

        (Exponents[0], Slopes[0]) = (logAbove, power == 1 ? 0.5 * _contact : Slopes[1]);
    }

    /// <summary>R, in oscillator lengths.</summary>
    public double Range { get; }

    /// <summary>μ: the energy that the pair has within R.</summary>
    public double Energy { get; }

    /// <summary>μ₁: V's mean within R, which is what a pair would have if it did not avoid the force.</summary>
    public double FirstOrder { get; }

    /// <summary>u at each node. It is 0 at the last, R.</summary>
    public double[] Exponents { get; } = new double[Cells + 1];

    /// <summary>u′ at each node.</summary>
    public double[] Slopes { get; } = new double[Cells + 1];

    /// <summary>The mean of u² within R, which says how much the factor changes a state.</summary>
    public double MeanSquare => _volumes.Select((volume, cell) => volume * Exponents[cell] * Exponents[cell]).Sum() / _volumes.Sum();

    public double Node(int index) => Range * index * index / (Cells * Cells);

    // J = 1 has the energy μ₁, so μ lies below that.
    private double Bisect()
    {
        double low = FirstOrder - 1, high = FirstOrder + 1e-9;
        while (IsTooHigh(low))
        {
            // Beyond 2⁵³ both ends begin as the same number, and doubling alone would never part them.
            low = Math.Min(low - (high - low), Math.BitDecrement(low));
        }

        for (int round = 0; round < 64; round++)
        {
            double middle = 0.5 * (low + high);
            (low, high) = IsTooHigh(middle) ? (low, middle) : (middle, high);
        }

        return low;
    }

    // A solution above the lowest has a zero, or is already falling at R.
    private bool IsTooHigh(double energy)
    {
        double flux = 0.5 * _contact;
        for (int node = 1; node <= Cells; node++)
        {
            _fluxes[node] = flux += _volumes[node - 1] * (_potentials[node - 1] - energy);
            if (node < Cells)
            {
                _ratios[node] = 1 + 0.5 * (Node(node + 1) - Node(node - 1)) * flux / _areas[node - 1];
                flux /= _ratios[node];
                if (_ratios[node] <= 0)
                {
                    return true;
                }
            }
        }

        return flux < 0;
    }
}
