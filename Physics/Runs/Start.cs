using System.Numerics;
using OrleansThermostat.Physics.Dynamics;
using OrleansThermostat.Physics.Ensembles;
using OrleansThermostat.Physics.Packets;
using OrleansThermostat.Physics.Sampling;
using OrleansThermostat.Physics.Vectors;

namespace OrleansThermostat.Physics.Runs;

/// <summary>A run's first packets. Unless given, they are far from equilibrium as in the paper: hot fermions, a cold thermometer.</summary>
internal static class Start
{
    private const double Overheating = 1.5;
    private const double WidthJitter = 0.05;

    // Near the ground state the packets would have to coincide. The start keeps Tr S⁻¹ below this and is hotter instead.
    private const double LargestTrace = 1e3;

    public static void Write(RunSettings settings, EquationsOfMotion equations, ComplexRow state)
    {
        var random = new RandomStream(settings.Seed, sample: 0);
        Packet[] line = JitteredLine(settings.Fermions, ref random);
        Packet[] thermometer = settings.StartThermometer.Count > 0 && settings.Method.HasThermometer
            ? [.. settings.StartThermometer]
            : NearlyCold(settings.Dynamics.Thermometer, ref random);
        if (settings.StartFermions.Count > 0)
        {
            equations.Write([.. settings.StartFermions], thermometer, state);
            return;
        }

        // Bisect for the line's length.
        double excitation = new IdealGas(settings.Fermions).Excitation(Overheating * settings.Temperature);
        double tooShort = 0.2, longEnough = 1e3;
        for (int round = 0; round < 32; round++)
        {
            double scale = Math.Sqrt(tooShort * longEnough);
            equations.Write(Stretch(line, scale), thermometer, state);
            bool reached = equations.TryLoad(state)
                && equations.Fermions.InverseOverlapTrace < LargestTrace
                && equations.Fermions.Excitation() >= excitation;
            (tooShort, longEnough) = reached ? (tooShort, scale) : (scale, longEnough);
        }

        equations.Write(Stretch(line, longEnough), thermometer, state);
    }

    private static Packet[] Stretch(Packet[] line, double scale) => Array.ConvertAll(line, packet => packet with { Beta = scale * packet.Beta });

    private static Packet[] JitteredLine(int count, ref RandomStream random)
    {
        var packets = new Packet[count];
        for (int k = 0; k < count; k++)
        {
            packets[k] = new(1 + Jitter(WidthJitter, WidthJitter, ref random), k - (count - 1) / 2.0 + Jitter(0.4, 0.8, ref random));
        }

        return packets;
    }

    private static Packet[] NearlyCold(Thermometer thermometer, ref RandomStream random)
    {
        double groundAlpha = thermometer.MassRatio * thermometer.OmegaRatio, displacement = 0.18 * Math.Sqrt(groundAlpha);
        var packets = new Packet[thermometer.Packets];
        for (int l = 0; l < packets.Length; l++)
        {
            packets[l] = new(groundAlpha * (1 + Jitter(WidthJitter, WidthJitter, ref random)), Jitter(displacement, displacement, ref random));
        }

        return packets;
    }

    private static Complex Jitter(double real, double imaginary, ref RandomStream random) => new(random.Jitter(real), random.Jitter(imaginary));
}
