using System.Numerics;
using System.Text.Json;
using System.Text.Json.Serialization;
using Microsoft.Extensions.DependencyInjection;
using Orleans.Configuration;
using Orleans.Serialization;
using OrleansThermostat.Physics.Runs;

namespace OrleansThermostat.Silo.Hosting;

/// <summary>JSON that loses no bit, since System.Text.Json writes the digits that give a double back. Nothing is stored this way.</summary>
internal static class ExactJson
{
    public static JsonSerializerOptions Options { get; } = new()
    {
        NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
        IgnoreReadOnlyProperties = true,
        Converters = { new ComplexConverter() },
    };

    /// <summary>Lets Orleans carry the records of Physics, which knows nothing of it.</summary>
    public static void AddPhysicsCodec(this IServiceCollection services)
    {
        services.AddSerializer(serializer => serializer.AddJsonSerializer(IsPhysicsRecord, Options));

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
