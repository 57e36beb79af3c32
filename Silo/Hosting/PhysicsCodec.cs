using System.Numerics;
using System.Text.Json;
using System.Text.Json.Serialization;
using Microsoft.Extensions.DependencyInjection;
using Orleans.Configuration;
using Orleans.Serialization;
using OrleansThermostat.Physics.Runs;

namespace OrleansThermostat.Silo.Hosting;

/// <summary>Carries the records of Physics, which knows nothing of Orleans, over the wire. They are never stored this way.</summary>
/// <remarks>System.Text.Json writes the shortest digits that give a double back, so no bit is lost.</remarks>
internal static class PhysicsCodec
{
    public static void AddPhysicsCodec(this IServiceCollection services)
    {
        var json = new JsonSerializerOptions
        {
            NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
            Converters = { new ComplexConverter() },
        };
        services.AddSerializer(serializer => serializer.AddJsonSerializer(IsPhysicsRecord, json));

        // A point's result holds a few kilobytes for each replica.
        services.Configure<SiloMessagingOptions>(messaging => messaging.MaxMessageBodySize = 1 << 30);
        services.Configure<ClientMessagingOptions>(messaging => messaging.MaxMessageBodySize = 1 << 30);
    }

    private static bool IsPhysicsRecord(Type type) =>
        type.Assembly == typeof(RunRecord).Assembly && !type.IsEnum && !type.IsAssignableTo(typeof(Exception));

    private sealed class ComplexConverter : JsonConverter<Complex>
    {
        public override Complex Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            JsonSerializer.Deserialize<double[]>(ref reader, options) is [double real, double imaginary]
                ? new Complex(real, imaginary)
                : throw new JsonException("A complex number is a pair of numbers.");

        public override void Write(Utf8JsonWriter writer, Complex value, JsonSerializerOptions options) =>
            JsonSerializer.Serialize<double[]>(writer, [value.Real, value.Imaginary], options);
    }
}
