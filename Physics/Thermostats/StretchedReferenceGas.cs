using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using OrleansThermostat.Physics.Ensembles;
using OrleansThermostat.Physics.Packets;
using OrleansThermostat.Physics.Systems;

namespace OrleansThermostat.Physics.Thermostats;

/// <summary>The reference of a stretched trap: an oscillator for each axis, whose quanta a field may mix into two modes.</summary>
/// <remarks>
/// A quantum of mode m has the weight exp(−b_m). The root of these weights is D·R·D, where D cools each axis by itself and R turns the
/// plane through an imaginary angle. R leaves a packet a product only if its α is the same share of the gas's ω on both axes. So a gas
/// may mix the axes evenly if its ω have the ratio of the labels' α, and in any way if they equal those. Its fields are a stored format.
/// </remarks>
[StructLayout(LayoutKind.Sequential)]
internal struct StretchedReferenceGas : IReferenceGas
{
    private InlineArray3<double> _omegas;

    // D is the cooling of a gas with this b on each axis, and R that of one with this c.
    private InlineArray3<double> _coldness;
    private double _spin;

    public double Slowest { get; private set; }

    public double LogSum { get; private set; }

    /// <summary>The gas under which states with these means are likeliest, as far as it may be so cold.</summary>
    /// <param name="system">Gives the trap and the fermions.</param>
    /// <param name="squares">⟨Σx²⟩ on each axis.</param>
    /// <param name="momenta">⟨Σp²⟩ on each axis.</param>
    /// <param name="turns">⟨L⟩ of the trap's Hamiltonian.</param>
    /// <param name="labelWidth">That of the chain's labels.</param>
    public static StretchedReferenceGas Fit(FermionSystem system, double[] squares, double[] momenta, double turns, double labelWidth)
    {
        double[] Quanta(double[] omegas) => [.. omegas.Select((omega, axis) => 0.5 * (momenta[axis] / omega + omega * squares[axis]))];
        double[] own = [.. momenta.Zip(squares, (momentum, square) => Math.Sqrt(momentum / square))], trap = system.Trap.Frequencies;
        List<Modes> candidates = [new(own, Quanta(own), Leaning: 1, Turning: 0)];
        if (system.Trap.HasField)
        {
            double scale = Math.Sqrt((momenta[0] / trap[0] + momenta[1] / trap[1]) / (squares[0] * trap[0] + squares[1] * trap[1]));
            double[] scaled = [scale * trap[0], scale * trap[1]];
            double[] labels = Array.ConvertAll(trap, omega => omega / (labelWidth * labelWidth));
            double total = Quanta(scaled).Sum();
            candidates.Add(new(scaled, [0.5 * (total + turns), 0.5 * (total - turns)], Leaning: 0, Turning: 1));
            candidates.Add(Modes.Mixed(labels, Quanta(labels).Sum(), Quanta(labels)[0] - Quanta(labels)[1], turns));
        }

        return candidates.Select(modes => Fit(system, modes)).MaxBy(fit => fit.Score).Gas;
    }

    public readonly double Cool(ref Packet packet, int dimensions)
    {
        // Each factor is taken in the units of the gas's own oscillator on its axis.
        Span<Packet> factors = stackalloc Packet[dimensions];
        for (int axis = 0; axis < dimensions; axis++)
        {
            factors[axis] = new(packet.AlphaOf(axis) / _omegas[axis], packet.BetaOf(axis) / Math.Sqrt(_omegas[axis]));
        }

        double logFactor = CoolEach(factors);
        if (_spin != 0)
        {
            Packet both = factors[0] with { BetaY = factors[1].Beta };
            logFactor += new ReferenceGas(Omega: 1, Coldness: 0, _spin, LogSum: 0).Cool(ref both, dimensions: 2);
            (factors[0], factors[1]) = (both.Along(0), both.Along(1));
        }

        logFactor += CoolEach(factors);
        InlineArray3<Complex> alphas = default, betas = default;
        for (int axis = 0; axis < dimensions; axis++)
        {
            (alphas[axis], betas[axis]) = (factors[axis].Alpha * _omegas[axis], factors[axis].Beta * Math.Sqrt(_omegas[axis]));
        }

        packet = Packet.Of(alphas[..dimensions], betas);
        return logFactor;
    }

    /// <summary>Maximises −Σ b_m n_m − ln Z₀ by a pattern search in ln b_m, which moves one mode or all.</summary>
    private static (StretchedReferenceGas Gas, double Score) Fit(FermionSystem system, Modes modes)
    {
        (double[] Exponents, double LogSum, double Score) Try(double[] exponents)
        {
            double filled = OneBodyLevel.Of(exponents).ElementAt(system.Species.Max() - 1).Excitation;
            if (exponents.Max() > ReferenceGas.ColdestMode || filled > ReferenceGas.HighestFilled)
            {
                return (exponents, 0, double.NegativeInfinity);
            }

            double zeroPoint = 0.5 * system.Fermions * exponents.Sum();
            double logSum = system.Species.Sum(count => new ModeGas(exponents, count, temperature: 1).LogSum) - zeroPoint;
            return (exponents, logSum, -exponents.Zip(modes.Quanta, (b, quanta) => b * quanta).Sum() - logSum);
        }

        (double[] Exponents, double LogSum, double Score) best = Try([.. modes.Quanta.Select(_ => 0.5)]);
        for (double factor = 2; factor > 1.005;)
        {
            (double[] Exponents, double LogSum, double Score) next = (
                from moved in Enumerable.Range(-1, 1 + modes.Quanta.Length)
                from change in new[] { factor, 1 / factor }
                select Try([.. best.Exponents.Select((b, mode) => moved < 0 || moved == mode ? b * change : b)]))
                .MaxBy(tried => tried.Score);
            (best, factor) = next.Score > best.Score + 1e-9 ? (next, factor) : (best, Math.Sqrt(factor));
        }

        return (From(modes, best.Exponents, best.LogSum), best.Score);
    }

    // For one quantum the root of the weights is a 2 × 2 matrix A. Then R has tanh(c/2) = |A_xy|/√(A_xx A_yy), and D² = A_ee/cosh(c/2).
    private static StretchedReferenceGas From(Modes modes, double[] exponents, double logSum)
    {
        double[] roots = Array.ConvertAll(exponents, b => Math.Exp(-b / 2));
        (double mean, double split) = (0.5 * (roots[0] + roots[1]), 0.5 * (roots[0] - roots[1]));
        double[] diagonal = [mean + modes.Leaning * split, mean - modes.Leaning * split, .. roots[2..]];
        var gas = new StretchedReferenceGas
        {
            _spin = 2 * Math.Atanh(modes.Turning * split / Math.Sqrt(diagonal[0] * diagonal[1])),
            Slowest = exponents.Min(),
            LogSum = logSum,
        };
        for (int axis = 0; axis < diagonal.Length; axis++)
        {
            (gas._omegas[axis], gas._coldness[axis]) = (modes.Omegas[axis], -Math.Log(diagonal[axis] / Math.Cosh(gas._spin / 2)));
        }

        return gas;
    }

    private readonly double CoolEach(Span<Packet> factors)
    {
        double logFactor = 0;
        for (int axis = 0; axis < factors.Length; axis++)
        {
            logFactor += new ReferenceGas(Omega: 1, _coldness[axis], Spin: 0, LogSum: 0).Cool(ref factors[axis], dimensions: 1);
        }

        return logFactor;
    }

    /// <summary>A choice of modes. The first has a share (1 + leaning)/2 on the x axis, and the angular momentum turning.</summary>
    /// <param name="Omegas">The oscillators' frequencies on the axes.</param>
    /// <param name="Quanta">The chain's mean quanta in each mode, with ½ for each fermion.</param>
    /// <param name="Leaning">From −1 to 1.</param>
    /// <param name="Turning">Its square and that of the leaning add up to 1.</param>
    private sealed record Modes(double[] Omegas, double[] Quanta, double Leaning, double Turning)
    {
        /// <summary>The two modes between which these quanta differ most.</summary>
        public static Modes Mixed(double[] omegas, double quanta, double excessOfX, double turns)
        {
            double excess = double.Hypot(excessOfX, turns), angle = Math.Atan2(turns, excessOfX);
            return new(omegas, [0.5 * (quanta + excess), 0.5 * (quanta - excess)], Math.Cos(angle), Math.Sin(angle));
        }
    }
}
