using Orleans.Serialization;
using Orleans.Storage;

namespace OrleansThermostat.Grains.Storage;

/// <summary>
/// The grain storage's serializer. Damaged bytes give <see cref="Envelope.Unreadable"/>: an exception would pass for an outage.
/// </summary>
internal sealed class EnvelopeSerializer(Serializer serializer) : IGrainStorageSerializer
{
    private readonly OrleansGrainStorageSerializer _binary = new(serializer);

    public BinaryData Serialize<T>(T? input) => _binary.Serialize(input);

    public T? Deserialize<T>(BinaryData input)
    {
        try
        {
            return _binary.Deserialize<T>(input);
        }
        catch (Exception) when (Envelope.Unreadable is T unreadable)
        {
            return unreadable;
        }
    }
}
