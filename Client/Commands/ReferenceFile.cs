using OrleansThermostat.Grains.Interfaces.Files;
using OrleansThermostat.Physics.Judging;
using OrleansThermostat.Silo.Embedded;

namespace OrleansThermostat.Client.Commands;

/// <summary>Where solved references are kept between commands. Whatever befalls the file costs only the time to solve them.</summary>
internal sealed class ReferenceFile
{
    // The file of `exact` serves all studies, and starts afresh once it would take longer to read than most of them to solve.
    private const int MostSharedBytes = 64 << 20;

    private readonly string? _file;
    private readonly int _mostBytes;

    private ReferenceFile(string? file, int mostBytes) => (_file, _mostBytes) = (file, mostBytes);

    /// <summary>A cluster's sweep has none.</summary>
    public static ReferenceFile OfSweep(string sweep, Invocation invocation) =>
        new(invocation.OnCluster ? null : new StoreFolder(invocation.Host.Data).ReferenceFile(sweep), int.MaxValue);

    public static ReferenceFile OfExact(Invocation invocation) => new(new StoreFolder(invocation.Host.Data).ExactFile, MostSharedBytes);

    public KeptReferences Read()
    {
        byte[]? stored = null;
        Try(file => stored = StoreFolder.TryRead(file));
        return new KeptReferences(stored?.Length <= _mostBytes ? stored : null);
    }

    /// <summary>Writes in place, which leaves no draft behind a kill. A torn file fails its checksum.</summary>
    public void Write(KeptReferences references)
    {
        if (references.NewlySolved > 0)
        {
            Try(file =>
            {
                Directory.CreateDirectory(Path.GetDirectoryName(file)!);
                File.WriteAllBytes(file, references.ToBytes());
            });
        }
    }

    public void Delete() => Try(File.Delete);

    private void Try(Action<string> use)
    {
        if (_file is not null)
        {
            BestEffort.Try(() => use(_file));
        }
    }
}
