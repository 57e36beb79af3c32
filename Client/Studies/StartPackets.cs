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

        Complex width = Width(coefficients > 0 ? "alpha" : "width");
        Complex[] betas = coefficients > 0
            ? OfEachAxis("beta", "[real, imaginary]", isComponent: item => item is Scalar, Pair)
            : [.. Coordinates("position").Zip(Coordinates("momentum"), (position, momentum) => Packet.At(position, momentum, width).Beta)];
        Complex alpha = coefficients > 0 ? width : 1 / width;

        // Adding 0 turns −0 into 0.
        return new StartPacket(alpha.Real + 0.0, alpha.Imaginary + 0.0, betas[0].Real + 0.0, betas[0].Imaginary + 0.0)
        {
            BetaYReal = betas.ElementAtOrDefault(1).Real + 0.0,
            BetaYImaginary = betas.ElementAtOrDefault(1).Imaginary + 0.0,
            BetaZReal = betas.ElementAtOrDefault(2).Real + 0.0,
            BetaZImaginary = betas.ElementAtOrDefault(2).Imaginary + 0.0,
        };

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

        Complex Width(string name) => !Has(name) ? 1
            : Pair(table.Entries[name]) is { Real: >= 1e-6 } positive ? positive
            : throw table.Entries[name].Origin.Refuse("the real part must be positive (at least 1e-6), or the packet has no norm.");
    }

    private static JsonObject Write(StartPacket start, int dimensions)
    {
        Packet packet = start.ToPacket();
        JsonArray[] betas = [.. new[] { packet.Beta, packet.BetaY, packet.BetaZ }.Take(dimensions).Select(Write)];
        return new JsonObject { ["alpha"] = Write(packet.Alpha), ["beta"] = betas is [var only] ? only : new JsonArray(betas) };
    }

    private static JsonArray Write(Complex number) => new(number.Real, number.Imaginary);
}
