using System.Numerics;
using OrleansThermostat.Physics.Ensembles;
using OrleansThermostat.Physics.Packets;
using OrleansThermostat.Physics.Systems;

namespace OrleansThermostat.Physics.Thermostats;

/// <summary>An ideal gas whose partition sum and whose cooling of a chain's labels are closed forms.</summary>
internal interface IReferenceGas
{
    /// <summary>ln Z₀.</summary>
    double LogSum { get; }

    /// <summary>The exponent of a quantum of its slowest mode.</summary>
    double Slowest { get; }

    /// <summary>The draws of its chain that make a new sample, as far as they are worth their time.</summary>
    int Draws => (int)Math.Clamp(Math.Ceiling(2 / Slowest), 2, 8);

    /// <summary>Cools a packet by the root of its weights, and returns ln of the factor by which its squared norm changes.</summary>
    double Cool(ref Packet packet, int dimensions);
}

/// <summary>The reference of a round trap, with the one-body weights exp(−b (n + d/2) + c m).</summary>
/// <param name="Omega">Of its trap.</param>
/// <param name="Coldness">b.</param>
/// <param name="Spin">c; 0 without a magnetic field.</param>
/// <param name="LogSum">ln Z₀.</param>
internal readonly record struct ReferenceGas(double Omega, double Coldness, double Spin, double LogSum) : IReferenceGas
{
    /// <summary>In T: colder modes or filled levels would make the cooled packets linearly dependent.</summary>
    public const double ColdestMode = 12, HighestFilled = 16;

    public double Slowest => Coldness - Math.Abs(Spin);

    /// <summary>The gas with these means of Σr², Σp² and L_z, as far as it may be so cold: it maximises −b√(p²r²) + cL_z − ln Z₀.</summary>
    public static ReferenceGas Fit(FermionSystem system, double squaredRadii, double squaredMomenta, double angularMomentum)
    {
        int most = system.Species.Max();
        (ReferenceGas Gas, double Score) Try(double slow, double fast)
        {
            double b = (slow + fast) / 2, c = (fast - slow) / 2;
            var trap = new Trap(system.Dimensions, c / b);
            double filled = b * (c == 0 ? trap.FermiShell(most) : trap.LevelsInField(most)[^1] - 1);
            if (Math.Max(slow, fast) > ColdestMode || filled > HighestFilled)
            {
                return (default, double.NegativeInfinity);
            }

            double[] sums = PartitionSums.Logarithms(trap, most, 1 / b);
            double logSum = system.Species.Sum(count => sums[count]) - 0.5 * system.Dimensions * system.Fermions * b;
            return (new(Math.Sqrt(squaredMomenta / squaredRadii), b, c, logSum),
                c * angularMomentum - b * Math.Sqrt(squaredMomenta * squaredRadii) - logSum);
        }

        // A pattern search in the logarithms of the two modes' exponents, b − c and b + c.
        (int Slow, int Fast)[] moves = system.Trap.HasField ? [(1, 1), (-1, -1), (1, 0), (-1, 0), (0, 1), (0, -1)] : [(1, 1), (-1, -1)];
        (ReferenceGas Gas, double Score) best = Try(0.5, 0.5);
        for (double factor = 2; factor > 1.005;)
        {
            (double slow, double fast) = (best.Gas.Coldness - best.Gas.Spin, best.Gas.Coldness + best.Gas.Spin);
            (ReferenceGas Gas, double Score) next = moves
                .Select(move => Try(slow * Math.Pow(factor, move.Slow), fast * Math.Pow(factor, move.Fast))).MaxBy(tried => tried.Score);
            (best, factor) = next.Score > best.Score + 1e-9 ? (next, factor) : (best, Math.Sqrt(factor));
        }

        return best.Gas;
    }

    public double Cool(ref Packet packet, int dimensions)
    {
        (double sinh, double cosh) = (Math.Sinh(Coldness / 2), Math.Cosh(Coldness / 2));
        Complex divisor = cosh + packet.Alpha * sinh / Omega, x = packet.Beta / divisor, y = packet.BetaY / divisor;
        Complex squared = packet.Beta * packet.Beta + packet.BetaY * packet.BetaY + packet.BetaZ * packet.BetaZ;
        Complex turn = new(0, Math.Sinh(Spin / 2));
        double before = LogSquaredNorm(packet, dimensions);
        packet = new((Omega * sinh + packet.Alpha * cosh) / divisor, Math.Cosh(Spin / 2) * x - turn * y)
        {
            BetaY = Math.Cosh(Spin / 2) * y + turn * x,
            BetaZ = packet.BetaZ / divisor,
        };
        return (squared * sinh / (Omega * divisor)).Real - dimensions * Math.Log(divisor.Magnitude)
            + LogSquaredNorm(packet, dimensions) - before;
    }

    // Apart from a constant.
    private static double LogSquaredNorm(Packet packet, int dimensions) =>
        (packet.Beta.Real * packet.Beta.Real + packet.BetaY.Real * packet.BetaY.Real + packet.BetaZ.Real * packet.BetaZ.Real)
        / packet.Alpha.Real - 0.5 * dimensions * Math.Log(packet.Alpha.Real);
}
