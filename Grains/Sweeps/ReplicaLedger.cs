using System.Runtime.InteropServices;

namespace OrleansThermostat.Grains.Sweeps;

/// <summary>How far each replica of a point has got, with equal neighbours merged.</summary>
/// <remarks>Replicas are handed out in order, so the ledger's size follows the runs under way and the failures, not the replicas.</remarks>
internal sealed class ReplicaLedger(IEnumerable<ReplicaSpan> spans)
{
    private readonly List<ReplicaSpan> _spans = [.. spans.DefaultIfEmpty()];

    public ReplicaMark this[int replica]
    {
        get => _spans[IndexOf(replica)].Mark;
        set
        {
            if (this[replica] == value)
            {
                return;
            }

            int index = SplitAt(replica);
            SplitAt(replica + 1);
            _spans[index] = new ReplicaSpan(replica, value);
            MergeWithPrevious(index + 1);
            MergeWithPrevious(index);
        }
    }

    public ReplicaSpan[] ToArray() => [.. _spans];

    /// <summary>The stretches of equal marks among the first replicas, leaving out those before <paramref name="from"/>.</summary>
    public IEnumerable<(int First, int Count, ReplicaMark Mark)> Stretches(int replicas, int from = 0)
    {
        for (int i = IndexOf(from); i < _spans.Count && Math.Max(from, _spans[i].First) < replicas; i++)
        {
            (int first, int end) = (Math.Max(from, _spans[i].First), i + 1 < _spans.Count ? _spans[i + 1].First : replicas);
            yield return (first, Math.Min(end, replicas) - first, _spans[i].Mark);
        }
    }

    private int IndexOf(int replica)
    {
        int index = CollectionsMarshal.AsSpan(_spans).BinarySearch(new Replica(replica));
        return index >= 0 ? index : ~index - 1;
    }

    private int SplitAt(int replica)
    {
        int index = IndexOf(replica);
        if (_spans[index].First < replica)
        {
            _spans.Insert(index + 1, _spans[index++] with { First = replica });
        }

        return index;
    }

    private void MergeWithPrevious(int index)
    {
        if (index > 0 && _spans[index].Mark == _spans[index - 1].Mark)
        {
            _spans.RemoveAt(index);
        }
    }

    private readonly record struct Replica(int Number) : IComparable<ReplicaSpan>
    {
        public int CompareTo(ReplicaSpan span) => Number.CompareTo(span.First);
    }
}

/// <summary>A replica's stored length, and the attempt in which it failed, or 0.</summary>
[GenerateSerializer, Immutable, Alias("ReplicaMark")]
internal readonly record struct ReplicaMark([property: Id(0)] double Length, [property: Id(1)] int FailedAttempt);

/// <summary>The mark of all replicas from <paramref name="First"/> up to the next span.</summary>
[GenerateSerializer, Immutable, Alias("ReplicaSpan")]
internal readonly record struct ReplicaSpan([property: Id(0)] int First, [property: Id(1)] ReplicaMark Mark);
