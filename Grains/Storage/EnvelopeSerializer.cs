using Orleans.Serialization;
using Orleans.Storage;

namespace OrleansThermostat.Grains.Storage;

/// <summary>
/// The grain storage's serializer. Damaged bytes give <see cref="Envelope.Unreadable"/>: an exception would pass for an outage.
/// </summary>
/// <remarks>A lack of memory is thrown, since a record that counts as damaged may be overwritten.</remarks>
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
        catch (Exception error) when (error is not OutOfMemoryException && Envelope.Unreadable is T unreadable)
        {
            return unreadable;
        }
    }
}
