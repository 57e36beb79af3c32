using System.Net;
using Microsoft.Extensions.DependencyInjection;
using Orleans.Serialization;
using OrleansThermostat.Grains.Dispatch;
using OrleansThermostat.Grains.Interfaces.Studies;
using OrleansThermostat.Grains.Points;
using OrleansThermostat.Grains.Runs;
using OrleansThermostat.Grains.Storage;

namespace OrleansThermostat.Scale;

/// <summary>Reports to a real coordinator as a silo of 16 threads would, and computes nothing.</summary>
/// <remarks>Reports and answers are serialised and read back, as a network would have it.</remarks>
internal sealed class SimulatedSilo(int number, SweepId sweep, Study study, IGrainFactory grains)
{
    public const int Threads = 16;

    private static readonly Serializer Serializer =
        new ServiceCollection().AddSerializer().BuildServiceProvider().GetRequiredService<Serializer>();

    private readonly List<RunOrder> _held = [];
    private long _sequence;

    public static SiloAddress AddressOf(int number) => SiloAddress.New(IPAddress.Loopback, port: 1 + number, generation: 1);

    public IEnumerable<RunOrder> Computing => _held.Take(Threads);

    public TimeSpan Period { get; private set; }

    /// <summary>Asks for the plan of the run that has got a thread last, as its grain would.</summary>
    public Task PlanAsync() =>
        Computing.Last().ForPlanning() is { } order ? grains.GetGrain<IPointGrain>(order.GrainKey).PlanAsync(order) : Task.CompletedTask;

    /// <param name="ended">One of its runs that has reached its length; null for a periodic report.</param>
    public async Task ReportAsync(RunOrder? ended = null)
    {
        _held.RemoveAll(run => ReferenceEquals(run, ended));
        Assignment answer = Sent(await grains.GetGrain<IRunSource>(sweep.Name).ExchangeAsync(Sent(Report(ended))));

        // A real silo's copies of the study would lie in its own memory, and not burden the coordinator's collector.
        _held.AddRange(answer.Orders.Select(order => order with { Study = study }));
        Period = answer.Period;
    }

    /// <summary>Does only the sender's part of a report.</summary>
    public void Rehearse() => Serializer.SerializeToArray(Report(ended: null));

    private SiloReport Report(RunOrder? ended)
    {
        // Each run that computes has a checkpoint of its own length, which is what makes a ledger long.
        RunReport[] runs =
        [
            .. ended is null ? [] : new RunReport[] { new() { Run = ended.Run, Phase = RunPhase.Released, StoredLength = ended.Length } },
            .. _held.Select((run, place) => place < Threads
                ? new RunReport { Run = run.Run, Phase = RunPhase.Computing, Length = 50, StoredLength = 1 + run.Run.Replica % 47 }
                : new RunReport { Run = run.Run }),
        ];
        return new SiloReport
        {
            Sweep = sweep,
            Silo = AddressOf(number),
            SiloName = $"silo {number}",
            Sequence = ++_sequence,
            Threads = Threads,
            Demand = RunDemand.Of(Threads, _held.Count, []),
            Runs = runs,
            Format = RecordStore.Format,
        };
    }

    private static T Sent<T>(T message) => Serializer.Deserialize<T>(Serializer.SerializeToArray(message))!;
}
