using System.Numerics;
using OrleansThermostat.Physics.Dynamics;
using OrleansThermostat.Physics.Ensembles;
using OrleansThermostat.Physics.Packets;
using OrleansThermostat.Physics.Problems;
using OrleansThermostat.Physics.Runs;
using OrleansThermostat.Physics.Sampling;
using OrleansThermostat.Physics.Vectors;

namespace OrleansThermostat.Physics.Methods.Samplers;

/// <summary>A run's first packets. Unless given, they are far from equilibrium as in the paper: hot fermions, a cold thermometer.</summary>
internal static class StartingPackets
{
    private const double Overheating = 1.5;
    private const double WidthJitter = 0.05;
    private const int MostInLine = 4;
    private const double GoldenAngle = 2.399963229728653;

    // Near the ground state the packets would have to coincide. The start keeps Tr S⁻¹ below this and is hotter instead.
    private const double LargestTrace = 1e3;

    public static Problem Dependent => new(
        $"The fermions' start packets are linearly dependent, or too nearly so. Move them further apart in position or momentum.");

    public static void Write(RunSettings settings, EquationsOfMotion equations, ComplexRow state)
    {
        var random = new RandomStream(settings.Seed, sample: 0);
        Packet[] pattern = new Packet[settings.System.Fermions];
        foreach (Species species in equations.Species)
        {
            FillPattern(pattern.AsSpan(species.FirstFermion, species.Family.Count), settings.System.Dimensions, ref random);
        }

        pattern = Array.ConvertAll(pattern, packet => packet.ScaledTo(settings.System.Trap));
        Packet[] thermometer = settings.ReadThermometer is not { } read ? []
            : settings.StartThermometer.Count > 0 ? [.. settings.StartThermometer]
            : NearlyCold(read, ref random);
        if (settings.StartFermions.Count > 0)
        {
            equations.Write([.. settings.StartFermions], thermometer, state);
            return;
        }

        // Bisect for the pattern's size.
        double energy = new FreeGas(settings.System).Energy(Overheating * settings.Temperature);
        double tooSmall = 0.2, largeEnough = 1e3;
        for (int round = 0; round < 32; round++)
        {
            double scale = Math.Sqrt(tooSmall * largeEnough);
            equations.Write(Stretch(pattern, scale), thermometer, state);
            bool reached = equations.TryLoad(state)
                && equations.InverseOverlapTrace < LargestTrace
                && equations.OscillatorEnergy >= energy;
            (tooSmall, largeEnough) = reached ? (tooSmall, scale) : (scale, largeEnough);
        }

        equations.Write(Stretch(pattern, largeEnough), thermometer, state);
    }

    private static Packet[] Stretch(Packet[] pattern, double scale) =>
        Array.ConvertAll(
            pattern, packet => packet with { Beta = scale * packet.Beta, BetaY = scale * packet.BetaY, BetaZ = scale * packet.BetaZ });

    // A line in phase space for a few fermions. A long line is far too hot at any size, so more of them fill a disc, like sunflower seeds.
    // With more axes phase space has room enough for random places.
    private static void FillPattern(Span<Packet> packets, int dimensions, ref RandomStream random)
    {
        for (int k = 0; k < packets.Length; k++)
        {
            Complex place = dimensions > 1 ? default
                : packets.Length <= MostInLine ? k - (packets.Length - 1) / 2.0
                : Complex.FromPolarCoordinates(Math.Sqrt(2 * k + 1), k * GoldenAngle);
            packets[k] = new(1 + Jitter(WidthJitter, WidthJitter, ref random), place + Jitter(dimensions > 1 ? 0.8 : 0.4, 0.8, ref random))
            {
                BetaY = dimensions > 1 ? Jitter(0.8, 0.8, ref random) : default,
                BetaZ = dimensions > 2 ? Jitter(0.8, 0.8, ref random) : default,
            };
        }
    }

    private static Packet[] NearlyCold(Thermometer thermometer, ref RandomStream random)
    {
        double groundAlpha = thermometer.MassRatio * thermometer.OmegaRatio, displacement = 0.18 * Math.Sqrt(groundAlpha);
        var packets = new Packet[thermometer.Packets];
        for (int l = 0; l < packets.Length; l++)
        {
            packets[l] =
                new(groundAlpha * (1 + Jitter(WidthJitter, WidthJitter, ref random)), Jitter(displacement, displacement, ref random));
        }

        return packets;
    }

    private static Complex Jitter(double real, double imaginary, ref RandomStream random) =>
        new(random.Jitter(real), random.Jitter(imaginary));
}
