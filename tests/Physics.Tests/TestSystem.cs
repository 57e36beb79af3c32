using System.Globalization;
using OrleansThermostat.Physics.Forces;
using OrleansThermostat.Physics.Systems;

namespace OrleansThermostat.Physics.Tests;

/// <summary>Systems written in a line, for theories and tables.</summary>
internal static class TestSystem
{
    /// <summary>For example "2D 3+3 coulomb 1", "1D 2+1 contact -2" or "3D 4 gaussian 4 0.9 coulomb 0.5".</summary>
    /// <remarks>In "2D 2 layer 2 0.4 omega 1.5 field 2", λ = 2 is softened by 0.4, ω_y is 1.5 and ω_c is 2.</remarks>
    public static FermionSystem Parse(string text)
    {
        string[] words = text.Split(' ');
        double Number(int at) => double.Parse(words[at], CultureInfo.InvariantCulture);
        var round = new FermionSystem
        {
            Dimensions = words[0][0] - '0',
            Species = [.. words[1].Split('+').Select(int.Parse)],
            Forces =
            [
                .. words.Select<string, IForce?>((word, at) => word switch
                {
                    "coulomb" => new CoulombForce(Number(at + 1)),
                    "layer" => new SoftCoulombForce(Number(at + 1), Number(at + 2)),
                    "contact" => new ContactForce(Number(at + 1)),
                    "gaussian" => new GaussianForce(Number(at + 1), Number(at + 2)),
                    _ => null,
                }).OfType<IForce>(),
            ],
        };
        int omegas = Array.IndexOf(words, "omega"), field = Array.IndexOf(words, "field");
        FermionSystem bare = omegas < 0 ? round : round.Stretched(Number(omegas + 1), round.Dimensions > 2 ? Number(omegas + 2) : 1);
        return field < 0 ? bare : bare.InField(Number(field + 1));
    }

    /// <summary>The system of an entry of the files in tests/reference.</summary>
    public static FermionSystem Read(System.Text.Json.Nodes.JsonNode entry) => new()
    {
        Dimensions = (int)entry["dimensions"]!,
        Species = [.. entry["species"]!.AsArray().Select(count => (int)count!)],
        Forces =
        [
            .. entry["coulomb"] is { } coulomb ? [new CoulombForce((double)coulomb)] : Array.Empty<IForce>(),
            .. entry["contact"] is { } contact ? [new ContactForce((double)contact)] : Array.Empty<IForce>(),
            .. (entry["gaussians"]?.AsArray() ?? []).Select(term => new GaussianForce((double)term!["strength"]!, (double)term["range"]!)),
        ],
    };
}
