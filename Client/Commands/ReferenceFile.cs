using OrleansThermostat.Grains.Interfaces.Files;
using OrleansThermostat.Physics.Judging;
using OrleansThermostat.Silo.Embedded;

namespace OrleansThermostat.Client.Commands;

/// <summary>Where an embedded sweep keeps its solved references. Whatever befalls the file costs only the time to solve them.</summary>
internal sealed class ReferenceFile(string sweep, Invocation invocation)
{
    private readonly string? _file = invocation.OnCluster ? null : new StoreFolder(invocation.Host.Data).ReferenceFile(sweep);

    public KeptReferences Read()
    {
        byte[]? stored = null;
        Try(file => stored = StoreFolder.TryRead(file));
        return new KeptReferences(stored);
    }

    /// <summary>Writes in place, which leaves no draft behind a kill. A torn file fails its checksum.</summary>
    public void Write(KeptReferences references)
    {
        if (references.NewlySolved > 0)
        {
            Try(file => File.WriteAllBytes(file, references.ToBytes()));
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
