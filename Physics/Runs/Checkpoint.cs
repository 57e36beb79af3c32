using OrleansThermostat.Physics.Compatibility;
using OrleansThermostat.Physics.Methods;
using OrleansThermostat.Physics.Plans;

namespace OrleansThermostat.Physics.Runs;

/// <summary>A saved run. Its bytes are the stored format, the plan, the sums, and last the sampler's state behind its size.</summary>
/// <param name="Sums">With the plan that the run goes by.</param>
/// <param name="SamplerState">Bytes that only the run's sampler understands.</param>
internal sealed record Checkpoint(RunSums Sums, byte[] SamplerState)
{
    /// <summary>Reads a checkpoint of any format up to this version's.</summary>
    /// <exception cref="InvalidDataException">The bytes are damaged, or belong to a run with other settings.</exception>
    /// <exception cref="NotSupportedException">A newer version wrote them.</exception>
    public static Checkpoint Read(RunSettings settings, byte[] bytes) => ReadWhole(bytes, reader =>
    {
        int format = reader.ReadInt32();
        if (format > StoredFormat.Newest)
        {
            throw new NotSupportedException(
                $"The checkpoint has format {format}, and this version reads up to {StoredFormat.Newest}. Install a newer version.");
        }

        if (EarlierCheckpoints.HasEarlierLayout(format))
        {
            return EarlierCheckpoints.Read(reader, format, settings);
        }

        RunSums sums = RunSums.Read(reader, ReadPlan(reader, settings));
        int size = reader.ReadInt32();
        bool isWhole = size == bytes.Length - reader.BaseStream.Position;
        return isWhole ? new Checkpoint(sums, reader.ReadBytes(size)) : throw new EndOfStreamException();
    });

    /// <exception cref="InvalidDataException">It is the plan of a run with other settings.</exception>
    public static RunPlan ReadPlan(BinaryReader reader, RunSettings settings)
    {
        RunPlan plan = PlanFormat.Read(reader.ReadString(), settings.Method);
        string? difference = PlanComparison.OfRun(plan, EarlierSettings.AsBegun(plan, settings));
        return difference is null ? plan : throw Foreign(difference);
    }

    /// <summary>Runs a reading that must use up the bytes.</summary>
    /// <remarks>A lack of memory says nothing of the bytes, so a reading must check each stored size before it allocates by it.</remarks>
    /// <exception cref="InvalidDataException">They are too few or too many, or make no sense to it.</exception>
    public static T ReadWhole<T>(byte[] bytes, Func<BinaryReader, T> read)
    {
        using var reader = new BinaryReader(new MemoryStream(bytes));
        try
        {
            T result = read(reader);
            return reader.BaseStream.Position == bytes.Length ? result : throw new EndOfStreamException();
        }
        catch (Exception error) when (error is IOException or FormatException or OverflowException or ArgumentException)
        {
            throw new InvalidDataException("The checkpoint is damaged, or belongs to a run with other settings.", error);
        }
    }

    public static InvalidDataException Foreign(string difference) =>
        new($"The checkpoint belongs to another run: {difference}. Give the settings that the run was started with.");

    public byte[] ToBytes()
    {
        using var stream = new MemoryStream();
        using var writer = new BinaryWriter(stream);
        writer.Write(StoredFormat.Newest);
        writer.Write(PlanFormat.Write(Sums.Plan));
        Sums.Write(writer);
        writer.Write(SamplerState.Length);
        writer.Write(SamplerState);
        return stream.ToArray();
    }
}
