using OrleansThermostat.Client.Studies;
using OrleansThermostat.Grains.Interfaces.Studies;
using OrleansThermostat.Reports.Results;

namespace OrleansThermostat.Outputs.Tests;

/// <summary>Short real sweeps of the shapes that users give them, with their values typed in physical units.</summary>
internal static class Shapes
{
    private const string Dot = "units = 'electronic'\nsystem.dimensions = 2\nsystem.permittivity = 12.4\n";

    public static SweepResults Temperatures { get; } = Of($"{Dot}system.species = [1, 1]\ntemperatures = ['4 K', '10 K', '20 K']");

    public static SweepResults ScatteringLengths { get; } = Of("""
        units = 'atomic'
        temperatures = '30 nK'
        system = { species = [1, 1, 1], omega = '1.5 kHz', transverse_omega = '15 kHz' }
        interaction.scattering_length = { from = '-1500 a0', to = '1200 a0', step = 300 }
        """);

    public static SweepResults TwoKeys { get; } =
        Of($"{Dot}system.species = [1, 1]\ntemperatures = ['10 K', '20 K']\nsystem.omega = [2, 3, 4, 5]");

    public static SweepResults Particles { get; } = Of($"{Dot}temperatures = '20 K'\nsystem.particles = [1, 2, 3, 4]");

    public static SweepResults Species { get; } = Of($"{Dot}temperatures = '20 K'\nsystem.species = [[3, 0], [2, 1], [1, 1]]");

    private static SweepResults Of(string text)
    {
        Study study = new StudyReader().AddText($"method = 'collapse'\nreplicas = 2\nrun.samples = 150\n{text}", "s.toml").Resolve();
        return Sweeps.Results(study, Sweeps.Simulate(study));
    }
}
