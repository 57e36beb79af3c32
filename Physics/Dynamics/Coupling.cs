using System.Numerics;
using System.Runtime.CompilerServices;
using OrleansThermostat.Physics.Packets;
using OrleansThermostat.Physics.Vectors;
using static OrleansThermostat.Physics.Vectors.Lanes;

namespace OrleansThermostat.Physics.Dynamics;

/// <summary>The momentum-dependent repulsion between the fermions k and the thermometer's packets l.</summary>
/// <remarks>W = Σ_kl (W₀/R) (p_k − p_l)² exp(−(r_k − r_l)²/R²), with R² = 0.01² + 0.4 (σ_k² + σ_l²).</remarks>
internal sealed unsafe class Coupling : Workspace
{
    private const double SmallestRangeSquared = 1e-4;
    private const double RangeSquaredPerVariance = 0.4;

    private readonly Determinant _fermions;
    private readonly PacketVector* _thermometer;
    private readonly int _packets;
    private readonly double _strength;
    private readonly CouplingSlopes* _fermionSlopes;

    public Coupling(Determinant fermions, PacketVector* thermometer, int packets, double strength)
    {
        _fermions = fermions;
        _thermometer = thermometer;
        _packets = packets;
        _strength = strength;
        _fermionSlopes = New<CouplingSlopes>(fermions.Vectors);
    }

    /// <summary>Adds ∂W/∂z* to the fermions' gradient, writes the thermometer's, and returns W.</summary>
    [MethodImpl(Jit.Loop)]
    public double Compute(ComplexRow fermionGradient, ComplexRow thermometerGradient)
    {
        Vector<double> energy = default;
        int thermometerVectors = VectorsFor(_packets), vectors = _fermions.Vectors;
        for (int t = 0; t < thermometerVectors; t++)
        {
            CouplingSlopes slopes = default;
            for (int lane = 0; lane < Count && t * Count + lane < _packets; lane++)
            {
                CouplingSlopes sum = default;
                for (int v = 0; v < vectors; v++)
                {
                    energy += AddPairs(_fermions.Packets[v], _thermometer + t, lane, ref _fermionSlopes[v], ref sum);
                }

                var own = At(lane, 0);
                slopes.ByPosition -= Of(Vector.Sum(sum.ByPosition)) & own;
                slopes.ByMomentum -= Of(Vector.Sum(sum.ByMomentum)) & own;
                slopes.ByVariance += Of(Vector.Sum(sum.ByVariance)) & own;
            }

            (thermometerGradient[t], thermometerGradient[thermometerVectors + t]) = slopes.Gradient(_thermometer[t]);
        }

        for (int v = 0; v < vectors; v++)
        {
            (ComplexVector byAlpha, ComplexVector byBeta) = _fermionSlopes[v].Gradient(_fermions.Packets[v]);
            fermionGradient[v] += byAlpha;
            fermionGradient[vectors + v] += byBeta;
            _fermionSlopes[v] = default;
        }

        return Vector.Sum(energy);
    }

    [MethodImpl(Jit.Inline)]
    private Vector<double> AddPairs(
        in PacketVector fermions, PacketVector* thermometer, int lane, ref CouplingSlopes byFermion, ref CouplingSlopes byPacket)
    {
        var distance = fermions.Position - Of(((double*)&thermometer->Position)[lane]);
        var momentum = fermions.Momentum - Of(((double*)&thermometer->Momentum)[lane]);
        var variance = fermions.Variance + Of(((double*)&thermometer->Variance)[lane]);
        var inverseRangeSquared = Of(1) / MulAdd(Of(RangeSquaredPerVariance), variance, Of(SmallestRangeSquared));
        var exponent = distance * distance * inverseRangeSquared;
        var energyPerMomentum = (Of(_strength) * Vector.SquareRoot(inverseRangeSquared) * momentum & fermions.Present) * Exp(-exponent);
        var energy = energyPerMomentum * momentum;
        var byPosition = Of(-2) * distance * inverseRangeSquared * energy;
        var byVariance = Of(RangeSquaredPerVariance) * inverseRangeSquared * (exponent - Of(0.5)) * energy;
        byFermion.Add(byPosition, energyPerMomentum + energyPerMomentum, byVariance);
        byPacket.Add(byPosition, energyPerMomentum + energyPerMomentum, byVariance);
        return energy;
    }

    /// <summary>W's derivatives by a packet's r, p and σ².</summary>
    private struct CouplingSlopes
    {
        public Vector<double> ByPosition;
        public Vector<double> ByMomentum;
        public Vector<double> ByVariance;

        [MethodImpl(Jit.Inline)]
        public void Add(Vector<double> byPosition, Vector<double> byMomentum, Vector<double> byVariance)
        {
            ByPosition += byPosition;
            ByMomentum += byMomentum;
            ByVariance += byVariance;
        }

        /// <summary>∂/∂z* = (∂/∂Re z + i ∂/∂Im z)/2, through r = Re β / Re α, p = Im β − r Im α and σ² = 1/(2 Re α).</summary>
        [MethodImpl(Jit.Inline)]
        public readonly (ComplexVector ByAlpha, ComplexVector ByBeta) Gradient(in PacketVector packets)
        {
            var byBeta = new ComplexVector(MulSub(ByMomentum, packets.Alpha.Im, ByPosition) * packets.Variance, Of(0.5) * ByMomentum);
            return (-packets.Position * byBeta - ByVariance * packets.Variance * packets.Variance, byBeta);
        }
    }
}
