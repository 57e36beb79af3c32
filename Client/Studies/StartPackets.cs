using System.Numerics;
using System.Text.Json.Nodes;
using OrleansThermostat.Client.Input;
using OrleansThermostat.Grains.Interfaces.Studies;
using OrleansThermostat.Physics.Packets;
using OrleansThermostat.Physics.Units;

namespace OrleansThermostat.Client.Studies;

/// <summary>The explicit packets of a study's [start] section.</summary>
internal static class StartPackets
{
    private const string Forms = "{ alpha = [re, im], beta = [re, im] } or { position, momentum, width = [re, im] }";

    private static readonly ValueFormat<double> Component = ValueFormats.Number(-1e6, 1e6);

    public static ValueFormat<StartPacket[]> Format { get; } = new(
        (setting, trap) => InputException.ReadAll(setting is SettingList list ? list.Items : [setting], item => Read(item, trap)),
        packets => packets.Length == 0 ? null : new JsonArray([.. packets.Select(Write)]));

    private static StartPacket Read(Setting setting, TrapUnits trap)
    {
        SettingTable table = setting as SettingTable ?? throw setting.Origin.Refuse($"a packet is written {Forms}.");
        table.Allow("alpha", "beta", "position", "momentum", "width");
        int coefficients = (Has("alpha") ? 1 : 0) + (Has("beta") ? 1 : 0);
        if (coefficients > 0 && coefficients < table.Entries.Count)
        {
            throw table.Origin.Refuse($"a packet mixes its two forms. Write either {Forms}.");
        }

        (Complex alpha, Complex beta) = coefficients > 0
            ? new Packet(Width("alpha"), Has("beta") ? Pair("beta") : 0)
            : Packet.At(Real("position"), Real("momentum"), Width("width"));
        return new StartPacket(alpha.Real + 0.0, alpha.Imaginary + 0.0, beta.Real + 0.0, beta.Imaginary + 0.0);

        bool Has(string name) => table.Entries.ContainsKey(name);

        double Real(string name) => Has(name) ? Component.Read(table.Entries[name], trap) : 0;

        Complex Pair(string name) => table.Entries[name] switch
        {
            SettingList { Items: [var real, var imaginary] } =>
                new Complex(Component.Read(real, trap), Component.Read(imaginary, trap)),
            Scalar => Real(name),
            var other => throw other.Origin.Refuse("takes a complex number, written [real, imaginary]."),
        };

        Complex Width(string name) => !Has(name) ? 1
            : Pair(name) is { Real: >= 1e-6 } width ? width
            : throw table.Entries[name].Origin.Refuse("the real part must be positive (at least 1e-6), or the packet has no norm.");
    }

    private static JsonNode Write(StartPacket packet) => new JsonObject
    {
        ["alpha"] = new JsonArray(packet.AlphaReal, packet.AlphaImaginary),
        ["beta"] = new JsonArray(packet.BetaReal, packet.BetaImaginary),
    };
}
