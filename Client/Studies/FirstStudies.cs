namespace OrleansThermostat.Client.Studies;

/// <summary>The short studies of <c>init --like</c>. Each runs in under a minute on two cores, and converges.</summary>
internal static class FirstStudies
{
    public static IReadOnlyDictionary<string, string> ByKind { get; } = new Dictionary<string, string>
    {
        ["dot"] = """
            # Electrons in a GaAs quantum dot. Add values to any list and run the file again: the sweep keeps its work.

            units = "electronic"             # meV, nm and electron masses
            temperatures = ["10 K"]
            replicas = 2                     # independent runs of each point

            [system]
            dimensions = 2
            particles = [1, 2, 3, 4]         # each is summed over its spins; species = [2, 1] would fix them
            mass = 0.067                     # GaAs
            permittivity = 12.4
            omega = "5 meV"                  # the level spacing
            # field = ["0 T", "1 T"]

            [run]
            samples = 500                    # four times as many halve the error bars

            """,
        ["atoms"] = """
            # Lithium-6 atoms in a tube. Add values to any list and run the file again: the sweep keeps its work.

            method = "correlated"
            units = "atomic"                 # nK, Hz, µm and atomic mass units
            temperatures = ["30 nK"]
            replicas = 2                     # independent runs of each point

            [system]
            species = [2, 1]                 # the atoms in each spin state
            mass = "6.015 u"
            omega = "2π × 1.5 kHz"           # along the tube
            transverse_omega = "2π × 15 kHz"

            [interaction]
            scattering_length = { from = "-1500 a0", to = "1500 a0", step = 500 }

            [run]
            samples = 1000                   # four times as many halve the error bars

            """,
        ["paper"] = """
            # The four fermions of J. Schnack, Physica A 259 (1998) 49, with their short, hard force.

            method = ["thermometer", "correlated"]   # the paper's thermostat, and beside it a method without its bias
            temperatures = ["5 MeV", "10 MeV", "20 MeV", "30 MeV"]
            replicas = 4                     # independent runs of each point

            [system]
            fermions = 4
            mass = "939 MeV"
            omega = "8 MeV"

            [run]
            cycles = 400                     # of the thermometer, as in the paper
            samples = 4000                   # of correlated; four times as many halve the error bars

            """,
    };
}
