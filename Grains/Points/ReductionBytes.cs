using System.Runtime.InteropServices;
using OrleansThermostat.Grains.Interfaces.Studies;
using OrleansThermostat.Grains.Interfaces.Sweeps;
using OrleansThermostat.Grains.Runs;
using OrleansThermostat.Grains.Sweeps;
using OrleansThermostat.Physics.Packets;
using OrleansThermostat.Physics.Runs;
using OrleansThermostat.Physics.Statistics;

namespace OrleansThermostat.Grains.Points;

/// <summary>A point's final reduction as its cache holds it. Numbers are as they lie in memory, so no other build reads them.</summary>
/// <remarks>The JSON in which results travel would take a tenth of a small sweep's time, just to be set up.</remarks>
internal static class ReductionBytes
{
    public static byte[] Of(PointReduction reduction)
    {
        using var bytes = new MemoryStream();
        using var writer = new Writer(bytes);
        writer.Optional(reduction.Averages, writer.Averages);
        writer.Each(reduction.Runs, writer.Run);
        writer.Optional(reduction.Trace, writer.Trace);
        writer.Write(reduction.TraceReplica);
        return bytes.ToArray();
    }

    /// <param name="bytes">What <see cref="Of"/> gave.</param>
    /// <param name="plan">The point's. An edit of the study may have given it further values since.</param>
    public static PointReduction Read(byte[] bytes, PointPlan plan)
    {
        using var reader = new Reader(new MemoryStream(bytes), plan);
        return new(plan, reader.Optional(reader.Averages), reader.Each(reader.Run), reader.Optional(reader.Trace), reader.ReadInt32());
    }

    private sealed class Writer(Stream stream) : BinaryWriter(stream)
    {
        public void Averages(Averages averages)
        {
            Items(averages.Occupations);
            Items([averages.Energy]);
            Items([averages.FermionTemperature]);
            Optional(averages.HeatCapacity);
            Optional(averages.ThermometerTemperature);
            Items(averages.Positions);
            Items(averages.Density);
            Convergence(averages.Convergence);
            Each(averages.Measurements, Measurement);
            Optional(averages.Shots, shots =>
            {
                Write(shots.Count);
                Items(shots.Coordinates);
            });
        }

        public void Run(StoredRun run)
        {
            (RunResult result, RunStatus status) = (run.Result, run.Result.Status);
            Write(status.Replica);
            Write(run.Mark.Length);
            Write(run.Mark.FailedAttempt);
            Write(status.Length);
            Optional(status.Silo, Write);
            Optional(status.MeanEnergy);
            Optional(status.Failure, Write);
            Optional(result.Final, Snapshot);
            Write(result.ComputeSeconds);
            Write(result.Derivatives);
            Each(result.Machines, Write);
        }

        public void Trace(RunTrace trace)
        {
            Snapshot(trace.Initial);
            Snapshot(trace.Final);
            Items(trace.Series);
        }

        public void Optional<T>(T? value, Action<T> write)
            where T : class => Each(value is null ? [] : [value], write);

        public void Each<T>(IReadOnlyList<T> items, Action<T> write)
            where T : class
        {
            Write(items.Count);
            foreach (T item in items)
            {
                write(item);
            }
        }

        private void Convergence(Convergence it)
        {
            Write(it.Samples);
            Write(it.DegreesOfFreedom);
            Optional(it.AutocorrelationTime);
            Optional(it.EffectiveSamples);
            Optional(it.RHat);
            Optional(it.Warning, Write);
            Optional(it.Acceptance);
            Optional(it.LogWeightSpread);
            Optional(it.WeightWarning, Write);
            Optional(it.SpreadBetweenSamples);
            Optional(it.ClippedEnergy);
            Optional(it.ClipWarning, Write);
            Optional(it.Overlap);
        }

        private void Measurement(Measurement it)
        {
            Write(it.Name);
            Write(it.Title);
            Dimension(it.Dimension);
            Items(it.Values);
            Each(it.Axes, axis =>
            {
                Write(axis.Name);
                Dimension(axis.Dimension);
                Items(axis.Values);
                Write(axis.IsIndex);
            });
            Write(it.IsMeanField);
            Optional(it.Corrected, shells =>
            {
                Write(shells.Count);
                Write(shells.Displaced);
            });
            Optional(it.Note, Write);
        }

        private void Dimension(PhysicalDimension dimension)
        {
            Write(dimension.Energy);
            Write(dimension.Length);
        }

        private void Snapshot(Snapshot state)
        {
            Items(state.Fermions);
            Items(state.Thermometer);
            Items(state.Occupations);
            Write(state.Energy);
        }

        private void Optional<T>(T? value)
            where T : unmanaged => Items(value is { } given ? new[] { given } : []);

        private void Items<T>(IReadOnlyList<T> items)
            where T : unmanaged
        {
            Write(items.Count);
            Write(MemoryMarshal.AsBytes<T>(items as T[] ?? [.. items]));
        }
    }

    /// <summary>Arguments and initialisers are evaluated in the order in which they are written, which is that of the writer.</summary>
    private sealed class Reader(Stream stream, PointPlan plan) : BinaryReader(stream)
    {
        private readonly string _key = plan.Key;

        public Averages Averages() => new()
        {
            Occupations = Items<Estimate>(),
            Energy = Items<Estimate>()[0],
            FermionTemperature = Items<Estimate>()[0],
            HeatCapacity = Optional<Estimate>(),
            ThermometerTemperature = Optional<Estimate>(),
            Positions = Items<double>(),
            Density = Items<Estimate>(),
            Convergence = Convergence(),
            Measurements = Each(Measurement),
            Shots = Optional(() => new Shots(ReadInt32(), Items<float>())),
        };

        public StoredRun Run()
        {
            (int replica, var mark) = (ReadInt32(), new ReplicaMark(ReadDouble(), ReadInt32()));
            return new(new RunId(_key, replica), mark, new RunResult
            {
                Status = new RunStatus
                {
                    Point = plan.Point,
                    Replica = replica,
                    State = RunState.Waiting,
                    Length = ReadDouble(),
                    Silo = Optional(Name),
                    MeanEnergy = Optional<double>(),
                    Failure = Optional(ReadString),
                },
                Final = Optional(Snapshot),
                ComputeSeconds = ReadDouble(),
                Derivatives = ReadInt64(),
                Machines = Each(Name),
            });
        }

        public RunTrace Trace() => new(Snapshot(), Snapshot(), Items<Moment>());

        public T? Optional<T>(Func<T> read)
            where T : class => Each(read) is [var only] ? only : null;

        public T[] Each<T>(Func<T> read)
            where T : class => [.. Enumerable.Range(0, ReadInt32()).Select(_ => read())];

        private Convergence Convergence() =>
            new(ReadInt64(), ReadInt32(), Optional<double>(), Optional<double>(), Optional<double>(), Optional(ReadString))
            {
                Acceptance = Optional<double>(),
                LogWeightSpread = Optional<double>(),
                WeightWarning = Optional(ReadString),
                SpreadBetweenSamples = Optional<double>(),
                ClippedEnergy = Optional<double>(),
                ClipWarning = Optional(ReadString),
                Overlap = Optional<double>(),
            };

        private Measurement Measurement() => new()
        {
            Name = Name(),
            Title = Name(),
            Dimension = new(ReadInt32(), ReadInt32()),
            Values = Items<Estimate>(),
            Axes = Each(() => new Axis(Name(), new(ReadInt32(), ReadInt32()), Items<double>()) { IsIndex = ReadBoolean() }),
            IsMeanField = ReadBoolean(),
            Corrected = Optional(() => new CorrectedShells(ReadInt32(), ReadDouble())),
            Note = Optional(ReadString),
        };

        private Snapshot Snapshot() => new(Items<Packet>(), Items<Packet>(), Items<double>(), ReadDouble());

        /// <summary>A text that all points of a sweep have in common, and of which one copy will do.</summary>
        private string Name() => string.Intern(ReadString());

        private T? Optional<T>()
            where T : unmanaged => Items<T>() is [var only] ? only : null;

        private T[] Items<T>()
            where T : unmanaged
        {
            var items = new T[ReadInt32()];
            ReadExactly(MemoryMarshal.AsBytes(items.AsSpan()));
            return items;
        }
    }
}
