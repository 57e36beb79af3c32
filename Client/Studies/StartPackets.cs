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

    private static readonly ValueFormat<double> Component = ValueFormats.Number(new Limits(-1e6, 1e6));

    /// <summary>Packets with this many axes.</summary>
    public static ValueFormat<StartPacket[]> In(int dimensions) => new(
        (setting, trap) =>
            InputException.ReadAll(setting is SettingList list ? list.Items : [setting], item => Read(item, dimensions, trap)),
        packets => packets.Length == 0 ? null : new JsonArray([.. packets.Select(packet => Write(packet, dimensions))]));

    private static StartPacket Read(Setting setting, int dimensions, TrapUnits trap)
    {
        SettingTable table = setting as SettingTable ?? throw setting.Origin.Refuse($"a packet is written {Forms}.");
        table.Allow("alpha", "beta", "position", "momentum", "width");
        int coefficients = (Has("alpha") ? 1 : 0) + (Has("beta") ? 1 : 0);
        if (coefficients > 0 && coefficients < table.Entries.Count)
        {
            throw table.Origin.Refuse($"a packet mixes its two forms. Write either {Forms}.");
        }

        Complex[] widths = Widths(coefficients > 0 ? "alpha" : "width");
        Complex[] betas = coefficients > 0
            ? OfEachAxis("beta", "[real, imaginary]", isComponent: item => item is Scalar, Pair)
            : [.. Coordinates("position").Zip(Coordinates("momentum"), widths).Select(at => Packet.At(at.First, at.Second, at.Third).Beta)];
        return StartPacket.Of(Packet.Of(coefficients > 0 ? widths : Array.ConvertAll(widths, width => 1 / width), betas));

        bool Has(string name) => table.Entries.ContainsKey(name);

        double[] Coordinates(string name) => OfEachAxis(name, "number", isComponent: _ => false, item => Component.Read(item, trap));

        // A list of bare numbers is one complex number. On a line, the list of axes may be left out.
        T[] OfEachAxis<T>(string name, string form, Func<Setting, bool> isComponent, Func<Setting, T> read)
        {
            if (!table.Entries.TryGetValue(name, out Setting? given))
            {
                return new T[dimensions];
            }

            List<Setting> axes = given is SettingList list && !list.Items.All(isComponent) ? list.Items : [given];
            return axes.Count == dimensions
                ? InputException.ReadAll(axes, read)
                : throw given.Origin.Refuse($"needs one {form} for each axis, and there {(dimensions == 1 ? "is" : "are")} {dimensions}. "
                    + $"Write [{string.Join(", ", Enumerable.Repeat(form, dimensions))}].");
        }

        Complex Pair(Setting value) => value switch
        {
            SettingList { Items: [var real, var imaginary] } => new Complex(Component.Read(real, trap), Component.Read(imaginary, trap)),
            Scalar => Component.Read(value, trap),
            _ => throw value.Origin.Refuse("takes a complex number, written [real, imaginary]."),
        };

        // One complex number serves all axes.
        Complex[] Widths(string name) => table.Entries.GetValueOrDefault(name) switch
        {
            SettingList { Items: [SettingList, ..] } => OfEachAxis(name, "[real, imaginary]", isComponent: _ => false, Width),
            var given => [.. Enumerable.Repeat(given is null ? 1 : Width(given), dimensions)],
        };

        Complex Width(Setting value) => Pair(value) is { Real: >= 1e-6 } positive
            ? positive
            : throw value.Origin.Refuse("the real part must be positive (at least 1e-6), or the packet has no norm.");
    }

    private static JsonObject Write(StartPacket start, int dimensions)
    {
        Packet packet = start.ToPacket();
        JsonArray OfAxes(int count, Func<int, Complex> number) =>
            count == 1 ? Write(number(0)) : new([.. Enumerable.Range(0, count).Select(axis => Write(number(axis)))]);

        return new() { ["alpha"] = OfAxes(packet.IsRound ? 1 : dimensions, packet.AlphaOf), ["beta"] = OfAxes(dimensions, packet.BetaOf) };
    }

    private static JsonArray Write(Complex number) => new(number.Real, number.Imaginary);
}
